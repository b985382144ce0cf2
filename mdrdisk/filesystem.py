"""A disk as a PyFilesystem.

This is the plain FAT view: it changes files and leaves the catalogue alone.
"""

import io
import warnings
import weakref
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, BinaryIO

from mdrdisk.contracts.store import StoreEditor

with warnings.catch_warnings():
    warnings.filterwarnings("ignore", message="(?s).*pkg_resources")
    from fs import errors
    from fs.base import FS
    from fs.enums import ResourceType
    from fs.info import Info
    from fs.mode import Mode
    from fs.path import recursepath, split

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError, MdrError, NoRoomError
from mdrdisk.disks.account.asked import Asked
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy.directory import Entry


class _File(io.BytesIO):
    """A file in memory that goes to the disk when it is flushed, or it or its view is closed."""

    def __init__(self, view: "DiskFS", path: str, data: bytes, mode: Mode) -> None:
        super().__init__(data)
        self.name = path
        self._view, self._mode = view, mode
        self._stored = None if mode.truncate else data
        self.seek(0, io.SEEK_END if mode.appending else io.SEEK_SET)

    @property
    def mode(self) -> str:
        return str(self._mode.to_platform_bin())

    def readable(self) -> bool:
        return bool(self._mode.reading)

    def writable(self) -> bool:
        return bool(self._mode.writing)

    def _require(self, allowed: bool, what: str) -> None:
        if not allowed:
            raise io.UnsupportedOperation(f"not open for {what}")

    def read(self, size: int | None = -1, /) -> bytes:
        self._require(self.readable(), "reading")
        return super().read(size)

    def write(self, data: Any, /) -> int:
        self._require(self.writable(), "writing")
        if self._mode.appending:
            self.seek(0, io.SEEK_END)
        return super().write(data)

    def writelines(self, lines: Iterable[Any], /) -> None:
        for line in lines:
            self.write(line)

    def truncate(self, size: int | None = None, /) -> int:
        """Like a real file, and unlike BytesIO, it can also grow."""
        self._require(self.writable(), "writing")
        position, end = self.tell(), len(self.getvalue())
        size = position if size is None else size
        self.seek(end)
        super().write(bytes(max(0, size - end)))
        self.seek(position)
        return super().truncate(size)

    def flush(self) -> None:
        if self.writable() and self.getvalue() != self._stored:
            self._view.writebytes(self.name, self.getvalue())
            self._stored = self.getvalue()

    def close(self) -> None:
        try:
            if not self.closed and not self._view.isclosed():
                self.flush()
        finally:
            super().close()


