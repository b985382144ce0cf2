"""The request to take a step back, or forward again."""

import os

import flask
from flask import request

from mdrdisk.basics.errors import StaleError
from mdrdisk.operations.undo import deleted_disks, undo
from mdrdisk.web import shapes
from mdrdisk.web.disk_state import changed, steps_of
from mdrdisk.web.places import places
from mdrdisk.web.served_folder import ServedDisk

routes = flask.Blueprint("undoing", __name__)


def _now_called(path: str, step: shapes.StepJson) -> str:
    """Taking back a new name brings back the old one."""
    names = step["names"] if step["verb"] == "mvdisk" else []
    others = (os.path.join(os.path.dirname(path), name) for name in names)
    return next(filter(os.path.exists, others), path)


def _deleted_by(step_id: str, disk: ServedDisk) -> ServedDisk | None:
    """A deleted disk goes by a free name as soon as its own is used again."""
    paths = deleted_disks(os.path.dirname(disk.path)).disks
    for each in (disk._replace(path=path) for path in paths):
        if (step := steps_of(each)["undo"]) and step["id"] == step_id:
            return each
    return None


@routes.post("/undo")
def take_step() -> shapes.ChangedJson:
    """Undo or redo, but only the very step that the button named."""
    form = request.form
    disk, redo = places().disk(form["disk"], or_gone=True), bool(form.get("redo"))
    step = steps_of(disk)["redo"] if redo else steps_of(disk)["undo"]
    is_next = step is not None and step["id"] == form["step"]
    if not (is_next or redo) and (deleted := _deleted_by(form["step"], disk)):
        disk, step = deleted, steps_of(deleted)["undo"]
    if step is None or step["id"] != form["step"]:
        raise StaleError("disk-stale", file=disk.path)
    result = undo(disk.path, redo=redo, force=bool(form.get("force")))
    disk.folder.remember(disk)
    return changed(result, disk._replace(path=_now_called(disk.path, step)))
