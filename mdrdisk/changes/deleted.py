"""The disks that were deleted, each under the name that it would come back with."""

import os
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path

from mdrdisk.basics.errors import DamagedError
from mdrdisk.changes import history, lineage, moving
from mdrdisk.changes.history import UNDO, UndoStep
from mdrdisk.computer import saving, state


def is_free_for(step: UndoStep, path: Path) -> bool:
    """Whether nothing is at `path`, or only a part of what this step was taking away from there."""
    if not os.path.lexists(path):
        return True
    own = {version.path: version for version in step.versions}
    there = [each for each in path.rglob("*") if not each.is_dir()] if path.is_dir() else [path]
    there = [each for each in there if not each.name.endswith(saving.TEMPORARY)]
    return all(each in own and own[each].is_untouched() for each in there)


def _other_names(step: UndoStep) -> Iterator[Path]:
    path = step.target
    is_image = any(version.path == path for version in step.versions)
    stem, ending = (path.stem, path.suffix) if is_image else (path.name, "")
    return (path.with_name(f"{stem} ({number}){ending}") for number in count(2))


def within(folder: Path) -> list[UndoStep]:
    """The steps that deleted them, the newest first. Each one's target is a name that is free."""
    steps = []
    for file in filter(lineage.is_removal, history.every_file(UNDO)):
        with suppress(DamagedError, OSError):
            steps.append(history.load(file))
    steps = [step for step in steps if step.target.is_relative_to(folder)]
    steps.sort(key=lambda step: step.time, reverse=True)
    names: dict[Path, UndoStep] = {}
    waiting = []
    for step in steps:
        if step.target not in names and is_free_for(step, step.target):
            names[step.target] = step
        else:
            waiting.append(step)
    for step in waiting:
        name = next(n for n in _other_names(step) if n not in names and not os.path.lexists(n))
        names[name] = history.load(step.file, name)
    return sorted(names.values(), key=lambda step: step.time, reverse=True)


def named(path: Path) -> UndoStep | None:
    """The one that would come back as `path`."""
    if path.is_file() or (path.is_dir() and not lineage.removals_at(path)):
        return None
    wanted = os.path.normcase(path)
    return next((s for s in within(path.parent) if os.path.normcase(s.target) == wanted), None)


def namesake(path: Path) -> UndoStep | None:
    """The newest one that had this name."""
    files = lineage.removals_at(path)
    return (
        next((step for step in within(path.parent) if step.file in files), None) if files else None
    )


def claim_name(step: UndoStep) -> UndoStep:
    """Move a deleted disk's steps to the name that it is coming back under."""
    if history.files_under(state.key(step.target))[:1] == [step.file]:
        return step
    moving.carry(lineage.files_ending_in(step.file), step.target)
    return history.load(lineage.removals_at(step.target)[0], step.target)
