"""Reading zip archives. They are never written."""

import os
import re
import shutil
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from typing import IO

from mdrdisk.basics import limits, memory
from mdrdisk.basics.errors import FormatError, MdrError
from mdrdisk.computer import files

EXTENSIONS = (".zip", ".imz")
_ERRORS = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OverflowError)
_ENCRYPTED, _UTF_8 = 1, 0x800
_UNICODE_PATH = 0x7075
# Code page 437's accented letters also read as Shift-JIS, but as lone signs among plain letters.
_JAPANESE = "[ぁ-ん]|[ァ-ヶー一-鿿]{2}|[ｦ-ﾟ]{3}|(?<![A-Za-z])[一-鿿](?![A-Za-z])"


class Archive:
    def __init__(self, path: str) -> None:
        try:
            self._zip = zipfile.ZipFile(path)
        except _ERRORS:
            raise FormatError("not-a-zip") from None
        members = self._zip.infolist()
        if len(members) > limits.ARCHIVE_MEMBERS:
            raise FormatError("too-many-files", most=limits.ARCHIVE_MEMBERS)
        size = sum(member.file_size for member in members)
        files.require_size(size, limits.ARCHIVE_BYTES, "too-large-unpacked")
        self.members: dict[str, zipfile.ZipInfo] = {}
        for name, member in zip(_names(members), members, strict=True):
            (stem, extension), copies = os.path.splitext(name), 1
            while name in self.members:
                copies += 1
                name = f"{stem} ({copies}){extension}"
            if not name.endswith("/"):
                self.members[name] = member

    def read(self, name: str, most: int | None = None) -> bytes:
        size = self.members[name].file_size
        if most is None:
            files.require_size(size)
        with self._unpacking(name) as stream:
            return stream.read(most or size + 1)

    @contextmanager
    def window(self, name: str, limit: int) -> Iterator[files.Window]:
        """Open a member that may be too large for the memory. It then waits in a temporary file."""
        size = self.members[name].file_size
        files.require_size(size, limit)
        if size <= limits.FILE_BYTES:
            data = self.read(name)
            yield files.Window(BytesIO(data), 0, len(data))
            return
        import tempfile  # a listing starts quicker without it

        with tempfile.TemporaryFile() as file:
            with self._unpacking(name) as stream:
                shutil.copyfileobj(stream, file)
            yield files.Window(file, 0, file.tell())

    @contextmanager
    def _unpacking(self, name: str) -> Iterator[IO[bytes]]:
        member = self.members[name]
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise FormatError("unusual-compression")
        try:
            with self._zip.open(member) as stream:
                yield stream
        except _ERRORS as error:
            if member.flag_bits & _ENCRYPTED:
                raise FormatError("password-needed") from None
            raise FormatError("cannot-unpack", reason=error) from None


def _declared_name(member: zipfile.ZipInfo) -> str | None:
    if member.flag_bits & _UTF_8 or member.orig_filename.isascii():
        return member.orig_filename
    extra = member.extra
    while len(extra) > 4:
        kind, size = struct.unpack_from("<HH", extra)
        if kind == _UNICODE_PATH and size > 5:
            return extra[9 : 4 + size].decode(errors="replace")
        extra = extra[4 + size :]
    return None


def _names(members: list[zipfile.ZipInfo]) -> list[str]:
    """One encoding is chosen for the whole archive, so that a folder has one name throughout."""
    declared = [_declared_name(member) for member in members]
    pairs = zip(members, declared, strict=True)
    raw = [member.orig_filename.encode("cp437") for member, name in pairs if name is None]
    guessed = [name.decode("cp437") for name in raw]
    with suppress(UnicodeDecodeError):
        japanese = [name.decode("cp932") for name in raw]
        guessed = japanese if any(re.search(_JAPANESE, name) for name in japanese) else guessed
    with suppress(UnicodeDecodeError):
        guessed = [name.decode() for name in raw]
    rest = iter(guessed)
    return [(next(rest) if name is None else name).replace("\\", "/") for name in declared]


@memory.held
def opened(path: str) -> Archive:
    return Archive(path)


def is_archive(path: str) -> bool:
    if path.lower().endswith(EXTENSIONS):
        with suppress(MdrError), files.window(path) as file:
            return file[0:2] == b"PK"
    return False


def split(name: str) -> tuple[str, str] | None:
    """'disks.zip/a.img' to the archive and its member."""
    for found in re.finditer(r"(?i)\.(zip|imz)[/\\]", name):
        path, member = name[: found.end() - 1], name[found.end() :].replace("\\", "/")
        with suppress(MdrError):
            if is_archive(path) and member in opened(path).members:
                return path, member
    return None
