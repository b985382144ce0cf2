"""Taking a step back, and telling which steps there are."""

import os
from dataclasses import dataclass
from pathlib import Path as FilePath

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError, NotFoundError
from mdrdisk.changes import deleted, next_steps, undoing
from mdrdisk.changes.history import REDO, REMOVAL, UNDO
from mdrdisk.disks import health, opening
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import naming
from mdrdisk.sticks import upkeep


@dataclass(frozen=True)
class Undone(Result):
    image: str
    action: str
    files: tuple[str, ...]


@operation
def undo(
    image: Path | None = None,
    *,
    redo: bool = False,
    force: bool = False,
    version: str | None = None,
    dry_run: bool = False,
) -> Undone:
    """Take back the last change to a disk, a file or a folder; or with `redo`, the last undo."""
    stack = REDO if redo else UNDO
    name = naming.split_part(name_of_path(image))[0] if image else unnamed(stack)
    if version is not None:
        opening.for_reading(name).require_version(version)
    if not dry_run:
        upkeep.catch_up(name)  # so that the ledger goes back, and forward again, with the disks
    step = undoing.undo(name, health.is_song_file, redo=redo, force=force, dry_run=dry_run)
    if step.action == REMOVAL and not FilePath(name).resolve().is_relative_to(step.target):
        report.note("back-under-free-name", name=step.target.name)
    if step.is_renaming and not dry_run:
        report.note("disk-has-name-again", was=step.renamed[0].name, name=step.renamed[1].name)
    return Undone(name, step.action, tuple(map(naming.nearby, step.paths)))


def unnamed(stack: str) -> str:
    """The usual image, unless the newest change here was to something else."""
    newest = next_steps.latest_here(stack)
    try:
        image = naming.usual_image()
    except NotFoundError:
        if newest is None:
            raise
        return naming.nearby(newest.target)
    own = next_steps.latest(image, stack)
    if newest and (own is None or own.file != newest.file):
        other = naming.nearby(newest.target if newest.is_renaming else newest.paths[-1])
        raise MdrError("newest-change-elsewhere", action=newest.action, other=other, image=image)
    return image


@dataclass(frozen=True)
class NextStep:
    action: str  # it starts with the name of its command
    names: tuple[str, ...]  # of the songs or disks that it was about
    time: float
    files: tuple[str, ...]
    is_overtaken: bool  # its files have changed since, so it needs `force`


@dataclass(frozen=True)
class History(Result):
    undo: NextStep | None
    redo: NextStep | None


@dataclass(frozen=True)
class Deleted(Result):
    disks: tuple[str, ...]


def _next(image: Path | None, stack: str) -> NextStep | None:
    try:
        name = name_of_path(image) if image else unnamed(stack)
    except NotFoundError:
        return None
    if (step := next_steps.latest(name, stack)) is None:
        return None
    is_overtaken = next_steps.is_overtaken(step, health.is_song_file)
    return NextStep(step.action, step.names, step.time, tuple(map(str, step.paths)), is_overtaken)


@operation
def history(image: Path | None = None) -> History:
    """What `undo` would take back, and what it would make again."""
    return History(_next(image, UNDO), _next(image, REDO))


@operation
def deleted_disks(folder: Path) -> Deleted:
    """Those in a folder, the newest first, by the names that `undo` brings them back under."""
    steps = deleted.within(FilePath(os.path.realpath(name_of_path(folder))))
    return Deleted(tuple(str(step.target) for step in steps))
