"""Requests about one disk's songs."""

import threading

import flask
from flask import request

from mdrdisk.basics import text, user_input
from mdrdisk.operations import listen
from mdrdisk.operations.fetch import fetch
from mdrdisk.operations.mv import mv
from mdrdisk.operations.preview import SongFile
from mdrdisk.operations.rename import rename
from mdrdisk.operations.rm import rm
from mdrdisk.operations.show import show
from mdrdisk.web import adding, answers
from mdrdisk.web.answers import Json
from mdrdisk.web.disk_state import changed

routes = flask.Blueprint("songs", __name__)
_FORMS = {"stored": "", "midi": ".mid", "sound": ".wav"}
_rendering = [threading.Event()]  # setting it stops the song that is being rendered for the player


def stop_sound() -> None:
    _rendering[-1].set()


def _song() -> str:
    return f"{answers.current_disk().path}:{answers.number('song')}"


def _is_confirmed() -> bool:
    return bool(request.form.get("force"))


def _heard() -> str | SongFile:
    """A song on a disk, or the file that it was made from."""
    return adding.original().file if "offer" in request.args else _song()


@routes.post("/move")
def move() -> Json:
    disk = answers.disk()
    song, number = answers.number("song"), answers.number("to")
    return changed(mv(disk.path, song, number, version=request.form["version"]), disk)


@routes.post("/rename")
def retitle() -> Json:
    disk = answers.disk()
    song, title = answers.number("song"), request.form["title"]
    result = rename(disk.path, song, title, force=_is_confirmed(), version=request.form["version"])
    return changed(result, disk) | {"title": result.title}


@routes.post("/remove")
def remove() -> Json:
    disk = answers.disk()
    songs, version = answers.numbers("song"), request.form["version"]
    return changed(rm(disk.path, *songs, force=_is_confirmed(), version=version), disk)


@routes.get("/download")
def download() -> flask.Response:
    if request.args["as"] not in _FORMS:
        flask.abort(400)
    extension = _FORMS[request.args["as"]]
    files = fetch(
        answers.current_disk().path, answers.number("song"), extension, answers.model()
    ).files
    return answers.download(files, text.split_name(next(iter(files)))[0])


@routes.get("/roll")
def roll() -> Json:
    result = listen.roll(_heard(), answers.model())
    return answers.told(result) | {"seconds": result.seconds, "keys": result.keys}


@routes.get("/sound")
def sound() -> flask.Response:
    """Not normalised, so that the start and the whole song join without a step."""
    typed = request.args.get("seconds")
    seconds = None if typed is None else user_input.decimal(typed, "expected.seconds")
    stop = threading.Event()
    _rendering.append(stop)
    _rendering.pop(0).set()
    return flask.Response(
        listen.listen(_heard(), answers.model(), seconds=seconds, normalise=False, stop=stop).wav,
        mimetype="audio/wav",
    )


@routes.get("/settings")
def settings() -> Json:
    return {"settings": show(_song(), settings=True).json}
