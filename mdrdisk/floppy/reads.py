"""What one attempt got from a real floppy, and putting several such reads together."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from mdrdisk.basics import sector_filler
from mdrdisk.floppy import directory
from mdrdisk.floppy.geometry import SECTOR, Geometry, serial_of
from mdrdisk.floppy.medium import Headless
from mdrdisk.floppy.volume import Volume

Sectors = Mapping[int, bytes]
"""Good sectors, by their number on the disk from 0."""

_ZEROS = bytes(SECTOR)  # which some imaging tools leave, unmarked, for a sector that they missed
# Two reads of one floppy may disagree where a drive passed bad data, or a computer wrote to it.
_MOST_DISAGREEING, _AGREEING_FOR_EACH = 18, 3
_SAVED_AGAIN, _NEARBY = 3, 16  # so many sectors of data that differ within so many are no mishap
_DIGITS_OF_A_BYTE = 2


class Copy(NamedTuple):
    geometry: Geometry
    length: int  # in sectors, which is more than the geometry's if it has extra cylinders
    good: Sectors

    @property
    def bad(self) -> list[int]:
        return [number for number in range(self.length) if number not in self.good]

    @property
    def sectors(self) -> bytes:
        """With filler in place of the bad ones."""
        return b"".join(self.good.get(n, sector_filler.SECTOR) for n in range(self.length))

    @property
    def telling(self) -> list[int]:
        """The good sectors that hold something, apart from the boot sector and the tables."""
        first = root_sectors(self.geometry).start
        return [n for n, sector in self.good.items() if n >= first and is_telling(sector)]


def numbered(data: bytes, first: int = 0) -> dict[int, bytes]:
    """Cut bytes into whole sectors, of which the first has this number."""
    return {first + n: data[n * SECTOR : (n + 1) * SECTOR] for n in range(len(data) // SECTOR)}


def copy_of(volume: Volume) -> Copy:
    """An image as a read. What it lacks at its start or its end counts as bad."""
    medium, geometry = volume.medium, volume.geometry
    good = numbered(medium.read(0, medium.size))
    for number in (*volume.unreadable(0, medium.size), *[0] * isinstance(medium, Headless)):
        good.pop(number, None)
    return Copy(geometry, max(geometry.size // SECTOR, max(good, default=0) + 1), good)


def is_telling(sector: bytes) -> bool:
    """A sector that is one byte over and over is on every floppy."""
    return bool(sector.strip(sector[:1]))


def root_sectors(geometry: Geometry) -> range:
    return range(geometry.root_start // SECTOR, geometry.data_start // SECTOR)


class Likeness(NamedTuple):
    """How two reads compare on the sectors that are good in both."""

    agreeing: list[int]  # only those that say something about which floppy it is
    disagreeing: list[int]
    is_other: bool  # they are of two floppies, or of one whose files have changed

    @property
    def is_same(self) -> bool:
        """Neither this nor `is_other` holds for reads that have too little in common."""
        return bool(self.agreeing) and not self.is_other

    @property
    def mostly_agrees(self) -> bool:
        """This holds for an image and an edited copy of it, too."""
        return len(self.agreeing) > len(self.disagreeing)


def compare(one: Copy, other: Copy) -> Likeness:
    """Judge by the serial number, the list of files, the FAT, and how much else differs."""
    geometry = one.geometry
    if geometry.size != other.geometry.size:
        return Likeness([], [], is_other=True)
    pairs = {n: (one.good[n], other.good[n]) for n in sorted(one.good.keys() & other.good.keys())}
    disagreeing = [n for n, (a, b) in pairs.items() if a != b]
    alike = [n for n, (a, b) in pairs.items() if a == b and is_telling(a)]
    conflicts = [n for n in disagreeing if all(map(is_telling, pairs[n]))]
    in_files = [n for n in conflicts if n >= root_sectors(geometry).stop]
    spans = (
        last - first for first, last in zip(in_files, in_files[_SAVED_AGAIN - 1 :], strict=False)
    )
    serials = set(map(serial_of, pairs.get(0, ()))) - {None}
    listings = (pairs[n] for n in disagreeing if n in root_sectors(geometry))
    is_other = (
        len(serials) > 1
        or _are_other_tables(pairs[n] for n in disagreeing if 0 < n < root_sectors(geometry).start)
        or any(_files_in(a, geometry) != _files_in(b, geometry) for a, b in listings)
        or len(conflicts) > min(_MOST_DISAGREEING, len(alike) // _AGREEING_FOR_EACH)
        or any(span < _NEARBY for span in spans)
    )
    # Many floppies have the same boot sector, and those with files of one size the same tables.
    telling = [n for n in alike if n >= root_sectors(geometry).start]
    is_empty = not any(_has_files(copy) for copy in (one, other))
    return Likeness(alike if is_empty else telling, disagreeing, is_other)


def _files_in(sector: bytes, geometry: Geometry) -> list[tuple[object, ...]]:
    entries = directory.parse([(0, sector)], "", geometry.clusters).live
    own = (entry for entry in entries if not directory.is_litter(entry.name))
    return [(entry.raw, entry.cluster, entry.size, entry.stamp) for entry in own]


def _are_other_tables(pairs: Iterable[tuple[bytes, bytes]]) -> bool:
    """Whether two FATs differ by more than one of them having taken some free clusters.

    A computer does that for its own files, and a repair for bad sectors.
    """
    digits = (pair for a, b in pairs for pair in zip(a.hex(), b.hex(), strict=True))
    differing = [(a, b) for a, b in digits if a != b]
    unexplained = min(sum(pair[side] != "0" for pair in differing) for side in (0, 1))
    return unexplained > _DIGITS_OF_A_BYTE


def _has_files(copy: Copy) -> bool:
    """Whether anything but the boot sector and the tables has been read, or the list is lost."""
    return root_sectors(copy.geometry).start not in copy.good or bool(copy.telling)


def merged(copies: Sequence[Copy]) -> Copy:
    """Take each sector as most reads have it, or else as the first has it. Zeros always lose."""
    count, good = max(copy.length for copy in copies), {}
    for number in range(count):
        votes = Counter(copy.good[number] for copy in copies if number in copy.good)
        if votes:
            good[number] = max(votes, key=lambda sector: (sector != _ZEROS, votes[sector]))
    return Copy(copies[0].geometry, count, good)
