"""Floppy images and songs for the Yamaha Electone and PSR-8000.

The names in ``__all__`` are the public API. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from mdrdisk.errors import DamagedError, FormatError, MdrError, NoRoomError, NotFoundError

if TYPE_CHECKING:
    from mdrdisk.api import Disk, create, open
    from mdrdisk.disks.song import Song

__version__ = "0.1.0"
__all__ = [
    "DamagedError",
    "Disk",
    "FormatError",
    "MdrError",
    "NoRoomError",
    "NotFoundError",
    "Song",
    "create",
    "open",
]

_HOMES = {"Disk": "api", "Song": "disks.song", "create": "api", "open": "api"}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'mdrdisk' has no attribute {name!r}")
    return getattr(import_module(f"mdrdisk.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
