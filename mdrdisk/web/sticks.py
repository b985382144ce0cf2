"""Requests that put disks on a stick, or in a folder that stands for one.

What goes there is the request's `source`: "disk:NAME", "folder:NAME" for the disks of a folder that
stood for a stick, or nothing for the songs that the owner has gathered.
"""

import os
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import flask
from flask import request

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError, NotFoundError
from mdrdisk.basics.messages import Message
from mdrdisk.operations import browse, choices, stick_care
from mdrdisk.operations.drives import Surveyed, survey
from mdrdisk.operations.pack import Packed, pack, put
from mdrdisk.web import answers, jobs, shapes, uploads
from mdrdisk.web.collection import Collection
from mdrdisk.web.jobs import Job
from mdrdisk.web.places import places

routes = flask.Blueprint("sticks", __name__)
_INDEX_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox allow-modals"
)


@dataclass
class _Desk:
    """The unfinished work, which a reload shows again."""

    collection: Collection
    answers: dict[str, str] = field(default_factory=dict)  # for the songs' last plan
    writes: dict[str, Job] = field(default_factory=dict)  # by source, until the owner moves on


def install(app: flask.Flask, scratch: str) -> None:
    app.config["DESK"] = _Desk(Collection(scratch))


def _desk() -> _Desk:
    desk: _Desk = flask.current_app.config["DESK"]
    return desk


def _stick_in(key: str, name: str) -> str:
    """Return the path of a drive, or of a folder in the served one. "." is that itself."""
    folder = places().folder(key)
    name = "." if key else name.strip()
    path = folder.root if name == "." and folder.is_folder else folder.new_path(name)
    folder.require_no_way_out(path)
    return path


def _output() -> str:
    """The drives are listed afresh, in case another stick is in the socket by now."""
    if key := request.values.get("drive", ""):
        places().list_drives()
        if problem := places().drive(key).facts.problem:
            raise problem
    return _stick_in(key, request.values.get("folder", ""))


def _surveyed(output: str) -> Surveyed:
    return survey(output) if os.path.exists(output) else Surveyed(None, False, 0, None)


def _emulator_of(found: Surveyed) -> str:
    return "indexed+hfe" if found.emulator == "indexed" and found.hfe else found.emulator or ""


def _named_layout() -> tuple[str, bool]:
    emulator, _, container = request.values.get("emulator", "").partition("+")
    return emulator, container == "hfe"


def _layout(output: str) -> tuple[str | None, bool]:
    """The emulator, and whether it takes HFE: as the owner says, or else as the stick does."""
    if choices.is_folder(request.form.get("kind")):
        return None, False
    return _named_layout() if answers.is_set("emulator") else (None, _surveyed(output).hfe)


def _packed_folders() -> list[shapes.PackedFolderJson]:
    """Return the folders in the served one that disks were written to."""
    home = places().home
    found: list[shapes.PackedFolderJson] = []
    for name in sorted(os.listdir(home.root), key=text.natural) if home.is_folder else ():
        if stick_care.was_packed(os.path.join(home.root, name)):
            with suppress(MdrError):
                if disks := survey(_stick_in("", name)).disks:
                    found.append({"name": name, "disks": disks})
    return found


def _first_answers(source: str) -> dict[str, str]:
    """A folder that stood for a stick has been told the emulator already."""
    what, _, name = source.partition(":")
    found = survey(_stick_in("", name)) if what == "folder" else None
    if found and found.emulator != "gotek":
        return {"emulator": _emulator_of(found)}
    return {} if source else _desk().answers


@routes.get("/stick")
def unfinished() -> shapes.StickWorkJson:
    desk, source = _desk(), request.args["source"]
    if write := desk.writes.get(source):
        jobs.remember(write)
    return {
        "choices": desk.collection.shown(),
        "answers": write.values if write else _first_answers(source),
        "write": write.as_asked() if write else None,
        "isWriting": write in jobs.running(),
        "folders": [] if source else _packed_folders(),
    }


@routes.post("/move_on")
def move_on() -> shapes.NothingJson:
    """The owner has seen how a write ended."""
    writes, source = _desk().writes, request.form["source"]
    if source in writes and writes[source].ended.is_set():
        del writes[source]
    return {}


@routes.post("/collect")
@jobs.as_job
def collect() -> shapes.CollectionJson:
    """Add an upload to the songs for a stick, `remove` an earlier one, or start an `update`."""
    collection = _desk().collection
    if answers.is_set("remove"):
        collection.remove(request.form["remove"])
    elif answers.is_set("update"):
        collection.start_update()
    else:
        with uploads.taken() as upload:
            collection.add(upload)
    return {"choices": collection.shown()}


@routes.get("/survey")
def look() -> shapes.SurveyJson:
    output = _output()
    found = _surveyed(output)
    last = stick_care.last_request(output)
    is_other = bool(found.emulator) and answers.is_set("emulator")
    return {
        "emulator": _emulator_of(found),
        "disks": found.disks,
        "model": found.model or "",
        "titleFrom": str(last.get("title_from", "")),
        "unique": bool(last.get("unique")),
        "needsRelaying": is_other and stick_care.needs_relaying(output, *_named_layout()),
    }


