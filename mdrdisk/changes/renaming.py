"""Giving a disk another name, as a step of its own history. No byte of it is copied."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, nullcontext, suppress
from pathlib import Path

from mdrdisk.basics import report
from mdrdisk.basics.errors import DamagedError, MdrError
from mdrdisk.changes import history, index_files, lineage, moving
from mdrdisk.changes.change import Change
from mdrdisk.changes.history import REDO, UNDO, UndoStep
from mdrdisk.computer import held_files, saving, state


def require_free(path: Path, remedy: str = "") -> None:
    if os.path.lexists(path):
        raise MdrError("disk-name-taken", remedy, file=path)


def rename(change: Change, new: Path, spent: Path | None = None) -> None:
    """Write the step, rename the disk, and move all of the disk's steps to the new name.

    `spent` is the step that this takes back, if any.
    """
    old = change.target
    saving.require_ordinary_name(new)
    with ExitStack() as lock:
        if state.key(new) != state.key(old):
            lock.enter_context(state.locked(new))
        require_free(new)
        try:
            change.recorder.renaming(change.heading)
        except MdrError as error:
            if lineage.files_of(old, UNDO, REDO):  # they would be left for the name's next disk
                raise MdrError(
                    "history-needed", reason=error.cause, folder=state.folder()
                ) from error
            report.note("not-undoable", reason=error.cause)
        steps = [file for file in lineage.files_of(old, UNDO, REDO) if file != spent]
        try:
            with moving.following(old, new, steps, spent) if steps else nullcontext():
                held_files.rename(old, new)
                saving.flush_folder(old.parent)
        except (MdrError, OSError):
            change.take_back([])
            raise
        index_files.tell(old, new)


def is_pending(step: UndoStep) -> bool:
    """Whether the disk has the name that this step gave it."""
    return step.target == step.renamed[0] and os.path.lexists(step.target)


def pending(folder: Path, stack: str) -> Iterator[UndoStep]:
    """For each disk in this folder, the latest renaming that can be taken back."""
    for target in (place for place in history.marked_places() if place.parent == folder):
        with suppress(DamagedError, OSError):
            steps = (history.load(file, target) for file in lineage.files_of(target, stack))
            if step := next((s for s in steps if s.is_renaming and is_pending(s)), None):
                yield step


def last_left(path: Path) -> float:
    """When a disk last gave up this name, by being deleted or renamed. Zero if none has."""
    removals = (history.load(file) for file in lineage.removals_at(path))
    renamings = (step for step in pending(path.parent, UNDO) if step.renamed[1] == path)
    return max((step.time for step in (*removals, *renamings)), default=0)
