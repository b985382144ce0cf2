"""The floppies that the page has copied since it was started, each as its disk is now."""

import os
import threading
from contextlib import suppress
from dataclasses import dataclass

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError
from mdrdisk.operations.floppy_box import Mapped, map_of
from mdrdisk.web import shapes
from mdrdisk.web.disk_state import sectors_of
from mdrdisk.web.known_disks import KnownDisk


@dataclass
class _Entry:
    disk: KnownDisk  # which follows a new name
    memory: object  # of that disk then. One that later takes its name has another
    outcome: str
    stamp: tuple[int, int] | None = None  # of its file, when it was last mapped
    floppy: shapes.FloppyJson | None = None


_entries: list[_Entry] = []  # the latest first
_lock = threading.Lock()


def floppy_of(found: Mapped) -> shapes.FloppyJson:
    songs: list[shapes.FloppySongJson] = [
        {"number": s.number, "title": text.printable(s.title or s.files[0]), "damaged": s.damaged}
        for s in found.songs or ()
    ]
    return {"sectors": sectors_of(*found.sectors), "songs": None if found.songs is None else songs}


def enter(disk: KnownDisk, outcome: str) -> None:
    with _lock:
        others = [entry for entry in _entries if entry.disk is not disk]
        _entries[:] = [_Entry(disk, disk.memory, outcome), *others]


def _as_now(entry: _Entry) -> shapes.CopiedFloppyJson | None:
    served = entry.disk.served
    with suppress(MdrError, OSError):
        status = os.stat(served.path) if os.path.isfile(served.path) else None
        stamp = (status.st_mtime_ns, status.st_ino) if status else None
        if not (stamp and entry.floppy and stamp == entry.stamp):
            entry.floppy, entry.stamp = floppy_of(map_of(served.path)), stamp
        return {
            **entry.floppy,
            "name": served.name,
            "label": served.label,
            "outcome": entry.outcome,
        }
    return None


def shown() -> list[shapes.CopiedFloppyJson]:
    with _lock:
        present = (entry for entry in _entries if entry.memory is entry.disk.memory)
        return list(filter(None, map(_as_now, present)))
