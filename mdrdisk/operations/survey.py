import os
from dataclasses import dataclass
from pathlib import Path as FilePath

from mdrdisk.basics.errors import NotFoundError, about
from mdrdisk.contracts.store import FOLDER
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.sticks import ff_cfg, index, layout_choice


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
        layout = layout_choice.choose(name, None, hfe=False, kind=None)
        disks = layout.existing()
        layout.start(disks, [])
        return Surveyed(
            emulator=None if layout.size == FOLDER else layout_choice.in_use(name) or None,
            hfe=layout.extension == ".hfe" if disks else ff_cfg.Config(FilePath(name)).is_hxc,
            disks=len(disks),
            model=index.read_ledger(layout.index_path(".jsonl")).model or None,
        )
