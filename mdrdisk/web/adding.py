"""Requests that put songs on a disk, and that change how they were arranged."""

import os
from collections.abc import Iterable
from typing import Unpack

import flask
from flask import request

from mdrdisk.basics import text
from mdrdisk.basics.errors import NotFoundError
from mdrdisk.basics.messages import Message
from mdrdisk.operations import choices, dropping, preview
from mdrdisk.operations.add import AddOptions
from mdrdisk.operations.dropping import Aim, Dropped, Gathered
from mdrdisk.web import answers, jobs, known_disks, models, shapes, uploads, whole_disks
from mdrdisk.web.additions import PartsChoice, Provenance, Waiting, notes_on
from mdrdisk.web.answers import said
from mdrdisk.web.disk_state import changed, state_of
from mdrdisk.web.known_disks import KnownDisk
from mdrdisk.web.roster import Hints
from mdrdisk.web.served_folder import ServedFolder

routes = flask.Blueprint("adding", __name__)


def _answer(result: Dropped, disk: KnownDisk, aim: Aim) -> shapes.AddedJson:
    """Remember a drop with its disk. A new disk that got no song does not exist."""
    labels = {source.label for source, _ in result.placed}
    others = [note for note in result.coded_notes if note.file not in labels]
    on_songs = (
        note.about(song.title or source.label)
        for source, song in result.placed
        for note in notes_on(source, result)
    )
    found, numbers = None, [song.number for _, song in result.placed]
    if os.path.exists(disk.path):
        ids = {n: disk.roster.id_at(n) if result.is_joined else None for n in numbers}
        found = disk.look(Hints(ids))
        disk.additions.take(result, disk.roster, None if aim.is_on_song else aim.number)
    words = answers.in_words(note for note in others if not answers.is_passed_over(note))
    return {
        **changed(words, disk, found),
        "added": list(map(disk.roster.id_at, numbers)),
        "isJoined": result.is_joined,
        "onSongs": answers.in_words(on_songs),
        "unusable": answers.unusable(result.skipped, others),
        "twins": len(result.twins),
        "leftOver": len(result.left_over),
    }


def _drop(
    disk: KnownDisk, songs: Gathered, aim: Aim, model: str | None, title_from: str | None = None
) -> shapes.AddedJson:
    result = dropping.drop(
        disk.path,
        songs,
        aim,
        made_from=disk.additions.made_from(disk.roster),
        progress=jobs.current().advance,
        version=disk.version,
        model=model,
        title_from=title_from,
        mine=True,
    )
    return _answer(result, disk, aim)


def _aim(disk: KnownDisk) -> Aim:
    """Files that were dropped on a song which has gone since are simply added."""
    onto = disk.roster.songs.get(request.form.get("onto", ""))
    slot = answers.number("at") if answers.is_set("at") else None
    return Aim(
        onto.number if onto else slot,
        is_on_song=onto is not None,
        replaces_settings=answers.is_set("replace"),
        force=answers.is_set("force"),
    )


@routes.post("/add")
@jobs.as_job
def add() -> shapes.AddedJson:
    with uploads.taken() as upload, known_disks.changing() as disk:
        songs = dropping.gather(upload.sources, disk.path)
        return _drop(disk, songs, _aim(disk), answers.model(), request.form.get("titleFrom"))


@routes.post("/copy")
@jobs.as_job
def copy() -> shapes.AddedJson:
    target = answers.disk("target").path
    with known_disks.reading() as source:
        numbers = known_disks.songs_in(source).values()
        songs = dropping.gather((f"{source.path}:{number}" for number in numbers), target)
    with known_disks.changing("target") as disk:
        return _drop(disk, songs, Aim(), answers.model())


def _waiting(songs: Iterable[Waiting]) -> tuple[Gathered, Waiting]:
    """Return songs that were kept, and the last of them, whose drop says how to add them."""
    if not (kept := list(songs)):
        raise NotFoundError("job-gone")
    return Gathered(kept=[each.source for each in kept]), kept[-1]


@routes.post("/add_waiting")
@jobs.as_job
def add_waiting() -> shapes.AddedJson:
    """Add the songs that were on the disk already, or try again with those that did not fit."""
    with known_disks.changing() as disk:
        are_twins, additions = answers.is_set("twins"), disk.additions
        twins = additions.twins_among(disk.roster)
        songs, last = _waiting(twins if are_twins else additions.left_over.values())
        aim = Aim(last.slot, takes_twins=True)
        return _drop(disk, songs, aim, last.model or answers.model(), last.title_from)


