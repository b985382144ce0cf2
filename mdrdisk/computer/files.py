"""Reading files on the computer, within the size limits."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from mdrdisk.basics import limits
from mdrdisk.basics.errors import FormatError, about
from mdrdisk.basics.messages import Message
from mdrdisk.computer import held_files


class Window:
    """Part of an open file, read as it is sliced. A slow stick then gives up only what is used."""

    def __init__(self, file: IO[bytes], start: int, size: int) -> None:
        self._file, self._start, self._size = file, start, size

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, span: slice) -> bytes:
        start, end, _ = span.indices(self._size)
        self._file.seek(self._start + start)
        return self._file.read(max(0, end - start))

    def pieces(self) -> Iterator[bytes]:
        return (self[at : at + limits.MIB] for at in range(0, self._size, limits.MIB))

    def part(self, start: int, size: int) -> "Window":
        return type(self)(self._file, self._start + start, max(0, min(size, self._size - start)))


class _FileWindow(Window):
    """Most of a search's time goes on small reads, and this halves its calls to the system."""

    def __getitem__(self, span: slice) -> bytes:
        start, end, _ = span.indices(self._size)
        if sys.platform != "win32" and end > start:
            data = os.pread(self._file.fileno(), end - start, self._start + start)
            if len(data) == end - start:  # or else a buffered read tries again for the rest
                return data
        return super().__getitem__(span)


@contextmanager
def window(path: str | Path) -> Iterator[Window]:
    with about(path):
        status = os.stat(path)
        if stat.S_ISDIR(status.st_mode):
            raise FormatError("folder-for-file")
        if not stat.S_ISREG(status.st_mode):
            raise FormatError("not-an-ordinary-file")
        with held_files.open_to_read(path) as file:
            yield _FileWindow(file, 0, status.st_size)


def require_size(size: int, limit: int = limits.FILE_BYTES, code: str = "too-large") -> None:
    if size <= limit:
        return
    if size < limit + limits.MIB // 10:  # rounded, the two would look the same
        amount = Message("amount.bytes", count=size)
        most = Message("amount.exact-limit", mebibytes=limit // limits.MIB, count=limit)
    else:
        amount = Message("amount.mebibytes", count=size / limits.MIB)
        most = Message("amount.limit", mebibytes=limit // limits.MIB)
    raise FormatError(code, amount=amount, most=most)


def read_file(path: str | Path, limit: int = limits.FILE_BYTES) -> bytes:
    with window(path) as file:
        require_size(len(file), limit)
        return file[:]


def scan(folder: str | Path) -> list[os.DirEntry[str]]:
    """An empty drive has no '.' or '..', and Windows answers a search of it with 'not found'."""
    try:
        with os.scandir(folder) as entries:
            return list(entries)
    except FileNotFoundError:
        if os.path.isdir(folder):
            return []
        raise


def names_in(folder: str | Path) -> list[str]:
    """What is no folder, or cannot be read, has none."""
    with suppress(OSError, ValueError):
        return os.listdir(folder)
    return []


def is_link(entry: os.DirEntry[str]) -> bool:
    """Windows has junctions too, which are not symbolic links to Python."""
    if sys.platform == "win32":
        return entry.stat(follow_symlinks=False).st_reparse_tag in (
            stat.IO_REPARSE_TAG_SYMLINK,
            stat.IO_REPARSE_TAG_MOUNT_POINT,
        )
    return entry.is_symlink()
