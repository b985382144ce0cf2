"""The user's state folder, and the locks kept in it so that none is ever left on a stick."""

import hashlib
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from mdrdisk import limits
from mdrdisk.errors import MdrError


def folder() -> Path:
    if chosen := os.environ.get("MDRDISK_STATE"):
        return Path(chosen)
    import platformdirs

    return platformdirs.user_state_path("mdrdisk", appauthor=False)


def key(path: Path) -> str:
    """The same name for every spelling of a path."""
    return hashlib.sha256(os.fsencode(os.path.normcase(os.path.realpath(path)))).hexdigest()[:32]


def _lock_folders() -> Iterator[Path]:
    yield folder() / "locks"
    yield Path(tempfile.gettempdir())


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other mdrdisk commands from changing `path`. The lock dies with the process."""
    from filelock import FileLock, Timeout

    for home in _lock_folders():
        try:
            home.mkdir(parents=True, exist_ok=True)
            lock = FileLock(home / f"mdrdisk-{key(path)}.lock", thread_local=False)
            lock.acquire(timeout=limits.LOCK_SECONDS)
        except Timeout:
            raise MdrError("another command is changing it", "Try again later.", path) from None
        except OSError:
            continue
        try:
            yield
        finally:
            with suppress(OSError):
                lock.release()
        return
    raise MdrError("no lock can be made for it", "Set MDRDISK_STATE to a writable folder.", path)
