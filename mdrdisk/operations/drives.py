"""The drives that are plugged in, and what a stick says about itself."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path as FilePath

from mdrdisk.basics.errors import NotFoundError, about
from mdrdisk.contracts.store import FOLDER
from mdrdisk.devices import greaseweazle, gw_program
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.removable import listing
from mdrdisk.removable.drive import RemovableDrive
from mdrdisk.sticks import ff_cfg, index, layout_choice

__all__ = ["Drives", "RemovableDrive", "Surveyed", "drives", "is_still_there", "survey"]


@dataclass(frozen=True)
class Drives(Result):
    """It can also be looped over."""

    drives: tuple[RemovableDrive, ...]

    def __iter__(self) -> Iterator[RemovableDrive]:
        return iter(self.drives)


@operation
def drives() -> Drives:
    """The sticks and floppy drives that are plugged in. The system's own is never among them.

    A Greaseweazle is listed if its program is installed, since only running that could tell more.
    """
    found = listing.plugged_in()
    if gw_program.find():
        found.append(RemovableDrive(greaseweazle.DEVICE, "Greaseweazle", is_floppy=True))
    return Drives(tuple(found))


def is_still_there(drive: RemovableDrive) -> bool:
    return drive.folder is not None and listing.is_top(drive.folder)


@dataclass(frozen=True)
class Surveyed(Result):
    emulator: str | None  # as `pack` takes it
    hfe: bool
    disks: int
    model: str | None  # that it was last packed for


@operation
def survey(folder: Path) -> Surveyed:
    """What a stick says about itself, and so need not be asked."""
    name = name_of_path(folder)
    with about(name):
        if not os.path.exists(name):
            raise NotFoundError("no-such-file")
        layout = layout_choice.of_stick(name)
        disks = layout.existing()
        layout.start(disks, [])
        return Surveyed(
            emulator=None if layout.size == FOLDER else layout_choice.in_use(name) or None,
            hfe=layout.extension == ".hfe"
            if disks
            else bool(ff_cfg.Config(FilePath(name)).hxc_mode),
            disks=len(disks),
            model=index.read(layout)[0].model or None,
        )
