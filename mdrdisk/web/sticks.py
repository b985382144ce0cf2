"""Requests that put disks on a stick, or in a folder that stands for one."""

import os
from pathlib import Path

import flask
from flask import request

from mdrdisk.basics import text
from mdrdisk.operations import choices
from mdrdisk.operations.drives import Surveyed, survey
from mdrdisk.operations.pack import Packed, pack, put
from mdrdisk.operations.result import Progress
from mdrdisk.web import answers, jobs, offers, shapes
from mdrdisk.web.places import places

routes = flask.Blueprint("sticks", __name__)
_INDEX_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox allow-modals"
)


def _output() -> str:
    """The drives are listed afresh, in case another stick is in the socket by now."""
    if key := request.values.get("drive"):
        places().list_drives()
        if problem := places().drive(key).facts.problem:
            raise problem
    folder = answers.folder()
    name = "." if key else request.values["folder"].strip()
    path = folder.root if name == "." and folder.is_folder else folder.new_path(name)
    folder.require_no_way_out(path)
    return path


def _surveyed(output: str) -> Surveyed:
    return survey(output) if os.path.exists(output) else Surveyed(None, False, 0, None)


def _layout(output: str) -> tuple[str | None, bool]:
    """The emulator, and whether it takes HFE: as the owner says, or else as the stick does."""
    if choices.is_folder(request.form.get("kind")):
        return None, False
    emulator, _, container = request.form.get("emulator", "").partition("+")
    return (emulator, container == "hfe") if emulator else (None, _surveyed(output).hfe)


def _presented(result: Packed) -> shapes.PackedJson:
    disks: list[shapes.PackedDiskJson] = [
        {
            "name": name,
            "shown": shown,
            "titles": list(map(text.printable, titles)),
            "numbers": list(numbers),
        }
        for (name, titles), shown, numbers in zip(
            result.disks, result.shown, result.numbers, strict=True
        )
    ]
    return {
        **answers.told(result),
        "disks": disks,
        "already": result.already,
        "isFolders": result.size == "folder",
        "skipped": list(map(answers.described, result.skipped)),
    }


@routes.get("/survey")
def look() -> shapes.SurveyJson:
    found = _surveyed(_output())
    return {"emulator": found.emulator or "", "disks": found.disks, "model": found.model or ""}


@routes.post("/collection")
def receive() -> shapes.CollectionJson:
    return {"offer": offers.uploaded().key}


@routes.post("/pack")
def pack_songs() -> shapes.StartedJson:
    form, output = request.form.to_dict(), _output()
    offer, kind, (emulator, hfe) = offers.named(), form.get("kind") or None, _layout(output)

    def work(progress: Progress) -> Packed:
        with offer.reading() as sources:
            return pack(
                sources,
                output,
                kind=kind,
                mine=True,
                size=None if choices.is_folder(kind) else form.get("size") or None,
                emulator=emulator,
                hfe=hfe,
                fill=bool(form.get("fill")),
                only_fat=True,
                dry_run=bool(form.get("plan")),
                is_planned=True,
                progress=progress,
                base=os.path.join(offer.folder or "", ""),
            )

    return jobs.start(work, _presented)


@routes.post("/put")
def put_disk() -> shapes.StartedJson:
    form, output, image = request.form.to_dict(), _output(), answers.disk().path
    emulator, hfe = _layout(output)

    def work(_: Progress) -> Packed:
        return put(
            image,
            output,
            kind=form.get("kind") or None,
            mine=True,
            emulator=emulator,
            hfe=hfe,
            only_fat=True,
            dry_run=bool(form.get("plan")),
        )

    return jobs.start(work, _presented)


@routes.get("/index")
def index() -> flask.Response:
    result = jobs.result()
    pages = [p for p in result.indexes if p.endswith(".html")] if isinstance(result, Packed) else []
    if not pages or not answers.folder().holds(pages[0]) or not os.path.isfile(pages[0]):
        flask.abort(404)
    response = flask.Response(Path(pages[0]).read_bytes(), mimetype="text/html")
    response.headers["Content-Security-Policy"] = _INDEX_POLICY
    return response
