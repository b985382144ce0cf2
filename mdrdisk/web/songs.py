"""Requests about one disk's songs."""

from typing import cast

import flask
from flask import request

from mdrdisk.basics import text
from mdrdisk.operations.editing import mv, rename, rm
from mdrdisk.operations.fetch import fetch
from mdrdisk.operations.show import show
from mdrdisk.web import answers, shapes
from mdrdisk.web.disk_state import changed

routes = flask.Blueprint("songs", __name__)
_FORMS = {"stored": "", "midi": ".mid"}


def _is_confirmed() -> bool:
    return bool(request.form.get("force"))


@routes.post("/move")
def move() -> shapes.ChangedJson:
    disk = answers.disk()
    song, number = answers.number("song"), answers.number("to")
    return changed(mv(disk.path, song, number, version=request.form["version"]), disk)


@routes.post("/rename")
def retitle() -> shapes.RetitledJson:
    disk = answers.disk()
    song, title = answers.number("song"), request.form["title"]
    result = rename(disk.path, song, title, force=_is_confirmed(), version=request.form["version"])
    return {**changed(result, disk), "title": result.title}


@routes.post("/remove")
def remove() -> shapes.ChangedJson:
    disk = answers.disk()
    songs, version = answers.numbers("song"), request.form["version"]
    return changed(rm(disk.path, *songs, force=_is_confirmed(), version=version), disk)


@routes.get("/download")
def download() -> flask.Response:
    if request.args["as"] not in _FORMS:
        flask.abort(400)
    extension = _FORMS[request.args["as"]]
    files = fetch(answers.current_disk().path, answers.number("song"), extension).files
    return answers.download(files, text.split_name(next(iter(files)))[0])


@routes.get("/settings")
def settings() -> shapes.SettingsJson:
    return cast(shapes.SettingsJson, show(answers.song(), settings=True).json)
