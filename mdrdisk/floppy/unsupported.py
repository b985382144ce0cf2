"""Disks and containers that we do not handle, and what to call them."""

import re
import struct

from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message

HEAD = 512  # no signature lies further in

# Greaseweazle picks its reader by the extension, so the advice has to name that too.
_CONTAINERS = (
    (rb"(TD|td)\0.[\x0a-\x15][\0-\x02\x80-\x82][\0-\x06]", "container.teledisk", ".td0"),
    (rb"\x0d[\x01-\x04].{2,400}(KryoFlux|sck=|host_date=)", "container.kryoflux", ".raw"),
    (rb"EXTENDED CPC DSK|MV - CPC", "container.edsk", ".edsk"),
    (rb"CAPS\0\0\0\x0c", "container.ipf", ".ipf"),
    (rb"A2R[23]\xff", "container.a2r", ".a2r"),
    (rb"\x0e\x0f\0[\x09-\x0b]\0[\0\x01]", "container.msa", ".msa"),
    (rb"HXCMFM\0", "container.mfm", ""),
    (rb"CQ\x14", "container.copyqm", ""),
    (rb"86BF", "container.86box", ""),
    (rb"WOZ[12]\xff", "container.woz", ""),
    (rb"[\x01-\x3f].{63}\0[\x06\x0b\x0c\x16][\x40\x80]\0.{14}\x01\0", "container.diskcopy", ""),
)
# By their size in K.
_SIZES = {
    160: "160K", 180: "180K", 320: "320K", 360: "360K", 400: "400K", 640: "640K", 800: "800K",
    810: "810K", 820: "820K", 880: "880K", 1200: "1.2M", 1232: "1.23M", 1280: "1.28M",
    1600: "1.6M", 1680: "1.68M", 1722: "1.72M", 1760: "1.76M", 2880: "2.88M",
}  # fmt: skip


class ForeignDiskError(FormatError):
    """It is a floppy, but of a size, in a container or with a file system that we do not handle."""


def container(head: bytes) -> tuple[str, str] | None:
    """The code of the container's name, and Greaseweazle's extension for it if it reads it."""
    found = (row for row in _CONTAINERS if re.match(row[0], head[:HEAD], re.DOTALL))
    return next(((code, extension) for _, code, extension in found), None)


def refuse_container(head: bytes) -> None:
    if found := container(head):
        code, extension = found
        source = "track00.0.raw" if extension == ".raw" else f"old{extension}"
        remedy = "advice.greaseweazle" if extension else "advice.save-as-raw"
        raise ForeignDiskError(
            "unsupported-container", remedy, container=Message(code), source=source
        )


def refuse_other_system(head: bytes) -> None:
    """For a disk with no FAT, whose first sectors are `head`. Some makers had their own system."""
    starts = range(0, len(head), HEAD)
    if any(head[at : at + 1].isdigit() and head.startswith(b" PianoDisc", at + 1) for at in starts):
        raise ForeignDiskError("pianodisc-disk")


def is_known_size(size: int) -> bool:
    return size % 1024 == 0 and size // 1024 in _SIZES


def disk(size: int) -> ForeignDiskError:
    name = _SIZES.get(size // 1024, f"{size // 1024}K")
    article = "an" if name.startswith("8") else "a"
    return ForeignDiskError("unsupported-size", article=article, size=name)


def declared_size(boot: bytes) -> int:
    """The size that a boot sector gives, if its figures agree with each other; else 0."""
    sector, total, per_track, heads = struct.unpack_from("<H6xH3xHH", boot.ljust(28, b"\0"), 11)
    if sector not in (256, 512, 1024) or heads not in (1, 2) or not 5 <= per_track <= 36:
        return 0
    cylinders, rest = divmod(total, per_track * heads)
    return int(total * sector) if 35 <= cylinders <= 86 and not rest else 0
