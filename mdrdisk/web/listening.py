"""Requests for a song's sound: a window at a time for the player, or whole as a file."""

import math
import secrets
import threading
from functools import partial

import flask
from flask import request

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import NotFoundError
from mdrdisk.basics.messages import Message
from mdrdisk.operations import listen
from mdrdisk.operations.fetch import FetchedSound, fetch_sound
from mdrdisk.operations.listen import Listening
from mdrdisk.web import adding, answers, jobs, shapes

routes = flask.Blueprint("listening", __name__)
_KEPT = 4  # a page closes its own, unless it crashes, and several pages may be open
_open: dict[str, Listening] = {}
_lock = threading.Lock()


def close_all(*, keep: int = 0) -> None:
    with _lock:
        for key in list(_open)[: max(0, len(_open) - keep)]:
            _open.pop(key).close()


def _named() -> Listening:
    if listening := _open.get(request.values["listening"]):
        return listening
    raise NotFoundError("job-gone")


def _seconds(name: str) -> float:
    seconds = user_input.decimal(request.args[name], "expected.seconds")
    return seconds if math.isfinite(seconds) else flask.abort(400)


@routes.post("/listen")
def begin() -> shapes.ListeningJson:
    """To a song on a disk, or to the file that it was made from."""
    source = adding.original().file if "offer" in request.values else answers.song()
    key, listening = secrets.token_hex(8), listen.listen(source, answers.model())
    with _lock:
        _open[key] = listening
    close_all(keep=_KEPT)
    return {**answers.told(listening), "listening": key, "seconds": listening.seconds}


@routes.post("/stop_listening")
def end() -> shapes.NothingJson:
    with _lock:
        if listening := _open.pop(request.values["listening"], None):
            listening.close()
    return {}


@routes.get("/roll")
def roll() -> shapes.RollJson:
    return {"keys": list(_named().keys())}


@routes.get("/sound")
def sound() -> flask.Response:
    turn = user_input.number(request.args["turn"], Message("expected.named", name="turn"), 0, 10**9)
    window = _named().window(_seconds("from"), _seconds("until"), turn)
    return flask.Response(window, mimetype="audio/wav")


@routes.post("/record")
def record() -> shapes.StartedJson:
    work = partial(
        fetch_sound, answers.current_disk().path, answers.number("song"), answers.model()
    )
    return jobs.start(work, lambda result: {"name": result.name})


@routes.get("/recording")
def recording() -> flask.Response:
    """The browser saves it as it comes. It can be fetched once."""
    result = jobs.result()
    if not isinstance(result, FetchedSound) or result.file.closed:
        flask.abort(404)
    response = flask.send_file(result.file, "application/octet-stream")
    response.content_length = result.size
    return response
