"""Putting on a disk as many songs as can go there, in their order."""

from collections.abc import Sequence
from typing import NamedTuple

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError, NoRoomError, about
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import NewSong, Song
from mdrdisk.delivery import adding
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.sources.incoming import Offered


class Shares(NamedTuple):
    songs: Sequence[Song] = ()
    placed: Sequence[Offered] = ()  # where each of them came from
    left_over: Sequence[Offered] = ()  # they need another disk
    skipped: Sequence[MdrError] = ()


class _Ready(NamedTuple):
    source: Offered
    song: NewSong
    told: report.Report


def _size(song: NewSong) -> int:
    return sum(map(len, song.files.values()))


def _prepare(disk: OpenDisk, request: Request, source: Offered) -> _Ready:
    with about(source.label), report.collecting() as told:
        song = adding.prepared(source, request)
        if _size(song) > disk.store.capacity:
            raise NoRoomError("song-does-not-fit", size=disk.size)
    return _Ready(source, song, told)


def _place_the_most(
    disk: OpenDisk, request: Request, ready: list[_Ready], at: int | None
) -> list[Song]:
    """Only the disk knows what fits, so it is offered ever fewer. A chain is never cut."""
    for count in range(len(ready), 0, -1):
        if count == len(ready) or not ready[count - 1].song.leads_on:
            try:
                return adding.place(disk, request, [each.song for each in ready[:count]], at=at)
            except NoRoomError:
                if not disk.songs and all(each.song.leads_on for each in ready[: count - 1]):
                    raise  # another empty disk would not help
    return []


def add_some(
    disk: OpenDisk, request: Request, sources: Sequence[Offered], at: int | None = None
) -> Shares:
    """Converting takes time, so it stops soon after the disk is sure to be full."""
    ready: list[_Ready] = []
    skipped: list[MdrError] = []
    waiting, room = list(sources), disk.free_bytes
    while waiting and room >= 0 and len(ready) <= request.disk_kind.capacity:
        try:
            ready.append(_prepare(disk, request, waiting.pop(0)))
            room -= _size(ready[-1].song)
        except MdrError as error:
            skipped.append(error)
    with report.collecting() as on_placing:
        songs = _place_the_most(disk, request, ready, at)
    for told in (*(each.told for each in ready[: len(songs)]), on_placing):
        report.forward(told)
    in_order = [*(each.source for each in ready), *waiting]
    return Shares(songs, in_order[: len(songs)], in_order[len(songs) :], skipped)
