from dataclasses import dataclass

from mdrdisk.disks import edits, opening
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation


@dataclass(frozen=True)
class Rebuilt(Result):
    changes: tuple[str, ...]


@operation
def rebuild(image: Path, *, compact: bool = False, dry_run: bool = False) -> Rebuilt:
    """Make the catalogue agree with the files."""
    with opening.for_writing(name_of_path(image), dry_run=dry_run).saving() as disk:
        return Rebuilt(tuple(edits.rebuild(disk, compact=compact)))
