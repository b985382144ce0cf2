"""The titles of the files that `get` and `recover` wrote.

Files copied without their catalogue would lose their titles, and a file of ours among them would
be a surprise. So this is kept in the state folder, by the output folder's path.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError
from mdrdisk.changes import history
from mdrdisk.computer import ownership, saving, state
from mdrdisk.formats.song_file import CatalogueEntry

FORMAT = 1


def _file(folder: str) -> Path:
    return state.folder() / "titles" / f"{state.key(Path(folder))}.json"


def _load(folder: str) -> list[tuple[CatalogueEntry, list[str]]]:
    with suppress(OSError, ValueError, KeyError, TypeError):
        stored = json.loads(_file(folder).read_bytes())
        if stored["format"] == FORMAT:
            return [
                (CatalogueEntry(tuple(files), title, kind, bytes.fromhex(record)), digests)
                for files, title, kind, record, digests in stored["songs"]
            ]
    return []


def recall(folder: str) -> list[CatalogueEntry]:
    """Only songs whose files are still as they were written."""
    with suppress(OSError):
        return [
            song
            for song, digests in _load(folder)
            if [history.digest_of(Path(folder, name)) for name in song.files] == digests
        ]
    return []


def remember(folder: str, songs: list[CatalogueEntry], contents: Mapping[str, bytes]) -> None:
    """Store these songs' titles. Earlier ones stay, since `undo` may bring their files back."""
    known = [(song, [history.digest(contents[name]) for name in song.files]) for song in songs]
    known += (old for old in _load(folder)[:5000] if old not in known)
    rows = [(s.files, s.title, s.kind, s.record.hex(), digests) for s, digests in known]
    try:
        ownership.make_folder(_file(folder).parent)
        saving.write_file(_file(folder), json.dumps({"format": FORMAT, "songs": rows}).encode())
    except (OSError, MdrError):
        report.note("titles-not-remembered")
