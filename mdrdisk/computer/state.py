"""The user's state folder, and the locks kept in it so that none is ever left on a stick."""

import hashlib
import os
import stat
import sys
import tempfile
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from mdrdisk.basics import limits
from mdrdisk.basics.errors import MdrError
from mdrdisk.computer import files, ownership


def folder() -> Path:
    if chosen := os.environ.get("MDRDISK_STATE"):
        return Path(chosen).absolute()
    if sys.platform == "linux" and (home := ownership.users_home()):
        return home / ".local" / "state" / "mdrdisk"
    return _own_folder()


def _own_folder() -> Path:
    import platformdirs

    return platformdirs.user_state_path("mdrdisk", appauthor=False)


def spare_folder() -> Path:
    """Where a step of undo goes when the state folder cannot take it.

    `tempfile` is not asked, because it writes to find out, and settles for the current folder.
    """
    names = (os.environ.get(variable) for variable in ("TMPDIR", "TEMP", "TMP"))
    temporary = next(filter(None, names), "/tmp")
    return Path(temporary, f"mdrdisk-{_hashed(str(folder()))}").absolute()


def is_private(path: Path) -> bool:
    """Others can write in the temporary folder, and a step says which files `undo` writes."""
    with suppress(OSError):
        status = path.lstat()
        is_ours = sys.platform == "win32" or status.st_uid == os.geteuid()
        return is_ours and stat.S_ISDIR(status.st_mode)
    return False


def folders() -> list[Path]:
    """Those that may hold steps of undo. Under `sudo`, root's own may have earlier ones."""
    found = [folder(), *filter(is_private, [spare_folder()])]
    if ownership.users_home() and not os.environ.get("MDRDISK_STATE"):
        found.append(_own_folder())
    return list(dict.fromkeys(found))


def _hashed(name: str) -> str:
    return hashlib.sha256(os.fsencode(name)).hexdigest()[:32]


def _ignores_case(real: str) -> bool:
    """Asked of the file itself where it exists, since a stick and its computer may differ."""
    home, name = os.path.split(real)
    if name.swapcase() == name or not os.path.exists(real):
        return sys.platform == "darwin"
    other = os.path.join(home, name.swapcase())
    return os.path.exists(other) and os.path.samefile(real, other) and not os.path.islink(other)


def _folded(real: str) -> str:
    return unicodedata.normalize("NFC", real).lower()


def key(path: Path) -> str:
    """The same name for every spelling of a path."""
    real = os.path.normcase(os.path.realpath(path))
    return _hashed(_folded(real) if os.name != "nt" and _ignores_case(real) else real)


def keys(path: Path) -> list[str]:
    """`key` first, then any that format 1 of the history used: it kept the letter case."""
    real = os.path.normcase(os.path.realpath(path))
    spellings = [real]
    if _ignores_case(real):
        home, name = os.path.split(real)
        alike = (each for each in files.names_in(home) if _folded(each) == _folded(name))
        spellings += (os.path.join(home, each) for each in alike)
    return list(dict.fromkeys([key(path), *map(_hashed, spellings)]))


def _lock_folders() -> Iterator[Path]:
    yield folder() / "locks"
    yield Path(tempfile.gettempdir())


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other mdrdisk commands from changing `path`. The lock dies with the process."""
    from filelock import FileLock, Timeout

    for home in _lock_folders():
        try:
            ownership.make_folder(home)
            lock = FileLock(home / f"mdrdisk-{key(path)}.lock", thread_local=False)
            lock.acquire(timeout=limits.LOCK_SECONDS)
            ownership.hand_over(Path(lock.lock_file))
        except Timeout:
            raise MdrError("locked", file=path) from None
        except OSError:
            continue
        try:
            yield
        finally:
            with suppress(OSError):
                lock.release()
        return
    raise MdrError("no-lock", file=path)