class DiskFS(FS):
    def __init__(self, disk: OpenDisk, told: report.Report | None = None) -> None:
        """`told` gets the notes on what a write did to the songs."""
        super().__init__()
        self.disk, self._told = disk, told
        self._open_files: weakref.WeakSet[_File] = weakref.WeakSet()

    def flush(self) -> None:
        """Put what has been written to files that are still open on the disk."""
        for file in list(self._open_files):
            if not file.closed:
                file.flush()

    def close(self) -> None:
        try:
            if not self.isclosed() and self.disk.lock:
                self.flush()
        finally:
            super().close()

    def _is_same(self, first: str, second: str) -> bool:
        """Letter case does not matter here, and a file may also have a long name."""
        return self.exists(second) and self._entry(first) == self._entry(second)

    def move(
        self, src_path: str, dst_path: str, overwrite: bool = False, preserve_time: bool = False
    ) -> None:
        if not self._is_same(src_path, dst_path):
            self.flush()
            with self._editing(dst_path):
                super().move(src_path, dst_path, overwrite, preserve_time)
        elif self._file(src_path) and not overwrite:
            raise errors.DestinationExists(dst_path)

    def movedir(
        self, src_path: str, dst_path: str, create: bool = False, preserve_time: bool = False
    ) -> None:
        self._folder(src_path)
        if not self._is_same(src_path, dst_path):
            self._require_outside(src_path, dst_path)
            self.flush()
            with self._editing(dst_path):
                super().movedir(src_path, dst_path, create, preserve_time)

    def copydir(
        self, src_path: str, dst_path: str, create: bool = False, preserve_time: bool = False
    ) -> None:
        self._folder(src_path)
        if not self._is_same(src_path, dst_path):
            self._require_outside(src_path, dst_path)
            super().copydir(src_path, dst_path, create, preserve_time)

    def _require_outside(self, folder: str, path: str) -> None:
        if any(self._is_same(folder, above) for above in recursepath(self.validatepath(path))):
            raise errors.OperationFailed(path, msg="a folder cannot go inside itself")

    def getmeta(self, namespace: str = "standard") -> Mapping[str, object]:
        standard = {
            "case_insensitive": True,
            "network": False,
            "unicode_paths": False,
            "read_only": not self._can_write(),
            "invalid_path_chars": "\0",
        }
        return standard if namespace == "standard" else {}

    def _can_write(self) -> bool:
        return self.disk.lock is not None

    @contextmanager
    def _editing(self, path: str) -> Iterator[StoreEditor]:
        if not self._can_write():
            raise errors.ResourceReadOnly(path)
        try:
            asked = Asked(written=[self._as_listed(self.validatepath(path))])
            with report.collecting(self._told), self.disk.editing(f"write {path}", asked) as editor:
                yield editor
        except NoRoomError as error:
            raise errors.InsufficientStorage(path, error, literal(error)) from error
        except FormatError as error:
            raise errors.InvalidPath(path, literal(error)) from error
        except MdrError as error:
            raise errors.OperationFailed(path, error, literal(error)) from error

    def _as_listed(self, absolute: str) -> str:
        """A path may be given with short names, and its file may be yet to come."""
        parent, name = split(absolute)
        entry, folder = self.disk.store.find(absolute), self.disk.store.find(parent)
        return entry.path if entry else f"{folder.path}/{name}" if folder else name

    def _entry(self, path: str) -> Entry | None:
        """None for the root."""
        absolute = self.validatepath(path)
        entry = self.disk.store.find(absolute)
        if entry is None and absolute != "/":
            raise errors.ResourceNotFound(path)
        return entry

    def _folder(self, path: str) -> Entry | None:
        entry = self._entry(path)
        if entry and not entry.is_folder:
            raise errors.DirectoryExpected(path)
        return entry

    def _file(self, path: str) -> Entry:
        entry = self._entry(path)
        if entry is None or entry.is_folder:
            raise errors.FileExpected(path)
        return entry

    def getinfo(self, path: str, namespaces: Collection[str] | None = None) -> Info:
        entry = self._entry(path)
        is_folder, modified = entry is None or entry.is_folder, entry and entry.modified
        details = {
            "size": entry.size if entry else 0,
            "type": int(ResourceType.directory if is_folder else ResourceType.file),
            "modified": modified.timestamp() if modified else None,
        }
        basic = {"name": entry.name if entry else "", "is_dir": is_folder}
        return Info({"basic": basic, "details": details})

    def listdir(self, path: str) -> list[str]:
        names = (entry.name for entry in self.disk.store.listing(self._folder(path)).live)
        return [name for name in names if name.strip(".") and "\\" not in name and ":" not in name]

    def makedir(self, path: str, permissions: Any = None, recreate: bool = False) -> Any:
        if not self.exists(path):
            parent, name = split(self.validatepath(path))
            with self._editing(path) as editor:
                editor.make_folder(name, self._folder(parent))
        elif not recreate:
            raise errors.DirectoryExists(path)
        return self.opendir(path)

    def writebytes(self, path: str, contents: bytes) -> None:
        if not isinstance(contents, bytes):
            raise TypeError("contents must be bytes")
        parent, name = split(self.validatepath(path))
        with self._editing(path) as editor:
            if self.exists(path):
                editor.overwrite(self._file(path), contents)
            else:
                editor.create(name, contents, self._folder(parent))

    def openbin(self, path: str, mode: str = "r", buffering: int = -1, **options: Any) -> BinaryIO:
        access = Mode(mode)
        access.validate_bin()
        if access.exclusive and self.exists(path):
            raise errors.FileExists(path)
        if access.create and not self.exists(path):
            self.writebytes(path, b"")
        elif access.writing:
            with self._editing(path):  # refuse now what would be refused on closing
                self._file(path)
        try:
            data = b"" if access.truncate else self.disk.read(self._file(path))
        except MdrError as error:
            raise errors.OperationFailed(path, error, literal(error)) from error
        file = _File(self, path, data, access)
        self._open_files.add(file)
        return file

    def remove(self, path: str) -> None:
        with self._editing(path) as editor:
            editor.remove(self._file(path))

    def removedir(self, path: str) -> None:
        with self._editing(path) as editor:
            folder = self._folder(path)
            if folder is None:
                raise errors.RemoveRootError(path)
            if editor.listing(folder).live:
                raise errors.DirectoryNotEmpty(path)
            editor.remove(folder)

    def setinfo(self, path: str, info: Mapping[str, Mapping[str, object]]) -> None:
        """Only the time of modification can be set."""
        modified = info.get("details", {}).get("modified")
        if self._entry(path) and isinstance(modified, int | float):
            with self._editing(path) as editor:
                editor.set_time(self._entry(path) or self._file(path), modified)


def literal(error: MdrError) -> str:
    """fs treats a message as a format string."""
    return str(error).replace("{", "{{").replace("}", "}}")
