from dataclasses import dataclass
from pathlib import Path as FilePath

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError, NotFoundError
from mdrdisk.changes import history, next_steps, undoing
from mdrdisk.disks import health, opening
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import naming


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
    stack = history.REDO if redo else history.UNDO
    name = naming.split_part(name_of_path(image))[0] if image else unnamed(stack)
    if version is not None:
        opening.for_reading(name).require_version(version)
    step = undoing.undo(name, health.is_song_file, redo=redo, force=force, dry_run=dry_run)
    if step.action == history.REMOVAL and not FilePath(name).resolve().is_relative_to(step.target):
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
