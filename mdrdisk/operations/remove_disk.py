from dataclasses import dataclass
from pathlib import Path as FilePath

from mdrdisk.basics.errors import about
from mdrdisk.changes import history
from mdrdisk.changes.change import Change, Lock
from mdrdisk.changes.step_writer import Heading
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import whole_disks


@dataclass(frozen=True)
class DiskRemoved(Result):
    image: str
    songs: int | None  # how many went with it; None if it could not be read


@operation
def remove_disk(image: Path, *, dry_run: bool = False) -> DiskRemoved:
    """Delete a disk. `undo`, with its name, brings it back."""
    name = name_of_path(image)
    with about(name), Lock(name, dry_run=dry_run) as lock:
        files, songs = whole_disks.to_take_away(name, lock), whole_disks.count_songs(name)
        if not dry_run:
            Change(lock, Heading(history.REMOVAL)).write_all(
                {FilePath(name, path): None for path in files}
            )
            whole_disks.remove_empty_folders(name)
    return DiskRemoved(name, songs)
