"""Copying one floppy after another into a folder, with no name to type and none copied twice."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from mdrdisk.basics import report, sector_filler
from mdrdisk.basics.errors import MdrError
from mdrdisk.changes import outputs
from mdrdisk.contracts.song import Song
from mdrdisk.devices import choosing
from mdrdisk.disks import floppy_contents, recover, sector_marks, weak_reads
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.sector_marks import SectorMarks
from mdrdisk.floppy import reads
from mdrdisk.floppy.reads import Copy
from mdrdisk.floppy.volume import Volume
from mdrdisk.operations.ls import measured
from mdrdisk.operations.read import RETRIES
from mdrdisk.operations.result import Progress, Result, operation
from mdrdisk.sources import earlier_copies, found_songs
from mdrdisk.sources.earlier_copies import EarlierCopy


@dataclass(frozen=True)
class Boxed(Result):
    image: str
    outcome: Literal["new", "known", "changed"]  # the last is known, and its image has been edited
    mended: int = 0  # the sectors that a known floppy's image has gained


@dataclass(frozen=True)
class Mapped(Result):
    sectors: SectorMarks
    songs: tuple[Song, ...] | None  # None if they cannot be listed
    erased: int  # the songs in its free space
    prints: frozenset[int]  # of its sectors of data, by which it is known again


@operation
def copy_into(
    folder: str, device: str, path_for: Callable[[str], str], progress: Progress
) -> Boxed:
    """Copy the floppy in a drive. `path_for` makes a free path of its album title, or of "".

    A floppy that the folder has already is not copied again. But nothing that was read is thrown
    away: its image gains any sectors that it lacked, and if it cannot, there is a new image.
    """
    with choosing.to_read(device) as drive:
        copy = drive.copy(None, RETRIES, progress)
    if earlier := earlier_copies.find(folder, copy):
        with suppress(MdrError):
            if boxed := _into_earlier(earlier, copy):
                return boxed
        report.note("floppy-copied-anew", name=earlier.image)
        copy = reads.merged([copy, earlier.copy])
    path = path_for(floppy_contents.of(copy).album)
    outputs.write_file(path, copy.sectors, "read", force=False)
    return Boxed(path, "new")


def _into_earlier(earlier: EarlierCopy, copy: Copy) -> Boxed | None:
    """Return None if the image cannot take all that this read has and the earlier one lacked."""
    outcome: Literal["known", "changed"] = "changed" if earlier.has_changed else "known"
    if not (gained := {n: copy.good[n] for n in earlier.copy.bad if n in copy.good}):
        return Boxed(earlier.image, outcome)
    with weak_reads.to_fill(earlier.image) as image:
        held = image.copy.good
        is_same = reads.compare(image.as_read, copy).is_same
        if not is_same or any(held.get(n, sector) != sector for n, sector in gained.items()):
            return None
        image.fill(gained)
    return Boxed(earlier.image, outcome, len(gained.keys() - held.keys()))


def mapped(volume: Volume) -> Mapped:
    songs, erased, geometry = None, 0, volume.geometry
    with suppress(MdrError), report.collecting():
        disk = OpenDisk("", volume)
        if disk.songs or not volume.unreadable(geometry.root_start, geometry.data_start):
            songs = measured(disk, disk.songs)
        erased = len(found_songs.songs(found_songs.erased(recover.recover(volume))))
    data = reads.numbered(volume.medium.read(geometry.data_start, geometry.size)).values()
    prints = frozenset(map(hash, filter(reads.is_telling, data))) - {hash(sector_filler.SECTOR)}
    return Mapped(sector_marks.of(volume), songs, erased, prints)


@operation
def map_of(image: str) -> Mapped:
    """The good and bad sectors of an image, and its songs. It need not be a sound disk."""
    return mapped(weak_reads.volume_of(image))
