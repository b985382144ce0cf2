from dataclasses import dataclass

from mdrdisk.disks import edits, opening
from mdrdisk.disks.selection import Selector
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation


@dataclass(frozen=True)
class Removed(Result):
    removed: tuple[str, ...]


@operation
def rm(
    image: Path,
    *songs: Selector,
    force: bool = False,
    version: str | None = None,
    dry_run: bool = False,
) -> Removed:
    """Remove songs or other files."""
    with opening.for_writing(
        name_of_path(image), version=version, dry_run=dry_run
    ).saving() as disk:
        return Removed(tuple(edits.remove(disk, songs, force=force)))
