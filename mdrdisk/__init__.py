"""Floppy images and songs for musical instruments.

The names in ``__all__`` are the public API. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from mdrdisk.basics.errors import DamagedError, FormatError, MdrError, NoRoomError, NotFoundError

if TYPE_CHECKING:
    from mdrdisk.api import Disk, create, open
    from mdrdisk.contracts.song import Song
    from mdrdisk.operations.add import add
    from mdrdisk.operations.adjust import adjust
    from mdrdisk.operations.check import check
    from mdrdisk.operations.convert import convert
    from mdrdisk.operations.diff import diff
    from mdrdisk.operations.drives import drives, survey
    from mdrdisk.operations.editing import rebuild, rename
    from mdrdisk.operations.find import find
    from mdrdisk.operations.manage_disks import copy_disk, remove_disk, rename_disk
    from mdrdisk.operations.merge import merge
    from mdrdisk.operations.models import models
    from mdrdisk.operations.pack import pack, put
    from mdrdisk.operations.play import play
    from mdrdisk.operations.read import read
    from mdrdisk.operations.recover import recover, recover_to_disk
    from mdrdisk.operations.rhythm import rhythm
    from mdrdisk.operations.set_fields import set_fields
    from mdrdisk.operations.show import describe
    from mdrdisk.operations.undo import deleted_disks, history, undo
    from mdrdisk.operations.write import write

__version__ = "0.3.0"
__all__ = [
    "DamagedError",
    "Disk",
    "FormatError",
    "MdrError",
    "NoRoomError",
    "NotFoundError",
    "Song",
    "add",
    "adjust",
    "check",
    "convert",
    "copy_disk",
    "create",
    "deleted_disks",
    "describe",
    "diff",
    "drives",
    "find",
    "history",
    "merge",
    "models",
    "open",
    "pack",
    "play",
    "put",
    "read",
    "rebuild",
    "recover",
    "recover_to_disk",
    "remove_disk",
    "rename",
    "rename_disk",
    "rhythm",
    "set_fields",
    "survey",
    "undo",
    "write",
]

# Any other name is in the operation's module of that name. Each is loaded when it is first used.
_HOMES = {
    "Disk": "api",
    "Song": "contracts.song",
    "create": "api",
    "open": "api",
    "describe": "operations.show",
    "recover_to_disk": "operations.recover",
    "put": "operations.pack",
    "survey": "operations.drives",
    **dict.fromkeys(("deleted_disks", "history"), "operations.undo"),
    **dict.fromkeys(("rebuild", "rename"), "operations.editing"),
    **dict.fromkeys(("copy_disk", "remove_disk", "rename_disk"), "operations.manage_disks"),
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'mdrdisk' has no attribute {name!r}")
    return getattr(import_module(f"mdrdisk.{_HOMES.get(name, f'operations.{name}')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
