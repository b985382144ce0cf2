"""What `ls` reports about one disk."""

from typing import NamedTuple

from mdrdisk.disks import health
from mdrdisk.disks.instrument import InstrumentDisk
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.song import Song, describe, entries_of
from mdrdisk.floppy.directory import Entry


class Listing(NamedTuple):
    image: str
    instrument: type[InstrumentDisk]
    size: str
    label: str
    free_bytes: int
    songs: list[Song]
    other_files: list[Entry]
    files: list[Entry]
    seconds: dict[int, float]  # by song number
    damaged: dict[int, str]


def listing(disk: OpenDisk, *, measure: bool = True) -> Listing:
    """Without `measure`, no song is read, so lengths and damage are not known."""
    volume = disk.volume
    result = Listing(
        disk.name, type(disk.instrument), volume.geometry.name, volume.label, volume.free_bytes,
        disk.songs, disk.other_files(), disk.files(), {}, {},
    )  # fmt: skip
    faults = health.chain_faults(volume) if measure else {}
    for song in disk.songs if measure else ():
        if not entries_of(song):
            result.damaged[song.number] = f"{describe(song)}: its file is gone"
        for entry in entries_of(song):
            data, damage = volume.salvage(entry)
            found = health.of_file(entry, data, timed=True)
            if damage := damage or faults.get(entry) or found.damage:
                result.damaged[song.number] = f"{describe(song)}: {entry.name} {damage}"
            if found.seconds is not None:
                result.seconds[song.number] = found.seconds
    return result
