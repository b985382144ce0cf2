"""Requests that adjust a disk's songs."""

import flask
from flask import request

from mdrdisk.basics.messages import Message
from mdrdisk.operations.adjust import AdjustmentOptions, adjust
from mdrdisk.operations.mutable_parts import parts_to_mute
from mdrdisk.web import answers, jobs, known_disks, shapes
from mdrdisk.web.answers import said
from mdrdisk.web.disk_state import changed
from mdrdisk.web.roster import Hints

routes = flask.Blueprint("adjusting", __name__)


def wanted() -> AdjustmentOptions:
    """Return the request's adjustments, as the owner set them."""
    values = request.values
    return {
        "transpose": values.get("transpose") or None,
        "tempo": values.get("tempo") or None,
        "loudness": values.get("loudness") or None,
        "mute": values.get("mute") or None,
        "trim": answers.is_set("trim"),
    }


@routes.get("/adjustable")
def adjustable() -> shapes.AdjustableJson:
    with known_disks.reading() as disk:
        songs = known_disks.songs_in(disk)
        found = parts_to_mute(disk.path, list(songs.values()), answers.model())
        made = disk.additions.made.get(next(iter(songs))) if len(songs) == 1 else None
    return {
        "parts": [
            {"part": each.part, "name": said(each.name), "others": ",".join(each.others)}
            for each in found.parts
        ],
        "assign": made.choice.assign if made and made.has_parts else None,
    }


@routes.post("/adjust")
@jobs.as_job
def keep() -> shapes.AdjustedJson:
    """Adjust songs, or copies of them. Making one again from its source will repeat this."""
    options, is_copy = wanted(), answers.is_set("copy")
    with known_disks.changing() as disk:
        songs = known_disks.songs_in(disk)
        result = adjust(
            disk.path,
            *songs.values(),
            copy=is_copy,
            force=answers.is_set("force"),
            version=disk.version,
            mine=True,
            **options,
        )
        olds = {song.number or 0: disk.roster.id_at(song.was or 0) for song in result.songs}
        found = disk.look(Hints(dict.fromkeys(olds) if is_copy else olds))
        done = [song for song in result.songs if song.changed or is_copy]
        for number in (song.number or 0 for song in done):
            disk.additions.adjusted(olds[number], disk.roster.id_at(number), options, disk.roster)
        how = Message("thing.list", names=result.adjustments)
        return {
            **changed(answers.told(result), disk, found),
            "songs": [disk.roster.id_at(song.number or 0) for song in done],
            "how": said(how),
        }
