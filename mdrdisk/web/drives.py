"""Requests about the drives that are plugged in."""

import flask
from flask import request

from mdrdisk.web import answers
from mdrdisk.web.answers import Json
from mdrdisk.web.places import KnownDrive, places

routes = flask.Blueprint("drives", __name__)


def _shown(drive: KnownDrive) -> Json:
    facts, problem = drive.facts, drive.facts.problem
    if problem:
        problem.file = ""  # it is shown beside the drive's name
    return {
        "key": drive.key,
        "title": drive.title,
        "size": facts.size,
        "free": facts.free,
        "isFloppy": facts.is_floppy,
        "problem": problem and answers.described(problem),
    }


@routes.get("/drives")
def plugged_in() -> Json:
    return {"drives": list(map(_shown, places().list_drives()))}


@routes.post("/choose")
def choose() -> Json:
    places().choose(request.form["drive"])
    return {}
