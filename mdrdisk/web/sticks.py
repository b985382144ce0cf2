"""Making a stick: the upload, the plan, and the packing, which runs on while the page watches."""

import os
import secrets
import threading
from dataclasses import dataclass, field
from pathlib import Path

import flask
from flask import request

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError, NotFoundError
from mdrdisk.operations import choices
from mdrdisk.operations.pack import Packed, pack
from mdrdisk.web import answers, offers
from mdrdisk.web.answers import Json
from mdrdisk.web.lifetime import lifetime
from mdrdisk.web.places import places

routes = flask.Blueprint("sticks", __name__)
_SECONDS_TO_TELL = 3
_INDEX_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox allow-modals"
)


class _CancelledError(MdrError):
    pass


@dataclass
class _Job:
    done: float = 0
    total: float = 0
    result: Packed | MdrError | None = None
    cancelled: threading.Event = field(default_factory=threading.Event)
    told: threading.Event = field(default_factory=threading.Event)  # the page has its result

    def advance(self, done: float, total: float) -> None:
        self.done, self.total = done, total
        if self.cancelled.is_set():
            raise _CancelledError("job-cancelled")


_jobs: dict[str, _Job] = {}


def is_packing() -> bool:
    return any(job.result is None for job in list(_jobs.values()))


def _job() -> _Job:
    if job := _jobs.get(request.values["job"]):
        return job
    raise NotFoundError("job-gone")


def _output() -> str:
    home, name = places().home, request.form["folder"].strip()
    path = home.root if name == "." and home.is_folder else home.new_path(name)
    home.require_no_way_out(path)
    return path


@routes.post("/collection")
def receive() -> Json:
    return {"offer": offers.uploaded().key}


@routes.post("/pack")
def start() -> Json:
    form, job, output = request.form, _Job(), _output()
    offer, kind, size = offers.named(), form.get("kind"), form.get("size")
    emulator, _, container = form.get("emulator", "").partition("+")
    if choices.is_folder(kind):
        emulator = container = size = ""
    fill, dry_run = bool(form.get("fill")), bool(form.get("plan"))

    life = lifetime()

    def work() -> None:
        try:
            with offer.reading() as sources:
                job.result = pack(
                    sources,
                    output,
                    kind=kind or None,
                    mine=True,
                    size=size or None,
                    emulator=emulator or None,
                    hfe=container == "hfe",
                    fill=fill,
                    dry_run=dry_run,
                    progress=job.advance,
                    base=os.path.join(offer.folder or "", ""),
                )
        except MdrError as error:
            job.result = error
        finally:
            job.result = job.result or MdrError("packing-fault")
            job.told.wait(_SECONDS_TO_TELL)
            life.end_job()

    key = secrets.token_hex(8)
    _jobs[key] = job
    life.begin_job()
    threading.Thread(target=work, daemon=True).start()
    return {"job": key}


@routes.get("/job")
def watch() -> Json:
    job = _job()
    result = job.result
    if result is None:
        return {"done": job.done, "total": job.total}
    job.told.set()
    if isinstance(result, _CancelledError):
        return {"cancelled": True}
    if isinstance(result, MdrError):
        return {"error": answers.described(result)}
    disks = [
        {"name": name, "titles": list(map(text.printable, titles))} for name, titles in result.disks
    ]
    skipped = list(map(answers.described, result.skipped))
    return {
        "result": answers.told(result)
        | {"disks": disks, "already": result.already, "skipped": skipped}
    }


@routes.post("/cancel")
def cancel() -> Json:
    _job().cancelled.set()
    return {}


@routes.get("/index")
def index() -> flask.Response:
    result = _job().result
    pages = [p for p in result.indexes if p.endswith(".html")] if isinstance(result, Packed) else []
    if not pages or not places().home.holds(pages[0]) or not os.path.isfile(pages[0]):
        flask.abort(404)
    response = flask.Response(Path(pages[0]).read_bytes(), mimetype="text/html")
    response.headers["Content-Security-Policy"] = _INDEX_POLICY
    return response
