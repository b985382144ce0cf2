"""Replacing a file so that a crash leaves the old one or the new one."""

import os
import re
import shutil
import stat
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from mdrdisk.basics.errors import FormatError, MdrError, about
from mdrdisk.computer import files, held_files, mac_tags, ownership

TEMPORARY = ".mdrdisk-tmp"
_COMPARED = 1 << 16  # bytes at a time; a whole disk would cost fresh pages of memory
Content = bytes | Callable[[], Iterable[bytes]]
"""A file's bytes, or a way to get them piece by piece."""


def pieces_of(content: Content) -> Iterable[bytes]:
    return content() if callable(content) else (content,)


def temporary_in(folder: Path) -> Path:
    return folder / f".{os.urandom(6).hex()}{TEMPORARY}"


def _claim(descriptor: int) -> None:
    """Show a sweep that this file is in use. Windows will not delete an open file anyway."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


def sweep(folder: Path) -> None:
    """Remove the temporary files that a killed command left here."""
    for name in files.names_in(folder):
        with suppress(OSError):
            if name.endswith(TEMPORARY) and (folder / name).is_file():
                with open(folder / name, "rb") as file:
                    _claim(file.fileno())
                (folder / name).unlink()


def require_ordinary_name(path: Path) -> None:
    """Windows takes CON.img for its console, and a:b.mid for a hidden part of a file named a."""
    if sys.platform != "win32":
        return
    for name in path.parts[1:] if path.anchor else path.parts:
        if re.search('[<>:"|?*]', name):
            raise FormatError("illegal-name", file=path)
        if os.path.abspath(f"C:\\{name}").startswith("\\\\.\\"):
            raise FormatError("device-name", file=path, name=name)


def require_writable(path: Path) -> None:
    """Renaming over a read-only file would succeed, so its protection is honoured here."""
    require_ordinary_name(path)
    if path.exists() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
        raise MdrError("read-only", file=path)


def require_new(path: Path, force: bool) -> None:
    require_ordinary_name(path)
    if os.path.lexists(path) and not force:
        raise MdrError("already-exists", file=path)
    if path.exists() and not path.is_file():
        raise MdrError("not-replaceable", file=path)


def write_file(
    path: Path, content: Content, last_look: Callable[[Path], object] = lambda _: None
) -> None:
    """Write beside `path`, flush to the medium, show that file to `last_look`, and rename."""
    require_ordinary_name(path)
    with about(path):
        for attempts_left in (2, 1, 0):
            temporary = temporary_in(path.parent)
            try:
                with mac_tags.leaving_none(path, temporary):
                    _write(temporary, path, content, last_look)
                break
            except FileNotFoundError:  # a sweep came in the instant before the claim
                if not attempts_left:
                    raise
            finally:
                with suppress(OSError):
                    held_files.delete(temporary)
    flush_folder(path.parent)


def write_checked(
    path: Path,
    content: Content,
    before_renaming: Callable[[], object] = lambda: None,
    modified: int | None = None,
) -> None:
    """As `write_file`, and the copy is read back first. `modified` is its time, in nanoseconds."""

    def read_back(copy: Path) -> None:
        with copy.open("rb") as file:
            pieces = (
                piece[at : at + _COMPARED]
                for piece in pieces_of(content)
                for at in range(0, len(piece), _COMPARED)
            )
            if any(file.read(len(piece)) != piece for piece in pieces) or file.read(1):
                raise MdrError("file-not-read-back")
        if modified:
            with suppress(OSError):
                os.utime(copy, ns=(modified, modified))
        before_renaming()

    write_file(path, content, read_back)


def _write(
    temporary: Path, path: Path, content: Content, last_look: Callable[[Path], object]
) -> None:
    with open(temporary, "xb") as file:
        with suppress(OSError):
            _claim(file.fileno())
        for piece in pieces_of(content):
            file.write(piece)
        file.flush()
        ownership.hand_over(temporary)
        with suppress(OSError):  # a new file has nothing to inherit, and FAT has no owners
            old = path.stat()
            temporary.chmod(stat.S_IMODE(old.st_mode))
            if sys.platform != "win32":
                shutil.chown(temporary, old.st_uid, old.st_gid)
        os.fsync(file.fileno())
        last_look(temporary)
        if sys.platform != "win32":
            os.replace(temporary, path)
            return
    held_files.replace(temporary, path)  # Windows renames no file that is open, even our own


def _flush(folder: Path, how: Callable[[int], object]) -> None:
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            how(descriptor)
        finally:
            os.close(descriptor)


def flush_folder(folder: Path) -> None:
    """Make a rename durable where the system allows. The rename itself has succeeded."""
    _flush(folder, os.fsync)


def flush_drive(folder: Path) -> None:
    """Each file was flushed as it was written, but on a Mac that stops at the drive's own cache."""
    flush_folder(folder)
    if sys.platform == "darwin":
        import fcntl

        _flush(folder, lambda descriptor: fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC))
