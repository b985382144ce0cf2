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
from typing import TypeVar

from mdrdisk.basics import limits
from mdrdisk.basics.errors import FormatError, MdrError, NotFoundError, about, from_system
from mdrdisk.floppy.geometry import GEOMETRIES

if sys.platform == "win32":
    from mdrdisk.computer import win32

T = TypeVar("T")

_LONGEST_REQUEST = GEOMETRIES["1440k"].cylinder_size
_SECONDS_TO_CLOSE = 2
_NO_DISK = (errno.ENXIO, errno.ENODEV, getattr(errno, "ENOMEDIUM", errno.ENODEV))
_WINDOWS_NO_DISK = (21, 1112, 1167)  # not ready, no media, and unplugged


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
            file = patiently(lambda: _open(device_path(name)), limits.READ_SECONDS)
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
    if isinstance(error, PermissionError):
        remedy = "advice.administrator" if sys.platform == "win32" else "advice.sudo"
        return MdrError("drive-forbidden", remedy)
    return from_system(error, name)
