"""The result of `read` and of `merge`: how much of a floppy an image now has."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from mdrdisk.basics import report
from mdrdisk.basics.errors import DamagedError, MdrError
from mdrdisk.contracts.song import Song, describe, entries_of
from mdrdisk.disks import check, image_files
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy.geometry import SECTOR
from mdrdisk.floppy.reads import Copy
from mdrdisk.operations.ls import measured
from mdrdisk.operations.result import Result


@dataclass(frozen=True)
class Copied(Result):
    size: str
    bad_sectors: tuple[int, ...]  # counted from 0
    songs: tuple[Song, ...]  # those that lie on them
    sectors: int = 0  # good and bad
    sectors_per_track: int = 0
    mended: tuple[int, ...] = ()  # the sectors that the first read lacked, and another had
    disagreeing: tuple[int, ...] = ()  # those that were good in two reads, and not the same


def copied(
    name: str, copy: Copy, first: Copy | None = None, disagreeing: Iterable[int] = ()
) -> Copied:
    """Describe the image `name`, which holds `copy`. `first` is the read that it improves on."""
    if disputed := sorted(set(disagreeing)):
        _say_disputed(copy, disputed)
    return Copied(
        size=copy.geometry.name,
        bad_sectors=tuple(copy.bad),
        songs=_touched(name, copy.sectors),
        sectors=copy.length,
        sectors_per_track=copy.geometry.sectors_per_track,
        mended=tuple(number for number in first.bad if number in copy.good) if first else (),
        disagreeing=tuple(disputed),
    )


def _say_disputed(copy: Copy, sectors: list[int]) -> None:
    names: list[str] = []
    with suppress(MdrError):
        disk = OpenDisk("", image_files.mount_bytes(copy.sectors))
        volume, owners = disk.floppy, disk.owners()
        for entry in disk.files():
            spans = volume.spans(volume.chain(entry).clusters, entry.size)
            if any(start <= sector * SECTOR < end for start, end in spans for sector in sectors):
                names.append(describe(owners[entry]) if entry in owners else entry.path)
    if names:
        report.note("reads-disagree.files", sectors=sectors, names=dict.fromkeys(names))
    else:
        report.note("reads-disagree", sectors=sectors)


def damage_of(copied: Copied, device: str = "") -> DamagedError | None:
    """What a face has to say of the sectors that stayed unreadable."""
    if not copied.bad_sectors:
        return None
    numbers = [song.number for song in copied.songs]
    code = "sectors-not-read.songs" if numbers else "sectors-not-read"
    sectors = len(copied.bad_sectors)
    return DamagedError(code, "advice.marked-in-copy", device, sectors=sectors, numbers=numbers)


def _touched(name: str, sectors: bytes) -> tuple[Song, ...]:
    try:
        disk = OpenDisk(name, image_files.mount_bytes(sectors))
        report.extend(check.unreadable_parts(disk))
        touched = (
            s for s in disk.songs if any(disk.store.salvage(e).damage for e in entries_of(s))
        )
        return measured(disk, list(touched))
    except MdrError as error:
        report.note("copy-not-listed", reason=error.cause)
        return ()
