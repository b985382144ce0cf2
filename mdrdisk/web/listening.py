"""Requests for a song's sound: a window at a time for the player, or whole as a file."""

import math
import secrets
import threading

import flask
from flask import request

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import MdrError, NotFoundError
from mdrdisk.basics.messages import Message
from mdrdisk.operations import listen
from mdrdisk.operations.fetch import FetchedSound, fetch_sound, take_for_sound
from mdrdisk.operations.listen import Listening
from mdrdisk.web import adding, adjusting, answers, jobs, known_disks, shapes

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
    """To a song on a disk, or to the file that it was made from, with any adjustments."""
    with known_disks.reading() as disk:
        stored = f"{disk.path}:{known_disks.song_in(disk)}"
        source = adding.made_of(disk).source.files[0] if answers.is_set("original") else stored
        listening = listen.listen(source, answers.model(), **adjusting.wanted())
        digest = disk.roster.songs[request.form["song"]].digest
    with _lock:
        _open[key := secrets.token_hex(8)] = listening
    close_all(keep=_KEPT)
    return {
        **answers.told(listening),
        "listening": key,
        "seconds": listening.seconds,
        "digest": digest,
        "pace": listening.pace,
        "skipped": listening.skipped,
    }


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
@jobs.as_job
def record() -> shapes.RecordingJson:
    """The disk is free again while the song is rendered."""
    with known_disks.reading() as disk:
        song = take_for_sound(disk.path, known_disks.song_in(disk), answers.model())
    if song.is_silent and not answers.is_set("force"):
        raise MdrError("sound-would-be-silent", file=song.stem)
    job = jobs.current()
    job.attachment = sound = fetch_sound(song, job.advance)
    return {"name": sound.name}


@routes.get("/recording")
def recording() -> flask.Response:
    """The browser saves it as it comes. It can be fetched once."""
    result = jobs.named().attachment
    if not isinstance(result, FetchedSound) or result.file.closed:
        flask.abort(404)
    response = flask.send_file(result.file, "application/octet-stream")
    response.content_length = result.size
    return response
