"""Reading a floppy in a drive, sector by sector. A device is never opened for writing."""

import errno
import io
import mmap
import os
import re
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from mdrdisk.basics import sector_filler
from mdrdisk.basics.errors import FormatError, MdrError, NotFoundError, about
from mdrdisk.floppy.geometry import GEOMETRIES, MOST_CYLINDERS, SECTOR, Geometry

if sys.platform == "win32":
    from mdrdisk.computer import win32

_SMALL, _LARGE = GEOMETRIES["720k"], GEOMETRIES["1440k"]
_MOST = MOST_CYLINDERS * _LARGE.cylinder_size
_NO_DISK = (errno.ENXIO, errno.ENODEV, getattr(errno, "ENOMEDIUM", errno.ENODEV))
_WINDOWS_NO_DISK = (21, 1112, 1167)  # not ready, no media, and unplugged


class Copy(NamedTuple):
    geometry: Geometry
    sectors: bytes  # with filler in place of the bad ones
    bad: list[int]


class Drive:
    def __init__(self, file: io.FileIO) -> None:
        self._file = file
        self._buffer = mmap.mmap(-1, _LARGE.cylinder_size)  # aligned, as unbuffered reads need

    def size(self) -> int:
        """Zero where the system does not say."""
        with suppress(OSError):
            return self._file.seek(0, os.SEEK_END)
        return 0

    def read(self, offset: int, length: int) -> bytes:
        self._file.seek(offset)
        with memoryview(self._buffer)[:length] as space:
            if sys.platform == "win32":
                count = win32.read_into(self._file.fileno(), space)
            else:
                count = self._file.readinto(space) or 0
            return bytes(space[:count])


def _is_empty_drive(error: OSError) -> bool:
    return error.errno in _NO_DISK or getattr(error, "winerror", 0) in _WINDOWS_NO_DISK


def device_path(name: str, platform: str = sys.platform) -> str:
    letter = re.fullmatch(r"([A-Za-z]):[\\/]?", name)
    return f"\\\\.\\{letter[1].upper()}:" if letter and platform == "win32" else name


def is_windows_device(name: str) -> bool:
    """Told by the name alone. Asking Windows about it would need a file system on the disk."""
    return device_path(name).startswith("\\\\.\\")


def _open(path: str) -> io.FileIO:
    mode = stat.S_IFCHR if is_windows_device(path) else os.stat(path).st_mode
    if not (stat.S_ISBLK(mode) or stat.S_ISCHR(mode) or stat.S_ISREG(mode)):
        raise FormatError("not-a-drive")
    if sys.platform == "win32":
        return io.FileIO(win32.open_to_read(path), "r")
    # Through the cache, one bad sector would spoil its seven neighbours.
    direct = getattr(os, "O_DIRECT", 0) if stat.S_ISBLK(mode) else 0
    return io.FileIO(os.open(path, os.O_RDONLY | direct), "r")


@contextmanager
def opened(name: str) -> Iterator[Drive]:
    with about(name):
        try:
            file = _open(device_path(name))
        except OSError as error:
            if _is_empty_drive(error):
                raise NotFoundError("drive-empty") from error
            if isinstance(error, FileNotFoundError) and is_windows_device(name):
                raise NotFoundError("no-such-drive") from error
            if not isinstance(error, PermissionError):
                raise
            if sys.platform == "win32":
                remedy = "advice.administrator"
            else:
                remedy = "advice.sudo"
            raise MdrError("drive-forbidden", remedy) from error
        with file:
            yield Drive(file)


def _attempt(drive: Drive, offset: int, length: int) -> bytes | None:
    try:
        data = drive.read(offset, length)
    except OSError as error:
        if _is_empty_drive(error):
            raise NotFoundError("drive-empty") from error
        return None
    return data if len(data) == length else None


def _reads_within(drive: Drive, start: int, end: int) -> bool:
    """Tries a few sectors, spread out, since any one may be bad."""
    step = max((end - start) // SECTOR // 8, 1) * SECTOR
    return any(_attempt(drive, offset, SECTOR) for offset in range(start, end, step))


def _shape(drive: Drive, wanted: str | None) -> tuple[Geometry, int]:
    """The geometry, and how many bytes to read."""
    size = drive.size()
    if size > _MOST or (not size and _attempt(drive, _MOST, SECTOR)):
        code = "larger-than-a-floppy.size" if size else "larger-than-a-floppy"
        raise FormatError(code, size=size)
    if not _reads_within(drive, 0, size or _SMALL.size):
        if not size:
            raise NotFoundError("drive-empty-or-unreadable", "advice.no-720k")
        raise FormatError("disk-unreadable", "advice.no-720k")
    end_of_small = MOST_CYLINDERS * _SMALL.cylinder_size
    is_large = size > end_of_small if size else _reads_within(drive, end_of_small, _LARGE.size)
    found = _LARGE if is_large else _SMALL
    if wanted in (None, found.name):
        return found, max(found.size, size + -size % SECTOR)
    if found is _SMALL:
        raise FormatError("disk-is-720k")
    if _reads_within(drive, _SMALL.size, size or _LARGE.size):
        raise FormatError("disk-is-1440k")
    return _SMALL, _SMALL.size


def copy(
    drive: Drive, size: str | None, retries: int, progress: Callable[[float, float], object]
) -> Copy:
    """A track at a time; a track that fails is read again one sector at a time."""
    geometry, length = _shape(drive, size)
    track, data, bad = geometry.cylinder_size // 2, bytearray(), []
    while (start := len(data)) < length:
        end = min(start + track, length)
        data += _attempt(drive, start, end - start) or b""
        for offset in range(len(data), end, SECTOR):
            attempts = (_attempt(drive, offset, SECTOR) for _ in range(1 + retries))
            sector = next(filter(None, attempts), None)
            data += sector or sector_filler.SECTOR
            if sector is None:
                bad.append(offset // SECTOR)
        progress(len(data), length)
    return Copy(geometry, bytes(data), bad)
