import os
from dataclasses import dataclass
from pathlib import Path as FilePath

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, MdrError, about
from mdrdisk.operations.arguments import Path
from mdrdisk.operations.copy_disk import require_fitting_name
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import naming, whole_disks
from mdrdisk.sticks import layout_choice
from mdrdisk.storage.change import Change


@dataclass(frozen=True)
class DiskRenamed(Result):
    image: str  # as it is now


def _new_path(old: FilePath, name: str) -> FilePath:
    """An image keeps its ending."""
    if not name or text.file_name(name) != name or name.startswith("."):
        raise FormatError("bad-new-name", name=name)
    is_complete = old.is_dir() or naming.has_image_extension(name)
    new = old.with_name(name if is_complete else name + old.suffix)
    if os.path.lexists(new):
        raise MdrError("disk-name-taken", file=new)
    return new


@operation
def rename_disk(image: Path, name: str, *, dry_run: bool = False) -> DiskRenamed:
    """Give a disk another name in the same folder."""
    old = FilePath(image)
    old = old if old.name.strip(".") else FilePath(os.path.abspath(old))
    with about(old), Change(old.parent, f"mvdisk {old.name}", dry_run=dry_run) as change:
        files, new = whole_disks.to_take_away(str(old), change), _new_path(old, name.strip())
        if whole_disks.ITSELF in files and new.suffix != old.suffix:
            require_fitting_name(str(new), files[whole_disks.ITSELF])
        if layout_choice.loses_sight(old, new):
            report.note("name-out-of-reach", name=new.name)
        change.recorder.names = (old.name, new.name)
        for path in files:
            change.expect(new / path, None)
        if not dry_run:
            copies = {new / path: data for path, data in files.items()}
            change.write_all({**copies, **dict.fromkeys(old / path for path in files)})
            whole_disks.remove_empty_folders(str(old))
    return DiskRenamed(str(new))
