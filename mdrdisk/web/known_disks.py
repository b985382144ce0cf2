"""What the server remembers of each disk that the page has opened, and whose turn it is there.

An action names its songs by their ids, and says which `seen` its disk had. That token changes only
when something other than the page changes the disk, so only such a change is a conflict.
"""

import os
import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from flask import request

from mdrdisk.basics.errors import MdrError, NotFoundError, StaleError
from mdrdisk.operations import browse
from mdrdisk.operations.browse import Examined
from mdrdisk.web.additions import Additions
from mdrdisk.web.places import places
from mdrdisk.web.roster import Hints, Roster, SongMark
from mdrdisk.web.served_folder import ServedDisk, ServedFolder

_MOST_SET_ASIDE = 20


class _Memory(NamedTuple):
    """It belongs to a disk and not to a name, so it follows the disk's songs."""

    folder: ServedFolder
    roster: Roster
    additions: Additions


def _marks(found: Examined) -> list[SongMark]:
    return [
        SongMark(song.number, song.title, digest or f"{song.size} bytes")
        for song, *_, digest in found.disk.rows
    ]


class KnownDisk:
    """The disk that has one name now. Only the holder of its lock may use it."""

    def __init__(self, served: ServedDisk) -> None:
        self.served = served
        self.lock = threading.RLock()
        self.seen = secrets.token_hex(6)
        self.version: str | None = None  # as the server last knew it
        self.slots = 0  # how many it has, if its instrument shows the empty ones
        self.memory = _Memory(served.folder, Roster(), Additions())

    @property
    def roster(self) -> Roster:
        return self.memory.roster

    @property
    def additions(self) -> Additions:
        return self.memory.additions

    @property
    def path(self) -> str:
        return self.served.path

    def look(self, hints: Hints | None = None) -> Examined:
        """Read the disk. `hints` say that whatever has changed is the page's own doing."""
        found = browse.examine(self.path)
        self.slots = found.disk.capacity if found.has_slots else 0
        marks = _marks(found)
        is_same = found.version == self.version and marks == list(self.roster.songs.values())
        if not is_same or (hints and any(hints)):  # two copies of a song may have swapped
            if hints is None and self.version is not None:
                self.seen = secrets.token_hex(6)
            if self.version is None or (hints is None and self.roster.is_stranger(marks)):
                self.set_aside()
                self.memory = _claimed(self.served, marks) or self.memory
            self.version = found.version
            self.roster.follow(marks, hints, keeps_numbers=found.keeps_numbers)
            self.additions.follow(self.roster)
        return found

    def catch_up(self) -> None:
        if self.version is None or browse.version_of(self.path) != self.version:
            self.look()

    def set_aside(self) -> None:
        """Keep the memory for the day that its disk comes back, under whatever name."""
        with _lock:
            if self.roster.songs:
                _set_aside[:] = [*_set_aside, self.memory][-_MOST_SET_ASIDE:]
            self.memory, self.version = _Memory(self.served.folder, Roster(), Additions()), None
            self.seen = secrets.token_hex(6)

    def rename(self, served: ServedDisk) -> None:
        with _lock:
            _known.pop(self.path, None)
            self.served, _known[served.path] = served, self

    def number_of(self, key: str) -> int:
        if mark := self.roster.songs.get(key):
            return mark.number
        raise NotFoundError("song-gone")


_known: dict[str, KnownDisk] = {}  # by path
_set_aside: list[_Memory] = []
_lock = threading.RLock()


def _claimed(disk: ServedDisk, marks: list[SongMark]) -> _Memory | None:
    """Return the memory of these songs, if their disk had another name or was deleted."""

    def is_theirs(memory: _Memory) -> bool:
        return memory.folder is disk.folder and memory.roster.has(marks)

    for other in list(_known.values()):
        if is_theirs(other.memory) and not os.path.exists(other.path):
            other.set_aside()
    with _lock:
        if memory := next(filter(is_theirs, reversed(_set_aside)), None):
            _set_aside.remove(memory)
        return memory


def known(disk: ServedDisk) -> KnownDisk:
    with _lock:
        return _known.setdefault(disk.path, KnownDisk(disk))


def named(name: str = "disk", *, or_gone: bool = False) -> KnownDisk:
    """Return the request's disk, also if an earlier action has just given it another name."""
    seen = request.values.get("seen") if name == "disk" else None
    renamed = (each.served.name for each in list(_known.values()) if each.seen == seen)
    return known(places().disk(next(renamed, request.values[name]), or_gone=or_gone))


@contextmanager
def reading() -> Iterator[KnownDisk]:
    """Hold the request's disk still, so that its songs' ids and numbers agree."""
    disk = named()
    with disk.lock:
        disk.catch_up()
        yield disk


@contextmanager
def changing(name: str = "disk", *, or_gone: bool = False) -> Iterator[KnownDisk]:
    """Take the turn at the request's disk. One that cannot be read may still be dealt with."""
    disk = named(name, or_gone=or_gone)
    with disk.lock:
        with suppress(MdrError):
            disk.catch_up()
        if name == "disk" and request.form.get("seen", disk.seen) not in ("", disk.seen):
            raise StaleError("disk-stale", file=disk.path)
        yield disk


def song_in(disk: KnownDisk) -> int:
    return disk.number_of(request.values["song"])


def songs_in(disk: KnownDisk) -> dict[str, int]:
    """Return the numbers of the request's songs by their ids, in the disk's order."""
    numbers = {key: disk.number_of(key) for key in request.values["songs"].split(",")}
    return dict(sorted(numbers.items(), key=lambda pair: pair[1]))
