"""Putting on a disk as many songs as can go there, in their order."""

from collections.abc import Sequence
from typing import NamedTuple

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError, NoRoomError, about
from mdrdisk.contracts.disk import Shape, Wishes
from mdrdisk.contracts.song import NewSong, Song
from mdrdisk.delivery import adding
from mdrdisk.delivery.adding import Offered
from mdrdisk.disks.open_disk import OpenDisk


class Shares(NamedTuple):
    songs: list[Song]
    placed: list[Offered]  # where each of them came from
    left_over: list[Offered]  # they need another disk
    skipped: list[MdrError]


class _Ready(NamedTuple):
    source: Offered
    song: NewSong
    told: report.Report


def _size(song: NewSong) -> int:
    return sum(map(len, song.files.values()))


def _prepare(disk: OpenDisk, shape: Shape, source: Offered, wishes: Wishes) -> _Ready:
    with about(source.label), report.collecting() as told, report.on_success(source.label):
        song = shape.kind.prepare(source.files, wishes)
        if _size(song) > disk.store.capacity:
            raise NoRoomError("song-does-not-fit", size=disk.size)
    return _Ready(source, song, told)


def _place_the_most(
    disk: OpenDisk, shape: Shape, ready: list[_Ready], at: int | None
) -> list[Song]:
    """Only the disk knows what fits, so it is offered ever fewer. A chain is never cut."""
    for count in range(len(ready), 0, -1):
        if count == len(ready) or not ready[count - 1].song.leads_on:
            try:
                return adding.place(disk, shape, [each.song for each in ready[:count]], at=at)
            except NoRoomError:
                if not disk.songs and all(each.song.leads_on for each in ready[: count - 1]):
                    raise  # another empty disk would not help
    return []


def add_some(
    disk: OpenDisk, shape: Shape, sources: Sequence[Offered], wishes: Wishes, at: int | None = None
) -> Shares:
    """Converting takes time, so it stops soon after the disk is sure to be full."""
    ready: list[_Ready] = []
    skipped: list[MdrError] = []
    waiting, room = list(sources), disk.free_bytes
    while waiting and room >= 0 and len(ready) <= shape.kind.capacity:
        try:
            ready.append(_prepare(disk, shape, waiting.pop(0), wishes))
            room -= _size(ready[-1].song)
        except MdrError as error:
            skipped.append(error)
    with report.collecting() as on_placing:
        songs = _place_the_most(disk, shape, ready, at)
    for told in (*(each.told for each in ready[: len(songs)]), on_placing):
        report.forward(told)
    in_order = [*(each.source for each in ready), *waiting]
    return Shares(songs, in_order[: len(songs)], in_order[len(songs) :], skipped)
