"""The JSON of disks and songs. It needs no Rich, so scripts do not wait for that."""

import os
from typing import TYPE_CHECKING

from mdrdisk.disks.instrument import InstrumentDisk
from mdrdisk.disks.song import Song
from mdrdisk.operations.listing import Listing

if TYPE_CHECKING:
    from mdrdisk.operations.finding import Match


def song_json(song: Song, instrument: type[InstrumentDisk]) -> dict[str, object]:
    common = {"number": song.number, "title": song.title, "files": song.files, "bytes": song.size}
    return common | {key: getattr(song, key) for key in instrument.json_keys}


def listing_json(disk: Listing, files: bool = False) -> dict[str, object]:
    songs = []
    for song in disk.songs:
        seconds = disk.seconds.get(song.number)
        extra = {"seconds": seconds and round(seconds, 3), "damaged": song.number in disk.damaged}
        songs.append(song_json(song, disk.instrument) | extra)
    json: dict[str, object] = {
        "image": disk.image,
        "kind": disk.instrument.kind,
        "size": disk.size,
        "label": disk.label,
        "free_bytes": disk.free_bytes,
        "songs": songs,
        "other_files": [entry.path for entry in disk.other_files],
    }
    if files:
        json["files"] = [
            {"name": e.path, "bytes": e.size, "modified": e.modified and e.modified.isoformat()}
            for e in disk.files
        ]
    return json


def match_json(match: "Match") -> dict[str, object]:
    image, instrument, found = match
    if isinstance(found, Song):
        return {"image": image, **song_json(found, instrument)}
    return {"image": image, "number": None, "title": "", "files": [found.path], "bytes": found.size}


def match_line(match: "Match") -> str:
    """It starts with the THING that other commands take."""
    image, found = os.path.normpath(match.image), match.found
    if isinstance(found, Song):
        return f"{image}:{found.number:<2}  {found.title or found.files[0]}"
    return f"{image}:{found.path}"
