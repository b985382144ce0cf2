"""The request to take a step back, or forward again."""

import os

import flask
from flask import request

from mdrdisk.basics.errors import StaleError
from mdrdisk.operations.undo import undo
from mdrdisk.web.answers import Json
from mdrdisk.web.disk_state import changed, steps_of
from mdrdisk.web.served_folder import served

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
    path, redo = served().disk(form["disk"], or_gone=True), bool(form.get("redo"))
    step = steps_of(path)["redo" if redo else "undo"]
    if step is None or step["id"] != form["step"]:
        raise StaleError("disk-stale", file=path)
    result = undo(path, redo=redo, force=bool(form.get("force")))
    served().remember(path)
    return changed(result, _now_called(path, step))
