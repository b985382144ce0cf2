"""Files that another program has open. Windows lets nobody rename or delete them.

A virus scanner has each new file open for a moment, so everything here waits briefly first.
"""

import errno
import io
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from mdrdisk.basics.errors import HeldFile

T = TypeVar("T")

_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.6)
_SHARING_VIOLATION = 32
_IMPATIENT_SECONDS = 5
_given_up: dict[str, float] = {}  # when a reader last waited in vain in each folder


def is_held(path: str | Path) -> bool:
    if sys.platform == "win32":
        from mdrdisk.computer import win32  # a listing seldom needs ctypes

        try:
            os.close(win32.open_to_read(os.fspath(path), alone=True))
        except OSError as error:
            return error.winerror == _SHARING_VIOLATION
    return False


def _held(path: str | Path) -> HeldFile:
    return HeldFile(errno.EACCES, "another program has it open", os.fspath(path))


def require_free(path: str | Path) -> None:
    """Asked before a change to several files begins, so that it does not stop half-way."""
    for pause in _PAUSES:
        if not is_held(path):
            return
        time.sleep(pause)
    if is_held(path):
        raise _held(path)


def _patiently(action: Callable[[], T], *paths: Path) -> T:
    pauses = _PAUSES if sys.platform == "win32" else ()
    for pause in pauses:
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    try:
        return action()
    except PermissionError as error:
        if path := next(filter(is_held, paths), None):
            raise _held(path) from error
        raise


def replace(source: Path, target: Path) -> None:
    _patiently(lambda: os.replace(source, target), target, source)


def rename(source: Path, target: Path) -> None:
    """Of a file or a folder, to a name that is free."""
    _patiently(lambda: os.rename(source, target), source)


def delete(path: Path, *, missing_ok: bool = False) -> None:
    _patiently(lambda: path.unlink(missing_ok=missing_ok), path)


def open_to_read(path: str | Path) -> io.BufferedReader:
    """A listing opens many files, some of them twice. It waits once, and not for each."""
    try:
        return open(path, "rb")
    except PermissionError as error:
        if not is_held(path):
            return open(path, "rb")  # it was let go just now, or else this is a true refusal
        folder = os.path.dirname(os.path.abspath(path))
        if time.monotonic() < _given_up.get(folder, 0) + _IMPATIENT_SECONDS:
            raise _held(path) from error
    try:
        return _patiently(lambda: open(path, "rb"), Path(path))
    except HeldFile:
        _given_up[folder] = time.monotonic()
        raise