def _drop_on_new(
    songs: Gathered, folder: ServedFolder, name: str, **given: Unpack[AddOptions]
) -> shapes.AddedJson:
    def make(path: str) -> Dropped:
        progress = jobs.current().advance
        return dropping.drop(path, songs, Aim(), made_from={}, progress=progress, **given)

    ending = "" if choices.is_folder(given.get("kind")) else ".img"
    result, served = whole_disks.made_in(folder, name, ending, make)
    disk = known_disks.known(served)
    with disk.lock:
        disk.set_aside()  # that of any deleted disk which had this name
        return _answer(result, disk, Aim())


@routes.post("/add_to_new")
@jobs.as_job
def add_to_new() -> shapes.AddedJson:
    folder, owned = answers.folder(), models.owned()
    kind = answers.model() or (owned[0]["name"] if len(owned) == 1 else None)
    with uploads.taken() as upload:
        songs = dropping.gather(upload.sources, "")
        name, title_from = request.form["name"], request.form.get("titleFrom")
        return _drop_on_new(songs, folder, name, kind=kind, title_from=title_from, mine=True)


@routes.post("/carry_on")
@jobs.as_job
def carry_on() -> shapes.CarriedOnJson:
    """Put the songs that did not fit on a new disk like this one."""
    with known_disks.changing() as full:
        songs, last = _waiting(full.additions.left_over.values())
        found, name = full.look(), os.path.basename(full.path)
        is_makeable = any(each.kind == found.disk.kind for each in choices.kinds())
        kind = found.disk.kind if is_makeable else None
        is_folder = os.path.isdir(full.path)
        stem, size = (name, None) if is_folder else (text.split_name(name)[0], found.disk.size)
        added = _drop_on_new(
            songs,
            full.served.folder,
            stem,
            album=None if is_folder else found.disk.album,
            kind=kind,
            size=size,
            model=last.model,
            title_from=last.title_from,
            mine=True,
        )
        if added["disk"]:
            full.additions.left_over.clear()
        return {**added, "full": state_of(full, found)}


@routes.post("/dismiss")
@jobs.as_job
def dismiss() -> shapes.OneDiskJson:
    """Put away what was said of the last drops, or the songs that did not fit."""
    with known_disks.reading() as disk:
        if answers.is_set("leftOver"):
            disk.additions.left_over.clear()
        else:
            disk.additions.close()
        return {"disk": state_of(disk, disk.look())}


def made_of(disk: KnownDisk) -> Provenance:
    if made := disk.additions.made.get(request.values["song"]):
        return made
    raise NotFoundError("song-gone")


@routes.post("/rearrange")
@jobs.as_job
def rearrange() -> shapes.ChangedJson:
    """Make a song again from its source. Whatever the request leaves open stays as it was."""
    form = request.form
    with known_disks.changing() as disk:
        number, made = known_disks.song_in(disk), made_of(disk)
        assign, as_is = form.get("assign", made.choice.assign), answers.is_set("asIs")
        title = disk.roster.songs[form["song"]].title
        result = dropping.rearrange(
            disk.path,
            number,
            made.source,
            made.choice.adjustments,
            force=answers.is_set("force"),
            version=disk.version,
            model=made.model,
            assign=None if as_is else assign or None,
            as_is=as_is,
            title=None if title == made.title else title,
            title_from=made.title_from if title == made.title else None,
        )
        found = disk.look(Hints({number: form["song"]}))
        repeated = tuple(each | {"mute": None} for each in made.choice.adjustments)
        choice = PartsChoice(assign, as_is, notes_on(made.source, result), repeated)
        disk.additions.choose(form["song"], choice, disk.roster)
        others = (note for note in result.coded_notes if note.file != made.source.label)
        return changed(answers.in_words(others), disk, found)


@routes.get("/parts")
def parts() -> shapes.SharedOutJson:
    with known_disks.reading() as disk:
        made = made_of(disk)
    shared = preview.shared_out(made.source.files[0], made.model, request.args["assign"] or None)
    places = (*shared.places, *(part.place for part in shared.parts))
    return {
        "parts": [
            {"channel": part.channel, "voice": part.voice, "place": part.place}
            for part in shared.parts
        ],
        "places": list(shared.places),
        "names": {place: said(Message(f"place.{place}")) for place in places},
    }