@routes.post("/relay")
@jobs.as_job
def relay() -> shapes.RelaidJson:
    result = stick_care.relay(_output(), *_named_layout())
    return {**answers.told(result), "shown": list(result.shown)}


def _pack(output: str, *, dry_run: bool) -> Packed:
    form, collection = request.form, _desk().collection
    kind, (emulator, hfe) = form.get("kind") or None, _layout(output)
    if not collection.sources:
        raise NotFoundError("collection-gone")
    found = _surveyed(output)
    result = pack(
        collection.sources,
        output,
        kind=None if found.disks and kind == found.model else kind,  # so its options still count
        mine=True,
        size=None if choices.is_folder(kind) else form.get("size") or None,
        emulator=emulator,
        hfe=hfe,
        fill=answers.is_set("fill"),
        update=answers.is_set("update"),
        unique=form["unique"] == "yes" if answers.is_set("unique") else None,
        title_from=form.get("titleFrom"),
        only_fat=True,
        dry_run=dry_run,
        is_planned=True,
        progress=jobs.current().advance,
        base=os.path.join(collection.folder, ""),
    )
    if not dry_run:
        collection.mark_written()
    return result


def _changes(result: Packed) -> list[shapes.SongChangeJson]:
    deeds = {"removed": result.removed, "replaced": result.replaced, "joined": result.joined}
    changes: list[shapes.SongChangeJson] = [
        {"deed": deed, "disk": s.disk, "number": s.number, "title": text.printable(s.title)}
        for deed, songs in deeds.items()
        for s in songs
    ]
    changes += (
        {"deed": "reordered", "disk": n, "number": 0, "title": ""} for n in result.reordered
    )
    return sorted(changes, key=lambda change: text.natural(change["disk"]))


def _put(output: str, *, dry_run: bool) -> Packed:
    what, _, name = request.form["source"].partition(":")
    kind, (emulator, hfe) = request.form.get("kind") or None, _layout(output)
    if what == "disk":
        images = [places().disk(name).path]
    else:
        folder = _stick_in("", name)
        images, kind = browse.names_in(folder), kind or survey(folder).model
    return put(
        images,
        output,
        kind=kind,
        mine=True,
        emulator=emulator,
        hfe=hfe,
        only_fat=True,
        dry_run=dry_run,
    )


def _fill(output: str, *, dry_run: bool) -> shapes.PackedJson:
    version = stick_care.version_of(output)
    if answers.is_set("update") and request.form.get("planned", version) != version:
        raise MdrError("stick-changed-since-plan")
    result = (_put if answers.is_set("source") else _pack)(output, dry_run=dry_run)
    for path in (path for path in result.indexes if path.endswith(".html")):
        with suppress(OSError):  # it may be wanted when the stick has been ejected
            jobs.current().attachment = Path(path).read_bytes()
    disks: list[shapes.PackedDiskJson] = [
        {
            "name": disk.name,
            "shown": shown,
            "album": text.printable(album or ""),
            "titles": list(map(text.printable, disk.titles)),
            "numbers": list(numbers),
        }
        for disk, shown, numbers, album in zip(
            result.disks, result.shown, result.numbers, result.albums, strict=True
        )
    ]
    return {
        **answers.in_words(n for n in result.coded_notes if not answers.is_passed_over(n)),
        "disks": disks,
        "version": version,
        "already": result.already,
        "keptOff": result.kept_off,
        "changes": _changes(result),
        "duplicates": [
            answers.said(Message("duplicate-of", source=source, like=like))
            for source, like in result.duplicates
        ],
        "unique": result.unique,
        "isFolders": result.size == "folder",
        "unusable": answers.unusable(result.skipped, result.coded_notes),
    }


@routes.post("/plan")
@jobs.as_job
def plan() -> shapes.PackedJson:
    if not answers.is_set("source"):
        _desk().answers = jobs.current().values
    return _fill(_output(), dry_run=True)


@routes.post("/write")
@jobs.as_job
def write() -> shapes.PackedJson:
    _desk().writes[request.form.get("source", "")] = jobs.current()
    return _fill(_output(), dry_run=False)


@routes.get("/index")
def index() -> flask.Response:
    """That of a write which has just ended, or of a stick as it is now."""
    args = request.args
    writes = (job for job in _desk().writes.values() if job.ticket == args.get("ticket"))
    page = next((job.attachment for job in writes), None)
    if not isinstance(page, bytes):
        stick = _stick_in(args.get("drive", ""), args.get("folder", "."))
        with stick_care.index_language(answers.language()):
            page = stick_care.index_of(stick).page
    response = flask.Response(page, mimetype="text/html")
    response.headers["Content-Security-Policy"] = _INDEX_POLICY
    return response
