import os
from dataclasses import dataclass
from pathlib import Path as FilePath

from mdrdisk.basics.errors import NotFoundError
from mdrdisk.changes import deleted, next_steps
from mdrdisk.changes.history import REDO, UNDO
from mdrdisk.disks import health
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.operations.undo import unnamed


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
