"""Finding the step that `undo` would take back next, or make again."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from mdrdisk.basics.errors import DamagedError, about
from mdrdisk.changes import (
    deleted,
    disk_identity,
    history,
    index_files,
    lineage,
    plan_files,
    renaming,
)
from mdrdisk.changes.disk_identity import SongTest
from mdrdisk.changes.history import REDO, UNDO, UndoStep, Version
from mdrdisk.computer import state


def in_effect(step: UndoStep) -> Iterator[Version]:
    """A file that is as it was before the step needs nothing: a save was killed, or failed."""
    return (v for v in step.versions if history.digest_of(v.path) != v.before)


def is_foreign(version: Version, digest: str | None) -> bool:
    """Whether a file that now has this digest holds something that taking the step back would lose.

    A stick's index changes with each of its disks, and is written anew afterwards.
    """
    is_known = digest in (version.before, version.after)
    return not (is_known or index_files.is_derived(version.path, digest))


def is_pending(step: UndoStep) -> bool:
    """Whether there is something to take back, or will be once its change is finished."""
    if step.is_renaming:
        return renaming.is_pending(step)
    return any(in_effect(step)) or (step.together and plan_files.is_unfinished(step.target))


def _touches(step: UndoStep, path: Path) -> bool:
    if path.is_dir():
        return any(version.path.is_relative_to(path) for version in step.versions)
    names = (v.path for v in step.versions if v.path.name.lower() == path.name.lower())
    return any(state.key(name) == state.key(path) for name in names)


def steps_of(target: Path, stack: str) -> Iterator[UndoStep]:
    """Those of whatever has this name now, the newest first."""
    return (history.load(file, target) for file in lineage.files_of(target, stack))


def _from_above(path: Path, stack: str) -> Iterator[UndoStep]:
    """Yield from each folder above the newest step that touched what has this name now."""
    for target in path.parents:
        for file in lineage.files_of(target, stack):
            with suppress(DamagedError):
                step = history.load(file, target)
                if _touches(step, path) and is_pending(step):
                    if not (path.exists() and step.time < renaming.last_left(path)):
                        yield step
                    break


def _candidates(path: Path, stack: str) -> Iterator[UndoStep]:
    """A renaming can also be named by the disk's old name, and by the folder that it is in."""
    yield from _from_above(path, stack)
    if own := next(filter(is_pending, steps_of(path, stack)), None):
        yield own
    if path.is_dir():
        yield from renaming.pending(path, stack)
    if not path.exists():
        yield from (s for s in renaming.pending(path.parent, stack) if s.renamed[1] == path)


def latest(name: str | Path, stack: str) -> UndoStep | None:
    """A disk that has no step left gives way to a deleted one that had its name."""
    with about(name):
        path = Path(os.path.realpath(name))
        if stack == UNDO and (removal := deleted.named(path)):
            return removal
        step = max(_candidates(path, stack), key=lambda step: step.time, default=None)
        return step or (deleted.namesake(path) if stack == UNDO else None)


def latest_here(stack: str) -> UndoStep | None:
    """Return the newest step that was made from the current folder, or to anything there."""
    here, steps = Path(os.path.realpath(os.getcwd())), []
    for file in history.every_file(stack):
        with suppress(DamagedError, OSError):
            step = history.load(file)
            if step.folder == os.getcwd() or step.target.is_relative_to(here):
                steps.append(step)
    for step in sorted(steps, key=lambda step: step.time, reverse=True):
        if lineage.is_removal(step.file):
            return next(s for s in deleted.within(step.target.parent) if s.file == step.file)
        is_current = step.target.exists() and step.file in lineage.files_of(step.target, stack)
        if is_current and is_pending(step):
            return step
    return None


def is_of_this_disk(step: UndoStep, is_song: SongTest) -> bool:
    if step.disk is None:
        return True
    now = disk_identity.of(step.target, {version.path for version in step.versions}, is_song)
    written = (v for v in step.versions if v.after and is_song(v.path.name))
    has_its_song = any(history.digest_of(v.path) == v.after for v in written)
    return disk_identity.is_same(step.disk, now, has_its_song=has_its_song)


def superseding(step: UndoStep, is_song: SongTest) -> UndoStep | None:
    """A change that we have made to the same disk since this step was undone."""
    if step.file.suffix != REDO or not (step.together or step.action == history.REMOVAL):
        return None
    since = (each for each in steps_of(step.target, UNDO) if each.made > step.time)
    if step.action != history.REMOVAL:  # a disk that was given a new name is meant to stay
        since = (each for each in since if not each.is_renaming)
    changes = filter(is_pending, since)
    return next((each for each in changes if is_of_this_disk(each, is_song)), None)


def is_overtaken(step: UndoStep, is_song: SongTest) -> bool:
    """Whether its disk or its files have changed since."""
    has_changed = any(is_foreign(v, history.digest_of(v.path)) for v in step.versions)
    return has_changed or superseding(step, is_song) is not None


def versions_back(path: Path) -> Iterator[tuple[str, Version]]:
    """Yield a file's old versions, the newest first, as far as `undo` reaches without `force`.

    Each comes with the action that replaced it.
    """
    wanted = history.digest_of(path)
    for step in steps_of(path, UNDO):
        for version in step.versions:
            if wanted not in (version.before, version.after):
                return
            wanted = version.before
            yield step.action, version


def furthest_back(path: Path) -> bytes | None:
    """Return a file as `undo` would leave it after taking back all that it can without `force`.

    It is empty if there was no such file then, and None if there is nothing to take back.
    """
    with suppress(DamagedError, OSError):
        for _, oldest in list(versions_back(path))[-1:]:
            return b"".join(oldest.contents())
    return None


def last_writer(path: Path, since: float) -> UndoStep | None:
    """The step of ours that left this file as it is now, if there is one."""
    present = history.digest_of(path)
    for step in filter(None, (latest(path, UNDO), latest(path, REDO))):
        if step.time > since and any((v.path, v.after) == (path, present) for v in step.versions):
            return step
    return None
