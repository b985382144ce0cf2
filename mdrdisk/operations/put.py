from collections.abc import Iterable

from mdrdisk.basics.errors import UsageError
from mdrdisk.disks import opening
from mdrdisk.operations.arguments import Path, name_of_path, names
from mdrdisk.operations.pack import Packed, packed
from mdrdisk.operations.result import operation
from mdrdisk.pipeline import options
from mdrdisk.sources import naming
from mdrdisk.sticks import layout_choice, putting


@operation
def put(
    images: Path | Iterable[Path],
    output: Path,
    *,
    kind: str | None = None,
    mine: bool = False,
    emulator: str | None = None,
    hfe: bool = False,
    only_fat: bool = False,
    dry_run: bool = False,
) -> Packed:
    """Put whole disks on a stick, as they are. Disks with files on them are never replaced."""
    asked = options.read(kind=kind, mine=mine)
    disks = [opening.for_reading(name) for name in naming.expand(names(images))]
    if not disks:
        raise UsageError("expected-only-image")
    layout = layout_choice.choose(name_of_path(output), emulator, hfe, type(disks[0].instrument))
    return packed(putting.put(disks, layout, asked, dry_run=dry_run, only_fat=only_fat), layout)
