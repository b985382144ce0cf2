"""Each sector of a disk as one letter, for a face to draw."""

from typing import NamedTuple

from mdrdisk.floppy.geometry import SECTOR
from mdrdisk.floppy.volume import FREE, Volume

_UNUSED, _USED, _BAD = ".", "o", "X"


class SectorMarks(NamedTuple):
    marks: str  # "." for a good sector that is not in use, "o" for one that is, "X" for a bad one
    per_track: int

    @property
    def bad(self) -> int:
        return self.marks.count(_BAD)


def of(volume: Volume) -> SectorMarks:
    geometry, table = volume.geometry, volume.table
    marks = [_USED] * (geometry.data_start // SECTOR)
    for cluster in geometry.cluster_range:
        marks += (_UNUSED if table[cluster] == FREE else _USED) * geometry.sectors_per_cluster
    marks += _UNUSED * (geometry.size // SECTOR - len(marks))
    for sector in volume.unreadable(0, geometry.size):
        marks[sector] = _BAD
    return SectorMarks("".join(marks), geometry.sectors_per_track)
