"""The JSON of disks and songs. It needs no Rich, so scripts do not wait for that."""

from typing import Any

from mdrdisk.disks.instrument import Instrument
from mdrdisk.disks.song import Song
from mdrdisk.library.listing import Listing


def song_json(song: Song, instrument: type[Instrument]) -> dict[str, object]:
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


def match_line(match: dict[str, Any]) -> str:
    """It starts with the THING that other commands take."""
    if match["number"] is None:
        return f"{match['image']}:{match['files'][0]}"
    return f"{match['image']}:{match['number']:<2}  {match['title'] or match['files'][0]}"
