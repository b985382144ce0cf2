"""Joining and parting the settings and the performance of an organ's songs."""

from collections.abc import Iterable
from dataclasses import dataclass

from mdrdisk.basics.errors import MdrError
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import Song
from mdrdisk.delivery import joining
from mdrdisk.disks import opening, selection
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.operations.result import Result, operation


@dataclass(frozen=True)
class Rehoused(Result):
    song: Song  # that the settings are in now


def _as_it_is(disk: OpenDisk) -> Request:
    """With no model, so that no note changes, and a MIDI performance stays one."""
    return Request(type(disk.instrument), disk.size, midi=True)


@operation
def join_halves(
    image: str, numbers: Iterable[int], *, force: bool = False, version: str | None = None
) -> Rehoused:
    """Make one song of two halves. It has the performance's number."""
    with opening.for_writing(image, version=version).saving() as disk:
        songs = [selection.select_song(disk, number) for number in set(numbers)]
        if len(songs) != 2:
            raise MdrError("not-two-halves")
        return Rehoused(joining.join_songs(disk, _as_it_is(disk), songs, force=force))


@operation
def part_halves(
    image: str, number: int, *, force: bool = False, version: str | None = None
) -> Rehoused:
    """Make a song of its own of a song's settings. The performance keeps its number and title."""
    with opening.for_writing(image, version=version).saving() as disk:
        song = selection.select_song(disk, number)
        return Rehoused(joining.part_song(disk, _as_it_is(disk), song, force=force))
