"""Requests about the drives that are plugged in."""

import flask
from flask import request

from mdrdisk.web import answers, shapes
from mdrdisk.web.places import KnownDrive, places

routes = flask.Blueprint("drives", __name__)


def _shown(drive: KnownDrive) -> shapes.DriveJson:
    facts, problem = drive.facts, drive.facts.problem
    if problem:
        problem.file = ""  # it is shown beside the drive's name
    return {
        "key": drive.key,
        "title": drive.title,
        "size": facts.size,
        "free": facts.free,
        "isFloppy": facts.is_floppy,
        "isStick": facts.is_stick and not facts.is_floppy,
        "problem": answers.described(problem) if problem else None,
    }


@routes.get("/drives")
def plugged_in() -> shapes.DrivesJson:
    return {"drives": list(map(_shown, places().list_drives()))}


@routes.post("/choose")
def choose() -> shapes.NothingJson:
    places().choose(request.form["drive"])
    return {}
