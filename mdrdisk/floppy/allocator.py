"""pyfatfs, the one module that touches it: allocation, the FAT's bytes and new entries.

pyfatfs sees a scratch volume with a standard boot sector, the real FAT and an empty root.
It would refuse an instrument's boot sector, and in rewriting a real directory it would drop
the deleted entries that `recover` needs.
"""

from collections.abc import Iterable
from io import BytesIO

from pyfatfs.EightDotThree import EightDotThree
from pyfatfs.FATDirectoryEntry import FATDirectoryEntry
from pyfatfs.PyFat import PyFat

from mdrdisk.floppy.geometry import SECTOR, Geometry, boot_sector
from mdrdisk.floppy.volume import BAD, FREE, unpack_table


class _ScratchFat(PyFat):  # type: ignore[misc]
    def _parse_fat(self) -> None:
        """The table is handed over ready, since parsing it takes longer than a whole edit."""
        self.bytes_per_cluster = self.bpb_header["BPB_SecPerClus"] * SECTOR

    def __del__(self) -> None:
        """pyfatfs flushes when it is collected, and fails loudly if its file went first."""


class Allocator:
    def __init__(self, geometry: Geometry, table: bytes) -> None:
        self._geometry = geometry
        self._original = table
        boot = boot_sector(geometry).ljust(geometry.reserved * SECTOR, b"\0")
        self._scratch = BytesIO(boot.ljust(geometry.data_start, b"\0"))
        self._fat = _ScratchFat()
        self._fat.set_fp(self._scratch)
        self._fat.root_dir = None  # unused, and its cycle would keep every allocator in memory
        self.restore(unpack_table(table))

    @property
    def table(self) -> list[int]:
        table: list[int] = self._fat.fat
        return table

    def restore(self, table: Iterable[int]) -> None:
        # pyfatfs would allocate in the table's slack, past the end of the disk, so that is cut
        # off. It also needs one entry after the last that it takes.
        self._fat.fat = [*list(table)[: self._geometry.clusters + 2], BAD]

    def allocate(self, count: int, start: int, avoid: Iterable[int]) -> list[int]:
        """Chain the first `count` free clusters from `start`. The caller has checked for room."""
        fenced = [cluster for cluster in avoid if self.table[cluster] == FREE]
        for cluster in fenced:
            self.table[cluster] = BAD
        self._fat.first_free_cluster = start
        clusters: list[int] = self._fat.allocate_bytes(count * self._geometry.cluster_size)
        for cluster in fenced:
            self.table[cluster] = FREE
        return clusters

    def free(self, start: int) -> None:
        self._fat.free_cluster_chain(start)

    def table_bytes(self) -> bytes:
        """One copy of the FAT. The slack after its last entry is as it was."""
        self._fat.flush_fat()
        start, bits = self._geometry.fat_start(0), 12 * (self._geometry.clusters + 2)
        size = len(self._original)
        new = int.from_bytes(self._scratch.getvalue()[start : start + size], "little")
        old = int.from_bytes(self._original, "little")
        return (old >> bits << bits | new & (1 << bits) - 1).to_bytes(size, "little")


def entry_bytes(
    raw: bytes, attributes: int, cluster: int, size: int, stamp: tuple[int, int]
) -> bytes:
    name = EightDotThree()
    name.set_byte_name(raw)
    day, time = stamp
    return bytes(
        FATDirectoryEntry(
            DIR_Name=name,
            DIR_Attr=attributes,
            DIR_NTRes=0,
            DIR_CrtTimeTenth=0,
            DIR_CrtTime=time,
            DIR_CrtDate=day,
            DIR_LstAccessDate=day,
            DIR_FstClusHI=0,
            DIR_WrtTime=time,
            DIR_WrtDate=day,
            DIR_FstClusLO=cluster,
            DIR_FileSize=size,
        )
    )
