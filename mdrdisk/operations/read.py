import os
from dataclasses import dataclass
from pathlib import Path as FilePath

from mdrdisk.basics import report, text, user_input
from mdrdisk.basics.errors import DamagedError, MdrError, NotFoundError, about
from mdrdisk.changes import outputs
from mdrdisk.computer import saving
from mdrdisk.contracts.song import Song, entries_of
from mdrdisk.disks import check, opening
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import containers, imaging
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.ls import measured
from mdrdisk.operations.result import Progress, Result, operation, staying_here

RETRIES = 3


@dataclass(frozen=True)
class Copied(Result):
    size: str
    bad_sectors: tuple[int, ...]  # counted from 0
    songs: tuple[Song, ...]  # those that lie on them


@operation
def read(
    device: Path,
    output: Path,
    *,
    size: str | None = None,
    retries: int | str = RETRIES,
    force: bool = False,
    progress: Progress | None = None,
) -> Copied:
    """Copy a floppy in a drive to an image. Sectors that stay unreadable are marked."""
    name, out = name_of_path(device), name_of_path(output)
    size = size and user_input.size(size)
    retries = user_input.number(retries, "expected.retries", 0, 100)
    _require_a_new_file(name, out, force)
    with imaging.opened(name) as source:
        copy = imaging.copy(source, size or None, retries, staying_here(progress))
    image = containers.wrap(copy.sectors, copy.geometry, text.split_name(out)[1], copy.bad)
    outputs.write_file(out, image, "read", force=force, dry_run=False)
    return Copied(copy.geometry.name, tuple(copy.bad), _touched(out, copy.sectors))


def damage_of(copied: Copied, device: str = "") -> DamagedError | None:
    """What a face has to say of the sectors that stayed unreadable."""
    if not copied.bad_sectors:
        return None
    numbers = [song.number for song in copied.songs]
    code = "sectors-not-read.songs" if numbers else "sectors-not-read"
    sectors = len(copied.bad_sectors)
    return DamagedError(code, "advice.marked-in-copy", device, sectors=sectors, numbers=numbers)


def _require_a_new_file(device: str, out: str, force: bool) -> None:
    """Check the output before the floppy is touched, since a worn one should be read only once."""
    saving.require_ordinary_name(FilePath(out))
    if imaging.is_windows_device(out) or (os.path.exists(out) and not os.path.isfile(out)):
        raise MdrError("output-not-a-file", file=out)
    if imaging.is_windows_device(device):
        home = os.path.splitdrive(os.path.abspath(out))[0]
        if imaging.device_path(home) == imaging.device_path(device).upper():
            raise MdrError("output-on-source", file=out)
    elif os.path.realpath(out) == os.path.realpath(device):
        raise MdrError("output-is-source", file=out)
    with about(out):
        containers.require_writable(out)
        if not FilePath(out).parent.is_dir():
            raise NotFoundError("folder-absent")
        saving.require_new(FilePath(out), force)
        saving.require_writable(FilePath(out))


def _touched(name: str, sectors: bytes) -> tuple[Song, ...]:
    try:
        disk = OpenDisk(name, opening.mount_bytes(sectors))
        report.extend(check.unreadable_parts(disk))
        touched = (
            s for s in disk.songs if any(disk.store.salvage(e).damage for e in entries_of(s))
        )
        return measured(disk, list(touched))
    except MdrError as error:
        report.note("copy-not-listed", reason=error.cause)
        return ()
