"""The request to take a step back, or forward again."""

import os

import flask
from flask import request

from mdrdisk.basics.errors import StaleError
from mdrdisk.operations.undo import undo
from mdrdisk.web.answers import Json
from mdrdisk.web.disk_state import changed, steps_of
from mdrdisk.web.places import places

routes = flask.Blueprint("undoing", __name__)


def _now_called(path: str, step: Json) -> str:
    """Taking back a new name brings back the old one."""
    names = step["names"] if step["verb"] == "mvdisk" else []
    assert isinstance(names, list)
    others = (os.path.join(os.path.dirname(path), name) for name in names)
    return next(filter(os.path.exists, others), path)


@routes.post("/undo")
def take_step() -> Json:
    """Only the very step that the button named."""
    form = request.form
    disk, redo = places().disk(form["disk"], or_gone=True), bool(form.get("redo"))
    step = steps_of(disk)["redo" if redo else "undo"]
    if step is None or step["id"] != form["step"]:
        raise StaleError("disk-stale", file=disk.path)
    result = undo(disk.path, redo=redo, force=bool(form.get("force")))
    disk.folder.remember(disk)
    return changed(result, disk._replace(path=_now_called(disk.path, step)))
