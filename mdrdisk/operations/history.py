import os
from dataclasses import dataclass

from mdrdisk.basics.errors import NotFoundError
from mdrdisk.operations.arguments import Path
from mdrdisk.operations.result import Result, operation
from mdrdisk.operations.undo import unnamed
from mdrdisk.storage import undoing
from mdrdisk.storage.history import REDO, UNDO


@dataclass(frozen=True)
class NextStep:
    action: str  # it starts with the name of its command
    names: tuple[str, ...]  # of the songs or disks that it was about
    time: float
    files: tuple[str, ...]
    is_overtaken: bool  # something else has changed its files since, so it needs `force`


@dataclass(frozen=True)
class History(Result):
    undo: NextStep | None
    redo: NextStep | None


@dataclass(frozen=True)
class Deleted(Result):
    disks: tuple[str, ...]


def _next(image: Path | None, stack: str) -> NextStep | None:
    try:
        name = os.fspath(image) if image else unnamed(stack)
    except NotFoundError:
        return None
    if (step := undoing.latest(name, stack)) is None:
        return None
    files = tuple(str(version.path) for version in step.versions)
    return NextStep(step.action, step.names, step.time, files, undoing.is_overtaken(step))


@operation
def history(image: Path | None = None) -> History:
    """What `undo` would take back, and what it would make again."""
    return History(_next(image, UNDO), _next(image, REDO))


@operation
def deleted_disks(folder: Path) -> Deleted:
    """Those in a folder that `undo` can bring back, the newest first."""
    return Deleted(tuple(str(step.target) for step in undoing.removals(os.fspath(folder))))
