"""Reading only what an earlier read of a floppy lacks."""

from collections.abc import Sequence
from typing import NamedTuple

from mdrdisk.basics.errors import FormatError, MdrError
from mdrdisk.devices.floppy_drive import Advance, FloppyDrive
from mdrdisk.floppy import reads
from mdrdisk.floppy.geometry import SECTOR
from mdrdisk.floppy.reads import Copy

_WITNESSES_AMONG_FILES = 6


class Reread(NamedTuple):
    gained: reads.Sectors
    disagreeing: list[int]


def _witnesses(old: Copy) -> list[int]:
    """The few sectors that tell this floppy from others.

    They are its boot sector, one FAT, its list of files, and the parts of its files that lie
    nearest to what is lacking.
    """
    geometry, bad = old.geometry, old.bad
    root, step = reads.root_sectors(geometry), geometry.fat_sectors
    telling = [number for number, sector in old.good.items() if reads.is_telling(sector)]
    first_table = range(geometry.reserved, geometry.reserved + step)
    table = (n + step if n in bad else n for n in first_table)
    listing = [n for n in (0, *table, *root) if n in telling or (n == root.start and n in old.good)]
    in_files = [number for number in telling if number >= root.stop]
    in_files.sort(key=lambda number: min(abs(number - each) for each in bad))
    return sorted({*listing, *in_files[:_WITNESSES_AMONG_FILES]})


def reread(drive: FloppyDrive, old: Copy, name: str, retries: int, advance: Advance) -> Reread:
    """Make sure that the floppy in the drive is the one that `old` is of, and then read the rest.

    `name` is that of the image, for errors.
    """
    witnesses, lacking = _witnesses(old), old.bad
    total = (len(witnesses) + len(lacking)) * SECTOR

    def fetch(wanted: Sequence[int], before: int) -> reads.Sectors:
        def told(done: float, of: float) -> None:
            advance((before + len(wanted) * done / of) * SECTOR, total)

        return drive.fetch(old.geometry, wanted, retries, told) if wanted else {}

    likeness = reads.compare(old, old._replace(good=fetch(witnesses, 0)))
    if likeness.is_other:
        raise FormatError("another-floppy", name=name)
    if not likeness.is_same:
        raise MdrError("floppy-not-recognised", name=name)
    return Reread(fetch(lacking, len(witnesses)), likeness.disagreeing)
