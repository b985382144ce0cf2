import os
from dataclasses import dataclass
from pathlib import Path as FilePath

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, about
from mdrdisk.changes import history, renaming
from mdrdisk.changes.change import Change, Lock
from mdrdisk.changes.step_writer import Heading
from mdrdisk.computer import held_files
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.copy_disk import require_fitting_name
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import naming, remembered_titles, whole_disks
from mdrdisk.sticks import layout_choice


@dataclass(frozen=True)
class DiskRenamed(Result):
    image: str  # as it is now


def _new_path(old: FilePath, name: str) -> FilePath:
    """An image keeps its ending."""
    if not name or text.file_name(name) != name or name.startswith("."):
        raise FormatError("bad-new-name", name=name)
    is_complete = old.is_dir() or naming.has_image_extension(name)
    new = old.with_name(name if is_complete else name + old.suffix)
    renaming.require_free(new)
    return new


@operation
def rename_disk(image: Path, name: str, *, dry_run: bool = False) -> DiskRenamed:
    """Give a disk another name in the same folder."""
    old = FilePath(name_of_path(image))
    old = old if old.name.strip(".") else FilePath(os.path.abspath(old))
    with about(old), Lock(old, dry_run=dry_run) as lock:
        files, new = whole_disks.to_take_away(str(old), lock), _new_path(old, name.strip())
        if whole_disks.ITSELF in files and new.suffix != old.suffix:
            require_fitting_name(str(new), files[whole_disks.ITSELF])
        if layout_choice.loses_sight(old, new):
            report.note("name-out-of-reach", name=new.name)
        for path in files:
            held_files.require_free(old / path)
        if not dry_run:
            heading = Heading(f"{history.RENAMING} {old.name}", (lock.target.name, new.name))
            remembered = remembered_titles.recall(str(old)) if old.is_dir() else []
            renaming.rename(Change(lock, heading), lock.target.with_name(new.name))
            if remembered:
                contents = {path.as_posix(): data for path, data in files.items()}
                remembered_titles.remember(str(new), remembered, contents)
    return DiskRenamed(str(new))
