"""Making, copying, renaming and deleting whole disks."""

import os
from dataclasses import dataclass
from pathlib import Path as FilePath

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, MdrError, about
from mdrdisk.changes import history, outputs, renaming
from mdrdisk.changes.change import Change, Lock
from mdrdisk.changes.step_writer import Heading
from mdrdisk.computer import held_files
from mdrdisk.disks import opening
from mdrdisk.floppy import containers
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.pipeline import options, settling
from mdrdisk.sources import naming, remembered_titles, whole_disks
from mdrdisk.sticks import layout_choice


@dataclass(frozen=True)
class Created(Result):
    instrument: str
    size: str
    free_bytes: int
    album: str | None = None


@operation
def new(
    image: Path,
    kind: str | None = None,
    *,
    mine: bool = False,
    size: str | None = None,
    label: str = "",
    album: str | None = None,
    force: bool = False,
    dry_run: bool = False,
) -> Created:
    """Create an empty disk."""
    name = name_of_path(image)
    asked = options.read(kind=kind, mine=mine, size=size, album=album)
    request = settling.for_new_disk(asked, None, is_image=opening.must_be_image(name))
    with opening.create(name, request, label=label, force=force, dry_run=dry_run).saving() as disk:
        return Created(
            request.instrument, disk.size, disk.store.free_bytes, disk.instrument.album or None
        )


@dataclass(frozen=True)
class DiskCopied(Result):
    image: str  # the copy


def require_fitting_name(name: str, image: bytes) -> None:
    """An emulator goes by the ending."""
    container, ending = containers.container_of(image), text.split_name(name)[1].lower()
    named = next((each for each in containers.CONTAINERS if each.extension == ending), None)
    if not naming.has_image_extension(name) or named is not container:
        fitting = container.extension if container else ".img"
        raise FormatError("wrong-ending", file=name, ending=fitting)


@operation
def copy_disk(
    image: Path, output: Path, *, force: bool = False, dry_run: bool = False
) -> DiskCopied:
    """Copy a disk to the byte, even one that cannot be read."""
    files, out = whole_disks.contents(name_of_path(image)), name_of_path(output)
    if whole_disks.ITSELF in files:
        require_fitting_name(out, data := files[whole_disks.ITSELF])
        outputs.write_file(out, data, "cpdisk", force=force, dry_run=dry_run)
    elif os.path.lexists(out):
        raise MdrError("disk-name-taken", file=out)
    else:
        copies = {path: outputs.OutputFile(data) for path, data in files.items()}
        outputs.write_folder(out, copies, "cpdisk", force=False, dry_run=dry_run)
    return DiskCopied(out)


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
        files = whole_disks.to_take_away(str(old), lock)
        new = _new_path(old, name_of_path(name).strip())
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
