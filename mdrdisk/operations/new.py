import os
from dataclasses import dataclass

from mdrdisk.disks import disk_kinds, opening
from mdrdisk.operations.arguments import Path
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import purpose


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
    mine: bool = False,
    size: str | None = None,
    label: str = "",
    force: bool = False,
    dry_run: bool = False,
) -> Created:
    """Create an empty disk."""
    name = os.fspath(image)
    wanted = purpose.read(kind, mine=mine)
    instrument, model = wanted.for_new_disk(None, is_image=opening.must_be_image(name))
    shape = disk_kinds.shape(instrument, size, model)
    with opening.create(name, shape, label=label, force=force, dry_run=dry_run).saving() as disk:
        return Created(shape.name, disk.size, disk.store.free_bytes)
