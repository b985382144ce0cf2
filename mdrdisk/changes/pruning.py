"""Keeping the history to its size. Deleted disks and sound files each have room of their own."""

from collections import Counter
from contextlib import suppress
from pathlib import Path

from mdrdisk.basics import limits, report
from mdrdisk.basics.errors import DamagedError
from mdrdisk.changes import history, lineage
from mdrdisk.changes.history import REDO, UNDO
from mdrdisk.computer import state

_DELETED, _SOUND, _CHANGES = range(3)


def prune(target: Path, keep: Path) -> None:
    """Drop the oldest steps beyond the depth for this target, and the size for each room."""
    if sum(len(history.files_under(key)) for key in state.keys(target)) > limits.UNDO_DEPTH:
        own = lineage.files_of(target, UNDO, REDO)
        for stack in (UNDO, REDO):
            for file in [file for file in own if file.suffix == stack][limits.UNDO_DEPTH :]:
                file.unlink()
    steps = [(file.stat(), file) for file in history.every_file(UNDO, REDO)]
    if sum(status.st_size for status, _ in steps) <= limits.UNDO_BYTES:
        return
    used: Counter[int] = Counter()
    for status, file in sorted(steps, key=lambda step: (step[0].st_mtime, step[1]), reverse=True):
        room = _room_of(file)
        is_newest = file == keep or room not in used
        used[room] += status.st_size
        if used[room] <= limits.UNDO_BYTES or is_newest:
            continue
        if room == _DELETED:
            _forget_disk(file)
        else:
            file.unlink(missing_ok=True)


def _room_of(file: Path) -> int:
    if lineage.is_removal(file):
        return _DELETED
    with suppress(DamagedError, OSError):
        if history.action_of(file) == "convert":
            endings = {version.path.suffix.lower() for version in history.load(file).versions}
            return _SOUND if endings == {".wav"} else _CHANGES
    return _CHANGES


def _forget_disk(removal: Path) -> None:
    """Its oldest step goes first, so that none is ever left to pass for another disk's."""
    name = history.load(removal).target.name
    for file in reversed(lineage.files_ending_in(removal)):
        file.unlink()
    report.note("deleted-disk-forgotten", name=name)
