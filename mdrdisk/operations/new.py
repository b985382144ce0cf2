from dataclasses import dataclass

from mdrdisk.disks import opening
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.pipeline import options, settling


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
    name = name_of_path(image)
    asked = options.read(kind=kind, mine=mine, size=size)
    request = settling.for_new_disk(asked, None, is_image=opening.must_be_image(name))
    with opening.create(name, request, label=label, force=force, dry_run=dry_run).saving() as disk:
        return Created(request.instrument, disk.size, disk.store.free_bytes)
