"""A newly formatted disk, and the date that new files carry."""

import os
import time

from mdrdisk.basics import text
from mdrdisk.basics.errors import FormatError
from mdrdisk.floppy import directory
from mdrdisk.floppy.allocator import entry_bytes
from mdrdisk.floppy.geometry import NO_LABEL, SECTOR, Geometry, boot_sector


def stamp() -> tuple[int, int]:
    """Now, or SOURCE_DATE_EPOCH."""
    fixed = os.environ.get("SOURCE_DATE_EPOCH", "").strip()
    if not fixed:
        return directory.stamp_of(time.time())
    if (seconds := text.whole_number(fixed)) is None:
        raise FormatError("bad-epoch", file="SOURCE_DATE_EPOCH", value=fixed)
    return directory.stamp_of(seconds, utc=True)


def blank_disk(geometry: Geometry, oem: bytes = b"MSDOS5.0", label: str = "") -> bytes:
    day, moment = stamp()
    raw = directory.raw_label(label) if label.strip() else b""
    table = bytes((geometry.media, 0xFF, 0xFF)).ljust(geometry.fat_sectors * SECTOR, b"\0")
    root = entry_bytes(raw, directory.LABEL, 0, 0, (day, moment)) if raw else b""
    boot = boot_sector(geometry, oem, raw or NO_LABEL, day << 16 | moment)
    return (boot + table * geometry.fats + root).ljust(geometry.size, b"\0")
