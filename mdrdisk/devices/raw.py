"""A drive's sectors as the system gives them, past its cache and whatever file system they hold."""

import errno
import io
import mmap
import os
import re
import stat
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from functools import partial
from typing import TypeVar

from mdrdisk.basics.errors import FormatError, MdrError, NotFoundError, about, from_system
from mdrdisk.floppy.geometry import GEOMETRIES

if sys.platform == "win32":
    from mdrdisk.computer import win32
else:
    import fcntl

T = TypeVar("T")

_LONGEST_REQUEST = GEOMETRIES["1440k"].cylinder_size
_SECONDS_TO_CLOSE = 2
_NO_DISK = (errno.ENXIO, errno.ENODEV, getattr(errno, "ENOMEDIUM", errno.ENODEV))
_WINDOWS_NO_DISK = (21, 1112, 1167)  # not ready, no media, and unplugged

_MAC_BLOCK_SIZE, _MAC_BLOCK_COUNT = 0x40046418, 0x40086419  # DKIOCGETBLOCKSIZE and -COUNT
_PROTECTED, _WINDOWS_PROTECTED = (errno.EROFS, errno.EPERM), 19
_WINDOWS_IN_USE = (32, 33, 108)  # a sharing violation, a lock violation, and a locked drive


class HungError(MdrError):
    """A drive has not answered in time. It may still be working on the request."""


def patiently(request: Callable[[], T], seconds: float) -> T:
    """Make a request of a drive from another thread, since a driver that hangs never returns."""
    answer: Future[T] = Future()

    def ask() -> None:
        try:
            answer.set_result(request())
        except BaseException as error:
            answer.set_exception(error)

    thread = threading.Thread(target=ask, daemon=True)
    thread.start()
    thread.join(seconds)
    if not answer.done():
        raise HungError("drive-hangs", seconds=seconds)
    return answer.result()


class Drive:
    """Its methods ask the system at once, and raise the system's errors."""

    def __init__(self, file: io.FileIO) -> None:
        self._file = file
        self._buffer = mmap.mmap(-1, _LONGEST_REQUEST)  # aligned, as unbuffered requests need

    def size(self) -> int:
        """Zero where the system does not say."""
        with suppress(OSError):
            return self._file.seek(0, os.SEEK_END)
        return 0

    def whole_size(self) -> int:
        """As `size`, but it also asks Windows and macOS, which each need a request of their own."""
        with suppress(OSError):
            if sys.platform == "win32":
                return win32.drive_size(self._file.fileno())
            if sys.platform == "darwin":
                count = fcntl.ioctl(self._file, _MAC_BLOCK_COUNT, bytes(8))
                each = fcntl.ioctl(self._file, _MAC_BLOCK_SIZE, bytes(4))
                return int.from_bytes(count, sys.byteorder) * int.from_bytes(each, sys.byteorder)
        return self.size()

    def lock(self) -> None:
        """On Windows. Elsewhere, opening the drive for writing has done so."""
        if sys.platform == "win32":
            win32.lock_volume(self._file.fileno())

    def write(self, offset: int, data: bytes) -> int:
        self._file.seek(offset)
        with memoryview(self._buffer)[: len(data)] as space:
            space[:] = data
            if sys.platform == "win32":
                return win32.write_from(self._file.fileno(), space)
            return self._file.write(space) or 0

    def flush(self) -> None:
        os.fsync(self._file.fileno())

    def read(self, offset: int, length: int) -> bytes:
        self._file.seek(offset)
        with memoryview(self._buffer)[:length] as space:
            if sys.platform == "win32":
                count = win32.read_into(self._file.fileno(), space)
            else:
                count = self._file.readinto(space) or 0
            return bytes(space[:count])


def is_empty_drive(error: OSError) -> bool:
    return error.errno in _NO_DISK or getattr(error, "winerror", 0) in _WINDOWS_NO_DISK


def is_protected(error: OSError) -> bool:
    """For an error in writing. Linux says 'not permitted' of a drive that it has made read-only."""
    return error.errno in _PROTECTED or getattr(error, "winerror", 0) == _WINDOWS_PROTECTED


def device_path(name: str, platform: str = sys.platform) -> str:
    letter = re.fullmatch(r"([A-Za-z]):[\\/]?", name)
    if platform == "darwin":  # its other name for a drive goes through the cache
        return re.sub("^/dev/disk", "/dev/rdisk", name)
    return f"\\\\.\\{letter[1].upper()}:" if letter and platform == "win32" else name


def is_windows_device(name: str) -> bool:
    """Told by the name alone. Asking Windows about it would need a file system on the disk."""
    return device_path(name).startswith("\\\\.\\")


def _mode_of(path: str) -> int:
    return stat.S_IFCHR if is_windows_device(path) else os.stat(path).st_mode


def is_device(path: str) -> bool:
    """Linux's drives are block devices. Its character devices are terminals and the like."""
    mode = _mode_of(path)
    return stat.S_ISBLK(mode) if sys.platform == "linux" else stat.S_ISCHR(mode)


def _past_cache(path: str) -> int:
    """Through the cache, one bad sector would spoil its seven neighbours."""
    return getattr(os, "O_DIRECT", 0) if stat.S_ISBLK(_mode_of(path)) else 0


def _open(path: str) -> io.FileIO:
    mode = _mode_of(path)
    if not (stat.S_ISBLK(mode) or stat.S_ISCHR(mode) or stat.S_ISREG(mode)):
        raise FormatError("not-a-drive")
    if sys.platform == "win32":
        return io.FileIO(win32.open_to_read(path), "r")
    return io.FileIO(os.open(path, os.O_RDONLY | _past_cache(path)), "r")


def _open_to_write(path: str) -> io.FileIO:
    """Linux opens it exclusively only if it is not mounted, and then does not mount it."""
    if sys.platform == "win32":
        return io.FileIO(win32.open_volume_to_write(path), "r+")
    return io.FileIO(os.open(path, os.O_RDWR | os.O_EXCL | _past_cache(path)), "r+")


@contextmanager
def opened(name: str, seconds: float, *, to_write: bool = False) -> Iterator[Drive]:
    """Open a drive, and wait at most so many seconds for that."""
    with about(name):
        try:
            file = patiently(
                partial(_open_to_write if to_write else _open, device_path(name)), seconds
            )
        except OSError as error:
            raise _not_opened(name, error) from error
        try:
            yield Drive(file)
        finally:
            with suppress(OSError, HungError):  # closing waits for any request that hangs
                patiently(file.close, _SECONDS_TO_CLOSE)


def _not_opened(name: str, error: OSError) -> MdrError:
    if is_empty_drive(error):
        return NotFoundError("drive-empty")
    if isinstance(error, FileNotFoundError) and is_windows_device(name):
        return NotFoundError("no-such-drive")
    if error.errno == errno.EROFS or getattr(error, "winerror", 0) == _WINDOWS_PROTECTED:
        return MdrError("floppy-protected")
    if error.errno == errno.EBUSY or getattr(error, "winerror", 0) in _WINDOWS_IN_USE:
        return MdrError("floppy-in-use")
    if isinstance(error, PermissionError):
        remedy = "advice.administrator" if sys.platform == "win32" else "advice.sudo"
        return MdrError("drive-forbidden", remedy)
    return from_system(error, name)
