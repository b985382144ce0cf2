import os
from dataclasses import dataclass

from mdrdisk.disks import disk_kinds, opening
from mdrdisk.operations.arguments import Path
from mdrdisk.operations.result import Result, operation


@dataclass(frozen=True)
class Created(Result):
    instrument: str
    size: str
    free_bytes: int


@operation
def new(
    image: Path,
    kind: str | None = None,
    *,
    size: str | None = None,
    label: str = "",
    force: bool = False,
    dry_run: bool = False,
) -> Created:
    """Create an empty disk."""
    instrument = disk_kinds.named(kind)
    shape = disk_kinds.shape(instrument, size)
    with opening.create(
        os.fspath(image), shape, label=label, force=force, dry_run=dry_run
    ).saving() as disk:
        return Created(instrument.name, disk.size, disk.volume.free_bytes)
