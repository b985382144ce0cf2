"""Requests about whole disks."""

import os
import tempfile
from dataclasses import asdict
from pathlib import Path

import flask
from flask import request

from mdrdisk.basics import limits, text
from mdrdisk.operations import browse, choices, listen
from mdrdisk.operations.check import check
from mdrdisk.operations.find import find
from mdrdisk.operations.new import new
from mdrdisk.operations.recover import recover
from mdrdisk.operations.result import Result
from mdrdisk.web import answers, models
from mdrdisk.web.answers import Json, said
from mdrdisk.web.disk_state import after_change, outline_of, state_of
from mdrdisk.web.served_folder import served

routes = flask.Blueprint("disks", __name__)
_MOST_MATCHES = 200


def changed(result: Result, path: str) -> Json:
    return answers.told(result) | after_change(path)


@routes.get("/setup")
def setup() -> Json:
    silent = listen.why_no_sound()
    return {
        "place": served().title,
        "isFolder": served().is_folder,
        "kinds": [kind._asdict() for kind in choices.kinds()],
        "mine": models.owned(),
        "noSound": silent and answers.described(silent),
        "uploadBytes": limits.UPLOAD_BYTES,
        "uploadFiles": limits.UPLOAD_FILES,
    }


@routes.get("/disks")
def every_disk() -> Json:
    disks = browse.browse(served().scan()).disks
    return {"disks": [disk._asdict() | {"name": served().name_of(disk.name)} for disk in disks]}


@routes.get("/disk")
def one_disk() -> Json:
    return {"disk": state_of(served().disk(request.args["disk"]))}


@routes.get("/outline")
def outline() -> Json:
    return outline_of(served().disk(request.args["disk"]))


@routes.get("/version")
def version() -> Json:
    return {"version": browse.version_of(served().disk(request.args["disk"]))}


@routes.get("/health")
def health() -> Json:
    return {"problems": len(check(served().disk(request.args["disk"])).problems)}


@routes.get("/search")
def search() -> Json:
    matches = find(request.args["words"], served().place, links=False)
    songs = [(match.image, match.song) for match in matches if match.song]
    shown = []
    for image, song in songs[:_MOST_MATCHES]:
        title = text.printable(song.title or song.files[0])
        shown.append({"disk": served().name_of(image), "number": song.number, "title": title})
    return {"matches": shown, "total": len(songs)}


@routes.post("/new")
def create() -> Json:
    name = request.form["name"].strip()
    kind = request.form["kind"]
    is_folder = choices.is_folder(kind)
    is_complete = is_folder or not name or name.lower().endswith((".img", ".ima", ".hfe"))
    path = served().new_path(name if is_complete else f"{name}.img")
    result = new(
        path, kind, mine=True, size=None if is_folder else request.form.get("size") or None
    )
    return changed(result, path)


@routes.post("/repair")
def repair() -> Json:
    path = answers.current_disk()
    result = check(path, repair=True)
    if result.failures:
        raise result.failures[0]
    return changed(result, path) | {"done": list(map(said, result.repaired))}


@routes.get("/recover")
def rescue() -> Json | flask.Response:
    """The list of what can be saved, or with `download` the files themselves."""
    path = served().disk(request.args["disk"])
    with tempfile.TemporaryDirectory(dir=served().scratch) as folder:
        files = recover(path, folder).files
        if "download" not in request.args:
            return {"files": [asdict(f) | {"reason": f.reason and said(f.reason)} for f in files]}
        stem = text.file_name(text.split_name(os.path.basename(path))[0])
        return answers.download(
            {f.file: Path(folder, f.file).read_bytes() for f in files}, f"{stem} rescued"
        )
