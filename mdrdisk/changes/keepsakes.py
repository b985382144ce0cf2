"""Keeping what was on a real floppy, as if it had been an image that was then deleted."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, count
from pathlib import Path

from mdrdisk.basics import text
from mdrdisk.changes import history
from mdrdisk.changes.change import Change, Lock
from mdrdisk.changes.step_writer import Heading
from mdrdisk.computer import state


def _unused_path(folder: str, stem: str) -> Path:
    """No disk has ever had this name, so it goes on meaning this one."""
    stems = chain([stem], (f"{stem} {number}" for number in count(2)))
    paths = (Path(folder, text.file_name(f"{each}.img")) for each in stems)
    return next(p for p in paths if not (os.path.lexists(p) or history.files_under(state.key(p))))


@contextmanager
def keeping(folder: str, stem: str, image: bytes) -> Iterator[Change]:
    """Put an image among a folder's deleted disks. `undo` takes the change's `name` for it."""
    with Lock(_unused_path(folder, stem)) as lock:
        change = Change(lock, Heading(history.REMOVAL))
        change.keep(image)
        yield change
