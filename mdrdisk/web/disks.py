"""Requests that look at the disks, and change nothing."""

import flask
from flask import request

from mdrdisk.basics import limits, text
from mdrdisk.operations import browse, choices, listen
from mdrdisk.operations.check import check
from mdrdisk.operations.find import find
from mdrdisk.operations.history import deleted_disks
from mdrdisk.web import answers, models
from mdrdisk.web.answers import Json
from mdrdisk.web.disk_state import outline_of, state_of
from mdrdisk.web.served_folder import served

routes = flask.Blueprint("disks", __name__)
_MOST_MATCHES = 200
_AT_ONCE = 16
_MOST_DELETED = 20


@routes.get("/setup")
def setup() -> Json:
    silent = listen.why_no_sound()
    return {
        "place": served().title,
        "isFolder": served().is_folder,
        "kinds": [kind._asdict() for kind in choices.kinds()],
        "mine": models.owned(),
        "imageEndings": choices.IMAGE_ENDINGS,
        "noSound": silent and answers.described(silent),
        "uploadBytes": limits.UPLOAD_BYTES,
        "uploadFiles": limits.UPLOAD_FILES,
    }


def _glimpsed(disk: browse.Glimpse) -> Json:
    names = {"name": served().name_of(disk.name), "label": served().label_of(disk.name)}
    return disk._asdict() | names | {"error": bool(disk.error)}


@routes.get("/glimpse")
def glimpse() -> Json:
    return _glimpsed(browse.browse([served().disk(request.args["disk"])]).disks[0])


@routes.get("/disks")
def every_disk() -> Json:
    """Only the first few are opened. The page asks about the others as they come into sight."""
    paths = served().scan()
    unopened = [
        {"name": served().name_of(p), "label": served().label_of(p)} for p in paths[_AT_ONCE:]
    ]
    deleted = deleted_disks(served().place).disks if served().is_folder else ()
    for path in deleted:
        served().remember(path)
    return {
        "disks": [*map(_glimpsed, browse.browse(paths[:_AT_ONCE]).disks), *unopened],
        "deleted": list(map(outline_of, deleted[:_MOST_DELETED])),
    }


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
