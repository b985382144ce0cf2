"""A newly formatted disk, and the date that new files carry."""

import os
import time

from mdrdisk import text
from mdrdisk.errors import FormatError
from mdrdisk.floppy import directory
from mdrdisk.floppy.allocator import entry_bytes
from mdrdisk.floppy.geometry import NO_LABEL, SECTOR, Geometry, boot_sector

_EARLIEST, _LATEST = 315_532_800, 4_354_819_199  # 1980 to 2107, all that FAT can say


def stamp_of(seconds: float, *, utc: bool = False) -> tuple[int, int]:
    """A directory entry's date and time."""
    margin = 0 if utc else 86_400  # room for any time zone
    seconds = min(max(seconds, _EARLIEST + margin), _LATEST - margin)
    then = time.gmtime(seconds) if utc else time.localtime(seconds)
    day = then.tm_year - 1980 << 9 | then.tm_mon << 5 | then.tm_mday
    return day, then.tm_hour << 11 | then.tm_min << 5 | then.tm_sec // 2


def stamp() -> tuple[int, int]:
    """Now, or SOURCE_DATE_EPOCH."""
    fixed = os.environ.get("SOURCE_DATE_EPOCH", "").strip()
    if not fixed:
        return stamp_of(time.time())
    if (seconds := text.whole_number(fixed)) is None:
        raise FormatError(f"'{fixed}' is not a number of seconds", file="SOURCE_DATE_EPOCH")
    return stamp_of(seconds, utc=True)


def blank_disk(geometry: Geometry, oem: bytes = b"MSDOS5.0", label: str = "") -> bytes:
    day, moment = stamp()
    raw = directory.raw_label(label) if label.strip() else b""
    table = bytes((geometry.media, 0xFF, 0xFF)).ljust(geometry.fat_sectors * SECTOR, b"\0")
    root = entry_bytes(raw, directory.LABEL, 0, 0, (day, moment)) if raw else b""
    boot = boot_sector(geometry, oem, raw or NO_LABEL, day << 16 | moment)
    return (boot + table * geometry.fats + root).ljust(geometry.size, b"\0")
