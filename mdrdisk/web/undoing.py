"""The request to take a step back, or forward again."""

import os

import flask
from flask import request

from mdrdisk.basics.errors import MdrError, NotFoundError, StaleError
from mdrdisk.operations.undo import deleted_disks, undo
from mdrdisk.web import answers, jobs, known_disks, shapes
from mdrdisk.web.disk_state import after, made, steps_of
from mdrdisk.web.served_folder import ServedDisk

routes = flask.Blueprint("undoing", __name__)
# These steps may have changed other disks too.
_OF_A_STICK = ("pack", "update", "put", "relay", "from")


def _now_called(path: str, step: shapes.StepJson) -> str:
    """Taking back a new name brings back the old one."""
    others = (os.path.join(os.path.dirname(path), name) for name in step["names"])
    return next(filter(os.path.exists, others), path)


def _deleted_by(step_id: str, disk: ServedDisk) -> ServedDisk | None:
    """A deleted disk goes by a free name as soon as its own is used again."""
    paths = deleted_disks(os.path.dirname(disk.path)).disks
    for each in (disk._replace(path=path) for path in paths):
        if (step := steps_of(each)["undo"]) and step["id"] == step_id:
            return each
    return None


def _step_to_take(disk: ServedDisk, redo: bool) -> tuple[ServedDisk, shapes.StepJson]:
    """A button that names a step takes no other.

    While changes wait their turn, the button names none, and takes back the last of them.
    """
    wanted, steps = request.form["step"], steps_of(disk)
    step = steps["redo"] if redo else steps["undo"]
    if step and wanted in ("", step["id"]):
        return disk, step
    if not wanted:
        raise NotFoundError("history-ends")
    deleted = None if redo else _deleted_by(wanted, disk)
    if deleted and (step := steps_of(deleted)["undo"]):
        return deleted, step
    raise StaleError("disk-stale", file=disk.path)


@routes.post("/undo")
@jobs.as_job
def take_step() -> shapes.UndoneJson:
    redo = answers.is_set("redo")
    with known_disks.changing(or_gone=True) as known:
        disk, step = _step_to_take(known.served, redo)
        has_others = step["verb"] in _OF_A_STICK
        if has_others and not (redo or answers.is_set("wholeStick")):
            raise MdrError("undo-takes-disks", verb=step["verb"])
        result = undo(disk.path, redo=redo, force=answers.is_set("force"))
        disk.folder.remember(disk)
        if step["verb"] == "mvdisk":
            known.rename(disk._replace(path=_now_called(disk.path, step)))
        is_back = step["verb"] == "rmdisk"
        answer = made(result, disk) if is_back else after(result, known)
        return {**answer, "step": step, "hasOthers": has_others}
