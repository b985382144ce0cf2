"""The two disk sizes, their boot sector, and how to tell them apart without one."""

import re
import struct
from dataclasses import dataclass, replace
from functools import cached_property

from mdrdisk.basics.errors import FormatError
from mdrdisk.floppy import directory, unsupported

SECTOR = 512
CYLINDERS = 80
MOST_CYLINDERS = 84
HEAD_BYTES = 34 * SECTOR  # covers both tables and the root directory of either size
NO_LABEL = b"NO NAME    "
OEM = slice(3, 11)

_PARAMETERS = struct.Struct("<HBHBHHBH")
_PARAMETERS_AT = 11
_DIRTY_AT, _EXTENDED_AT, _SERIAL, _LABEL = 37, 38, slice(39, 43), slice(43, 54)
_JUMP, _SIGNATURE = b"\xeb\x3c\x90", b"\x55\xaa"
_USUAL_NAME = re.compile(rb"[!-\xff][ -\xff]{10}")
_BOOT_CODE = b"\xcd\x18\xeb\xfe"  # hand back to the BIOS, so a PC started from it moves on


@dataclass(frozen=True)
class Geometry:
    name: str
    sectors_per_track: int
    sectors_per_cluster: int
    fat_sectors: int
    root_entries: int
    media: int
    reserved: int = 1
    fats: int = 2

    @cached_property
    def size(self) -> int:
        return CYLINDERS * self.cylinder_size

    @property
    def cylinder_size(self) -> int:
        return 2 * self.sectors_per_track * SECTOR

    @cached_property
    def cluster_size(self) -> int:
        return self.sectors_per_cluster * SECTOR

    @cached_property
    def root_start(self) -> int:
        return self.fat_start(self.fats)

    @cached_property
    def data_start(self) -> int:
        return self.root_start + -(-self.root_entries * directory.ENTRY // SECTOR) * SECTOR

    @cached_property
    def clusters(self) -> int:
        return (self.size - self.data_start) // self.cluster_size

    @cached_property
    def cluster_range(self) -> range:
        return range(2, self.clusters + 2)

    def fat_start(self, copy: int) -> int:
        return (self.reserved + copy * self.fat_sectors) * SECTOR

    def offset(self, cluster: int) -> int:
        return self.data_start + (cluster - 2) * self.cluster_size

    def cluster_of(self, sector: int) -> int:
        return (sector * SECTOR - self.data_start) // self.cluster_size + 2

    def clusters_for(self, size: int) -> int:
        return -(-size // self.cluster_size)

    @cached_property
    def parameters(self) -> bytes:
        """The boot sector's description of this layout."""
        return _PARAMETERS.pack(
            SECTOR,
            self.sectors_per_cluster,
            self.reserved,
            self.fats,
            self.root_entries,
            self.size // SECTOR,
            self.media,
            self.fat_sectors,
        )


GEOMETRIES = {
    "720k": Geometry("720k", 9, 2, 3, 112, 0xF9),
    "1440k": Geometry("1440k", 18, 1, 9, 224, 0xF0),
}


def boot_sector(
    geometry: Geometry, oem: bytes = b"MSDOS5.0", label: bytes = NO_LABEL, serial: int = 0
) -> bytes:
    """A plain DOS boot sector."""
    rest = struct.pack("<HHIIBBBI", geometry.sectors_per_track, 2, 0, 0, 0, 0, 0x29, serial)
    start = _JUMP + oem + geometry.parameters + rest + label + b"FAT12   " + _BOOT_CODE
    return start.ljust(SECTOR - 2, b"\0") + _SIGNATURE


def boot_fault(boot: bytes, geometry: Geometry) -> str:
    """The code for why a PC would refuse this boot sector; empty if it would not."""
    if len(set(boot)) <= 1:
        return "boot-sector.blank"
    if not boot.startswith(geometry.parameters, _PARAMETERS_AT):
        return "boot-sector.other-disk"
    if struct.unpack_from("<HH", boot, 24) != (geometry.sectors_per_track, 2):
        return "boot-sector.wrong-tracks"
    if boot[0] not in (0xEB, 0xE9) or not boot.endswith(_SIGNATURE):
        return "boot-sector.no-marks"
    return ""


def serial_of(boot: bytes) -> bytes | None:
    """The number that a PC gives each floppy that it formats. An instrument may give none."""
    return boot[_SERIAL] if boot[_EXTENDED_AT] == 0x29 and any(boot[_SERIAL]) else None


def with_label(boot: bytes, geometry: Geometry, label: bytes) -> bytes:
    """A PC's boot sector has a copy of the label. An instrument's own stays as it is."""
    if boot_fault(boot, geometry) or boot[_EXTENDED_AT] != 0x29:
        return boot
    return boot[: _LABEL.start] + label + boot[_LABEL.stop :]


def mended_boot(boot: bytes, geometry: Geometry, label: bytes) -> bytes:
    """A boot sector that a PC accepts, keeping what is sound in the old one."""
    if boot_fault(boot, geometry) or boot[_EXTENDED_AT] != 0x29:
        oem = boot[OEM]
        named = oem.rstrip().replace(b".", b"").isalnum()
        return boot_sector(geometry, oem, label) if named else boot_sector(geometry, label=label)
    mended = bytearray(boot)
    mended[_DIRTY_AT] &= ~1
    mended[_LABEL] = label
    return bytes(mended)


def detect(head: bytes, size: int, *, by_size_alone: bool = False) -> Geometry:
    """Weigh the boot sector, the tables, the root directory and the size. Any may be wrong."""
    head = head.ljust(HEAD_BYTES, b"\0")
    declared = _declared(head)
    if declared and declared.size == size and _tables(head, declared) == declared.fats:
        return declared
    candidates = [*([declared] if declared else []), *GEOMETRIES.values()]
    best = max(candidates, key=lambda g: _evidence(head, g, declared) + _size_points(size, g))
    if not by_size_alone:
        require_no_other_system(head)
    if not declared:
        _refuse_other_sizes(head, size, best)
    if by_size_alone and not _evidence(head, best, declared):
        return GEOMETRIES["720k" if size <= MOST_CYLINDERS * 18 * SECTOR else "1440k"]
    if size < best.root_start + directory.ENTRY or not _evidence(head, best, declared):
        raise FormatError("not-an-image")
    return best


def has_table(head: bytes) -> bool:
    return any(_tables(head, geometry) for geometry in GEOMETRIES.values())


def require_no_other_system(head: bytes) -> None:
    """On a disk that has a FAT, another system's mark is only a leftover, or part of a file."""
    if not has_table(head):
        unsupported.refuse_other_system(head)


def _refuse_other_sizes(head: bytes, size: int, best: Geometry) -> None:
    """Other disks share our media bytes and tables, so those alone prove nothing."""
    sector, _, _, _, _, total, _, _ = _PARAMETERS.unpack_from(head, _PARAMETERS_AT)
    if size and sector == SECTOR and total * SECTOR == size != best.size:
        raise unsupported.disk(size)
    stated = unsupported.declared_size(head)
    if stated not in (0, *(usual.size for usual in GEOMETRIES.values())) and size != best.size:
        raise unsupported.disk(stated)
    is_cut_off = size < best.size and _tables(head, best) == best.fats
    if unsupported.is_known_size(size) and not is_cut_off:
        raise unsupported.disk(size)


def lacks_first_sector(head: bytes) -> bool:
    """Whether the tables and the directory all lie one sector too early."""
    if _declared(head.ljust(SECTOR, b"\0")):
        return False

    def evidence(sectors: bytes) -> int:
        padded = sectors.ljust(HEAD_BYTES, b"\0")
        return max(_evidence(padded, geometry, None) for geometry in GEOMETRIES.values())

    # A plausible directory alone is not enough: a sector early, it is still one.
    shifted = bytes(SECTOR) + head
    has_tables = any(_tables(shifted, each) == each.fats for each in GEOMETRIES.values())
    return has_tables or evidence(shifted) > max(4, evidence(head))


def _declared(head: bytes) -> Geometry | None:
    """The layout that the boot sector gives, if it is possible on one of our two sizes."""
    sector, cluster, reserved, fats, root, total, media, fat = _PARAMETERS.unpack_from(
        head, _PARAMETERS_AT
    )
    for usual in GEOMETRIES.values():
        if head.startswith(usual.parameters, _PARAMETERS_AT):
            return usual
        if (sector, total * SECTOR) != (SECTOR, usual.size) or cluster not in (1, 2, 4, 8, 16):
            continue
        if 0 < reserved < 9 and fats in (1, 2) and 0 < root <= 512 and root % 16 == 0:
            found = replace(
                usual,
                sectors_per_cluster=cluster,
                fat_sectors=fat,
                root_entries=root,
                media=media,
                reserved=reserved,
                fats=fats,
            )
            if media in (0xF0, *range(0xF8, 0x100)) and (found.clusters + 2) * 1.5 <= fat * SECTOR:
                return found if fat <= 12 else None
    return None


def _tables(head: bytes, geometry: Geometry) -> int:
    start = bytes((geometry.media, 0xFF, 0xFF))
    return sum(head.startswith(start, geometry.fat_start(n)) for n in range(geometry.fats))


def _evidence(head: bytes, geometry: Geometry, declared: Geometry | None) -> int:
    root = head[geometry.root_start : geometry.root_start + 2 * SECTOR]
    listing = directory.parse([(0, root)], "", geometry.clusters)
    files = [e for e in listing.live if e.cluster in geometry.cluster_range and e.size < 1 << 21]
    usual = [entry for entry in files if entry.size and _USUAL_NAME.fullmatch(entry.raw)]
    points = 2 * _tables(head, geometry)
    if len(usual) > len(listing.junk):
        points += 4
    return points + 3 if geometry == declared else points


def _size_points(size: int, geometry: Geometry) -> float:
    if size > MOST_CYLINDERS * geometry.cylinder_size:
        return -1
    return 1.5 if size >= geometry.size else 0
