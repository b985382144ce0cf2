"""Requests about one disk's songs."""

from dataclasses import replace

import flask
from flask import request

from mdrdisk.basics import text
from mdrdisk.operations.editing import mv_together, rename, rm
from mdrdisk.operations.fetch import fetch
from mdrdisk.operations.halves import join_halves, part_halves
from mdrdisk.operations.result import Result
from mdrdisk.web import answers, jobs, known_disks, shapes
from mdrdisk.web.disk_state import after
from mdrdisk.web.known_disks import KnownDisk
from mdrdisk.web.roster import Hints

routes = flask.Blueprint("songs", __name__)
_FORMS = {"stored": "", "midi": ".mid"}


def _destination(disk: KnownDisk, number: int) -> int | None:
    """Return the number that a song is to get. A step past either end leads nowhere."""
    form = request.form
    if form.get("onto"):
        return disk.number_of(form["onto"])
    if "by" not in form:
        return answers.number("to")
    wanted = number + (-1 if form["by"] == "-1" else 1)
    last = max(mark.number for mark in disk.roster.songs.values())
    return wanted if 1 <= wanted <= (disk.slots or last) else None


@routes.post("/move")
@jobs.as_job
def move() -> shapes.MovedJson:
    """Move songs `by` one place, `onto` another song's, or `to` an empty slot."""
    with known_disks.changing() as disk:
        songs, version = known_disks.songs_in(disk), disk.version
        if (number := _destination(disk, min(songs.values()))) is None:
            return {**after(Result(), disk), "hasMoved": False}
        result = mv_together(disk.path, songs.values(), number, version=version)
        hints = Hints({result.numbers[old]: key for key, old in songs.items()})
        has_moved = any(old != new for old, new in result.numbers.items())
        return {**after(result, disk, hints), "hasMoved": has_moved}


@routes.post("/rename")
@jobs.as_job
def retitle() -> shapes.ChangedJson:
    form = request.form
    with known_disks.changing() as disk:
        number, force = known_disks.song_in(disk), answers.is_set("force")
        result = rename(disk.path, number, form["title"], force=force, version=disk.version)
        notes = tuple(
            note if note.file else note.about(result.title) for note in result.coded_notes
        )
        hints = Hints({result.number or number: form["song"]})
        return after(replace(result, coded_notes=notes), disk, hints)


@routes.post("/remove")
@jobs.as_job
def remove() -> shapes.ChangedJson:
    with known_disks.changing() as disk:
        songs, force = known_disks.songs_in(disk), answers.is_set("force")
        result = rm(disk.path, *songs.values(), force=force, version=disk.version)
        return after(result, disk, Hints(gone=songs))


@routes.post("/join_halves")
@jobs.as_job
def join() -> shapes.RehousedJson:
    with known_disks.changing() as disk:
        songs, force = known_disks.songs_in(disk), answers.is_set("force")
        result = join_halves(disk.path, songs.values(), force=force, version=disk.version)
        number = result.song.number
        kept = disk.roster.id_at(number)
        hints = Hints({number: kept}, gone=songs.keys() - {kept})
        return {**after(result, disk, hints), "number": number}


@routes.post("/part_halves")
@jobs.as_job
def part() -> shapes.RehousedJson:
    with known_disks.changing() as disk:
        number, force = known_disks.song_in(disk), answers.is_set("force")
        result = part_halves(disk.path, number, force=force, version=disk.version)
        hints = Hints({number: request.form["song"], result.song.number: None})
        return {**after(result, disk, hints), "number": result.song.number}


@routes.get("/download")
def download() -> flask.Response:
    if request.args["as"] not in _FORMS:
        flask.abort(400)
    with known_disks.reading() as disk:
        files = fetch(disk.path, known_disks.song_in(disk), _FORMS[request.args["as"]]).files
    return answers.download(files, text.split_name(next(iter(files)))[0])
