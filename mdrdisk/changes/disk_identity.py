"""Which disk a folder was when a step was made on it.

A drive has one path for all its floppies, and nothing of ours may be left on them. So a disk is
known by the songs that the step did not touch.
"""

import hashlib
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from mdrdisk.changes import plan_files
from mdrdisk.computer import files, held_files, saving

SongTest = Callable[[str], bool]
"""Says whether a file of this name is part of a song."""

_SAMPLE = 4096  # from each end of a song, since a whole floppy takes a minute to read
_YEAR_2000 = 946_684_800 * 10**9  # an instrument has no clock, and gives every file one date


class Witness(NamedTuple):
    sample: str
    modified: int
    created: int  # or last changed, on a system that does not say. A copy never has the same


class Identity(NamedTuple):
    place: list[int]  # the folder's own number, which on Windows comes with its volume's
    songs: dict[str, Witness]
    others: dict[str, int]  # the other files beside them, and when each was modified


def from_json(stored: list[Any]) -> Identity:
    place, songs, others = stored
    return Identity(place, {name: Witness(*facts) for name, facts in songs.items()}, others)


def of(home: Path, touched: Collection[Path], is_song: SongTest) -> Identity:
    place, songs, others = [], {}, {}
    with suppress(OSError):
        status = home.stat()
        place = [status.st_ino, status.st_dev] if sys.platform == "win32" else [status.st_ino]
    for path in _files_in(home, depth=1):
        with suppress(OSError):
            if path not in touched and is_song(path.name):
                songs[path.relative_to(home).as_posix().upper()] = _witness(path)
            elif path not in touched and path.parent == home:
                others[path.name.upper()] = path.stat().st_mtime_ns
    return Identity(place, songs, others)


def _files_in(folder: Path, depth: int) -> Iterator[Path]:
    with suppress(OSError):
        for entry in files.scan(folder):
            is_passing = plan_files.is_ours(entry.name) or entry.name.endswith(saving.TEMPORARY)
            if is_passing or entry.name.startswith(".") or files.is_link(entry):
                continue
            if entry.is_file():
                yield Path(entry)
            elif entry.is_dir() and depth:
                yield from _files_in(Path(entry), depth - 1)


def _witness(path: Path) -> Witness:
    status = path.stat()
    with held_files.open_to_read(path) as file:
        start = file.read(_SAMPLE)
        file.seek(max(len(start), status.st_size - _SAMPLE))
        sample = hashlib.sha256(b"%d %s%s" % (status.st_size, start, file.read(_SAMPLE)))
    return Witness(sample.hexdigest()[:16], status.st_mtime_ns, status.st_ctime_ns)


def is_same(then: Identity, now: Identity, *, has_its_song: bool) -> bool:
    """`has_its_song` says that a song which the step wrote is there as it was written."""
    is_in_place = then.place == now.place
    kept = [
        (old, new)
        for name, old in then.songs.items()
        if (new := now.songs.get(name)) and new.sample == old.sample
    ]
    has_them_all = len(kept) == len(then.songs)
    if not has_them_all or len(now.songs) > len(kept):
        # Songs came or went. A floppy that merely shares a song with it must not pass for it.
        has_the_very_file = any(old == new and old.modified > _YEAR_2000 for old, new in kept)
        return is_in_place and (has_the_very_file or (has_them_all and has_its_song))
    if has_its_song:
        return True
    if kept:
        return is_in_place or any(old.modified == new.modified for old, new in kept)
    shares_a_file = not then.others.items().isdisjoint(now.others.items())
    return is_in_place and (shares_a_file or not then.others)


def renewed(then: Identity, now: Identity) -> Identity:
    """What `then` would have been, had it been noted of the folder that we have made again."""
    same = {name: new for name, new in now.songs.items() if name in then.songs}
    songs = {name: new for name, new in same.items() if new.sample == then.songs[name].sample}
    others = {name: now.others.get(name, modified) for name, modified in then.others.items()}
    return Identity(now.place, then.songs | songs, others)
