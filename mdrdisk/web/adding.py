"""Requests that put songs on a disk, and that change how they were arranged."""

import os

import flask
from flask import request

from mdrdisk.basics import text
from mdrdisk.basics.messages import Message
from mdrdisk.operations import browse, choices, preview
from mdrdisk.operations.add import Added, add
from mdrdisk.web import answers, models, offers, shapes, whole_disks
from mdrdisk.web.answers import said
from mdrdisk.web.disk_state import outline_of, state_of
from mdrdisk.web.offers import Offer
from mdrdisk.web.served_folder import ServedDisk

routes = flask.Blueprint("adding", __name__)


def _offer() -> Offer:
    return offers.named() if "offer" in request.form else offers.uploaded()


def _added(result: Added, disk: ServedDisk, offer: Offer) -> shapes.AddedJson:
    """Each song comes with its own notes."""
    songs: list[shapes.AddedSongJson] = []
    others = list(result.coded_notes)
    for song, origin in zip(result.songs, result.origins, strict=True):
        own = [Message(n.code, **n.values) for n in result.coded_notes if n.file == origin.file]
        others = [note for note in others if note.file != origin.file]
        songs.append(
            {
                "number": song.number,
                "title": text.printable(song.title),
                "origin": origin.number,
                "notes": list(map(said, own)),
                "grave": answers.grave(own),
                "isArranged": any(note.code == "arranged" for note in own),
            }
        )
    return {
        **answers.told(result, others),
        "disk": state_of(disk) if os.path.exists(disk.path) else None,
        "outline": outline_of(disk),
        "done": [],
        "offer": offer.key,
        "model": result.model or "",
        "hasParts": bool(result.parts),
        "added": songs,
        "leftOver": [song.number for song in result.left_over],
        "skipped": list(map(answers.described, result.skipped)),
    }


def _add_to(disk: ServedDisk, offer: Offer, version: str | None) -> shapes.AddedJson:
    at = answers.number("at") if request.form.get("at") else None
    with offer.reading() as sources:
        result = add(
            disk.path,
            sources,
            at=at,
            model=answers.model(),
            mine=True,
            partial=True,
            version=version,
        )
    return _added(result, disk, offer)


@routes.post("/add")
def add_songs() -> shapes.AddedJson:
    return _add_to(answers.disk(), _offer(), request.form["version"])


@routes.post("/copy")
def copy() -> shapes.AddedJson:
    target, source = answers.disk("to"), answers.current_disk().path
    songs = [f"{source}:{number}" for number in answers.numbers("song")]
    offer = offers.keep(Offer(songs, from_disk=(source, request.form["version"])))
    return _add_to(target, offer, None)


def _like(path: str) -> tuple[str, str | None, str | None]:
    """The name, the kind and the size for a disk that carries on from this one."""
    disk, name = browse.examine(path).disk, os.path.basename(path)
    kind = disk.kind if any(each.kind == disk.kind for each in choices.kinds()) else None
    if os.path.isdir(path):
        return name, kind, None
    return text.split_name(name)[0], kind, disk.size


@routes.post("/add_to_new")
def add_to_new() -> shapes.AddedJson:
    """Put songs on a new disk. With `like`, they are those that did not fit on that disk."""
    form, offer, owned = request.form, _offer(), models.owned()
    folder, name, kind, size = answers.folder(), form.get("name", ""), None, None
    if "like" in form:
        folder, full = answers.disk("like")
        name, kind, size = _like(full)
    elif len(owned) == 1:
        kind = str(owned[0]["name"])
    kind = answers.model() or kind
    with offer.reading() as sources:
        result, disk = whole_disks.made_in(
            folder,
            name,
            "" if choices.is_folder(kind) else ".img",
            lambda path: add(
                path, sources, kind=kind, mine=True, size=size, partial=True, only=form.get("only")
            ),
        )
    return _added(result, disk, offer)


@routes.post("/rearrange")
def rearrange() -> shapes.AddedJson:
    """Adds one of an offer's songs again, in place of itself."""
    form, offer = request.form, offers.named()
    disk = answers.disk()
    with offer.reading() as sources:
        result = add(
            disk.path,
            sources,
            at=answers.number("song"),
            replace=True,
            only=[answers.number("origin")],
            model=form["model"],
            assign=form.get("assign") or None,
            as_is=bool(form.get("asIs")),
            version=form["version"],
        )
    return _added(result, disk, offer)


def original() -> preview.Original:
    path = answers.disk().path
    with offers.named().reading() as sources:
        return preview.original(path, sources, answers.number("origin"))


@routes.get("/parts")
def parts() -> shapes.SharedOutJson:
    args = request.args
    shared = preview.shared_out(original().file, args["model"], args["assign"] or None)
    places = (*shared.places, *(part.place for part in shared.parts))
    return {
        "parts": [
            {"channel": part.channel, "voice": part.voice, "place": part.place}
            for part in shared.parts
        ],
        "places": list(shared.places),
        "names": {place: said(Message(f"place.{place}")) for place in places},
    }
