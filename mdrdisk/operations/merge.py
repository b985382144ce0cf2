"""One image from several reads of one floppy."""

from collections.abc import Iterable
from itertools import combinations

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, MdrError, UsageError, about
from mdrdisk.changes import outputs
from mdrdisk.disks import check, weak_reads
from mdrdisk.floppy import containers, reads
from mdrdisk.floppy.reads import Copy
from mdrdisk.operations.arguments import Path, name_of_path, names
from mdrdisk.operations.copies import Copied, copied
from mdrdisk.operations.result import operation
from mdrdisk.sources import naming


@operation
def merge(
    images: Iterable[Path], output: Path, *, force: bool = False, dry_run: bool = False
) -> Copied:
    """Make one image from several reads of one floppy, with every sector that any of them has."""
    copies = {name: _read(name) for name in naming.expand(names(images))}
    out = name_of_path(output)
    if len(copies) < 2:
        raise UsageError("expected-two-reads")
    disagreeing = _require_one_floppy(copies)
    whole = reads.merged(list(copies.values()))
    with about(out):
        image = containers.wrap(whole.sectors, whole.geometry, text.split_name(out)[1], whole.bad)
    outputs.write_file(out, image, "merge", force=force, dry_run=dry_run)
    return copied(out, whole, next(iter(copies.values())), disagreeing)


def _read(name: str) -> Copy:
    volume = weak_reads.volume_of(name)
    report.extend(note.about(name) for note in check.stray_sectors(volume))
    return reads.copy_of(volume)


def _require_one_floppy(copies: dict[str, Copy]) -> list[int]:
    """Return the sectors on which the reads disagree.

    No two may be of different floppies, and each must be tied to the first by sectors that they
    share, if only through a third.
    """
    disagreeing: list[int] = []
    tied = {name: {name} for name in copies}
    for one, other in combinations(copies, 2):
        likeness = reads.compare(copies[one], copies[other])
        if likeness.is_other:
            raise FormatError("reads-of-two-floppies", file=other, name=one)
        if likeness.is_same:
            both = tied[one] | tied[other]
            tied |= dict.fromkeys(both, both)
        disagreeing += likeness.disagreeing
    first = next(iter(copies))
    for stranger in (name for name in copies if name not in tied[first]):
        raise MdrError("reads-share-nothing", file=stranger, name=first)
    return disagreeing
