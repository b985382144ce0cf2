from collections.abc import Iterator
from dataclasses import dataclass

from mdrdisk.operations.result import Result, operation
from mdrdisk.removable import listing
from mdrdisk.removable.drive import RemovableDrive

__all__ = ["Drives", "RemovableDrive", "drives", "is_still_there"]


@dataclass(frozen=True)
class Drives(Result):
    """It can also be looped over."""

    drives: tuple[RemovableDrive, ...]

    def __iter__(self) -> Iterator[RemovableDrive]:
        return iter(self.drives)


@operation
def drives() -> Drives:
    """The sticks and floppy drives that are plugged in. The system's own is never among them."""
    return Drives(tuple(listing.plugged_in()))


def is_still_there(drive: RemovableDrive) -> bool:
    return drive.folder is not None and listing.is_top(drive.folder)
