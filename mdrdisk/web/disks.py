"""Requests that look at the disks, and change nothing."""

import sys

import flask
from flask import request

from mdrdisk.basics import limits, text
from mdrdisk.operations import browse, choices, stick_care
from mdrdisk.operations.check import check
from mdrdisk.operations.find import find
from mdrdisk.operations.undo import deleted_disks
from mdrdisk.web import answers, jobs, known_disks, models, shapes
from mdrdisk.web.disk_state import as_now, outline_of
from mdrdisk.web.places import places
from mdrdisk.web.served_folder import ServedDisk

routes = flask.Blueprint("disks", __name__)
_MOST_MATCHES = 200
_AT_ONCE = 16
_MOST_DELETED = 20


@routes.get("/setup")
def setup() -> shapes.SetupJson:
    return {
        "place": places().home.title,
        "isFolder": places().home.is_folder,
        "isStick": stick_care.was_packed(places().home.place),
        "system": sys.platform,
        "kinds": [
            {"kind": kind, "name": name, "is_folder": is_folder}
            for kind, name, is_folder in choices.kinds()
        ],
        "mine": models.owned(),
        "imageEndings": [*choices.IMAGE_ENDINGS, ".imz"],
        "running": [job.as_asked() for job in jobs.running()],
        "uploadBytes": limits.UPLOAD_BYTES,
        "uploadFiles": limits.UPLOAD_FILES,
    }


def _glimpses(disks: list[ServedDisk]) -> list[shapes.GlimpseJson]:
    found = browse.browse([disk.path for disk in disks]).disks
    return [
        {
            "name": disk.name,
            "label": disk.label,
            "album": text.printable(each.album),
            "instrument": each.instrument,
            "songs": each.songs,
            "free": each.free,
            "total": each.total,
            "error": bool(each.error),
        }
        for disk, each in zip(disks, found, strict=True)
    ]


@routes.get("/glimpse")
def glimpse() -> shapes.GlimpseJson:
    return _glimpses([answers.disk()])[0]


@routes.get("/disks")
def every_disk() -> shapes.ShelfJson:
    """Only the first few are opened. The page asks about the others as they come into sight."""
    folder = answers.folder()
    disks, listing = folder.scan(), folder.listing()
    unopened = [shapes.GlimpseJson(name=disk.name, label=disk.label) for disk in disks[_AT_ONCE:]]
    paths = deleted_disks(folder.place).disks if folder.is_folder else ()
    latest = paths if request.args.get("all") else paths[:_MOST_DELETED]
    deleted = [ServedDisk(folder, path) for path in latest]
    for disk in deleted:
        folder.remember(disk)
    return {
        "disks": [*_glimpses(disks[:_AT_ONCE]), *unopened],
        "deleted": list(map(outline_of, deleted)),
        "allDeleted": len(paths),
        "listing": listing,
    }


@routes.get("/listing")
def listing_now() -> shapes.ListingJson:
    return {"listing": places().home.listing()}


@routes.get("/disk")
def one_disk() -> shapes.OneDiskJson:
    return {"disk": as_now(known_disks.named())}


@routes.get("/outline")
def outline() -> shapes.OutlineJson:
    return outline_of(answers.disk())


@routes.get("/version")
def version() -> shapes.VersionJson:
    return {"version": browse.version_of(answers.disk().path)}


@routes.get("/health")
def health() -> shapes.HealthJson:
    return {"problems": len(check(answers.disk().path).problems)}


@routes.get("/search")
def search() -> shapes.MatchesJson:
    folder = answers.folder()
    matches = find(request.args["words"], folder.place, links=False, measure=False)
    titled = [match for match in matches if match.song or not match.file]
    shown: list[shapes.MatchJson] = []
    for match in titled[:_MOST_MATCHES]:
        disk, song = ServedDisk(folder, match.image), match.song
        shown.append(
            {
                "disk": disk.name,
                "label": disk.label,
                "number": song.number if song else None,
                "title": text.printable((song and song.title) or match.file or match.album or ""),
                "bytes": match.size,
                "album": text.printable(match.album or "") if match.is_by_album else "",
            }
        )
    return {"matches": shown, "total": len(titled)}
