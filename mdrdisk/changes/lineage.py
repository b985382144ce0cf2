"""Which steps of the history are which disk's, though owners rename disks and use names again.

A name's steps are numbered in one row. A step that deleted a disk ends that disk's part of the row,
so only the steps after the last such one belong to the disk that has the name now. When a disk gets
another name, `moving` takes its steps along.
"""

from contextlib import suppress
from pathlib import Path

from mdrdisk.basics.errors import DamagedError, MdrError
from mdrdisk.changes import disk_identity, history
from mdrdisk.changes.history import REDO, UNDO
from mdrdisk.computer import held_files, state


def is_removal(file: Path) -> bool:
    """Whether this step deleted a disk. One that was killed before it did so does not count."""
    if file.suffix != UNDO or history.action_of(file) != history.REMOVAL:
        return False
    with suppress(DamagedError, OSError):
        versions = history.load(file).versions
        return not all(version.is_untouched() for version in versions)
    return False


def drop_void_removal(target: Path) -> None:
    """Drop the step of a removal that was killed early, which could later pass for a real one."""
    newest = next((f for f in history.files_under(state.key(target)) if f.suffix == UNDO), None)
    if newest and history.action_of(newest) == history.REMOVAL and not is_removal(newest):
        with suppress(DamagedError, OSError):
            history.load(newest)
            held_files.delete(newest)


def _parts(key: str) -> list[list[Path]]:
    """The present disk's steps, and then each deleted disk's. The newest come first."""
    parts: list[list[Path]] = [[]]
    for file in history.files_under(key):
        if is_removal(file):
            parts.append([])
        parts[-1].append(file)
    return parts


def files_of(target: Path, *stacks: str) -> list[Path]:
    """The steps of whatever has this name now, the newest first."""
    files = (file for key in state.keys(target) for file in _parts(key)[0])
    return [file for file in files if file.suffix in stacks]


def removals_at(target: Path) -> list[Path]:
    """The steps that deleted disks of this name."""
    return [part[0] for key in state.keys(target) for part in _parts(key)[1:]]


def files_ending_in(removal: Path) -> list[Path]:
    """All the steps of a deleted disk, the newest first."""
    return next((part for part in _parts(removal.parent.name) if removal in part), [])


def renew(target: Path, is_song: disk_identity.SongTest) -> None:
    """A folder that we have made again is still the disk that its steps were made on."""
    now, place = disk_identity.of(target, (), is_song), None
    for file in files_of(target, UNDO, REDO):
        with suppress(MdrError, OSError):
            then = history.load(file, target).disk
            if then and then.place == (place := place or then.place):
                history.amend(file, disk=disk_identity.renewed(then, now))
