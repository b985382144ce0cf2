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

_KEPT_BY_EDITS = 0.75  # of a disk's data, at the least, since even a removed song stays on it


@dataclass
class _Entry:
    disk: KnownDisk  # which follows a new name
    outcome: str
    found: Mapped
    stamp: tuple[int, int] | None = None  # of its file, when that was last mapped


_entries: list[_Entry] = []  # the latest first
_lock = threading.Lock()


def floppy_of(found: Mapped) -> shapes.FloppyJson:
    songs: list[shapes.FloppySongJson] = [
        {"number": s.number, "title": text.printable(s.title or s.files[0]), "damaged": s.damaged}
        for s in found.songs or ()
    ]
    return {
        "sectors": sectors_of(*found.sectors),
        "songs": None if found.songs is None else songs,
        "erased": found.erased,
    }


def enter(disk: KnownDisk, outcome: str, found: Mapped) -> None:
    with _lock:
        others = [entry for entry in _entries if entry.disk is not disk]
        _entries[:] = [_Entry(disk, outcome, found), *others]


def _is_there(entry: _Entry) -> bool:
    """Look at the disk again if it has changed. Another disk may have taken its name."""
    path = entry.disk.path
    with suppress(MdrError, OSError):
        status = os.stat(path) if os.path.isfile(path) else None
        stamp = (status.st_mtime_ns, status.st_ino) if status else None
        if stamp is None or stamp != entry.stamp:
            found = map_of(path)
            if len(entry.found.prints & found.prints) < _KEPT_BY_EDITS * len(entry.found.prints):
                return False
            entry.found, entry.stamp = found, stamp
        return True
    return False


def _shown(entry: _Entry) -> shapes.CopiedFloppyJson:
    name, label = entry.disk.served.name, entry.disk.served.label
    return {**floppy_of(entry.found), "name": name, "label": label, "outcome": entry.outcome}


def shown() -> list[shapes.CopiedFloppyJson]:
    with _lock:
        return list(map(_shown, filter(_is_there, _entries)))
