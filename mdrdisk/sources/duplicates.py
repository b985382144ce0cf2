"""The search for songs that have the same notes, on disks and among loose files."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from mdrdisk.basics import memory, report, workers
from mdrdisk.basics.errors import MdrError
from mdrdisk.contracts.song import Song, contents_of, refusal_of
from mdrdisk.disks import health
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.sources import addresses, disk_search, naming, originals, reading, song_notes
from mdrdisk.sources.addresses import Address
from mdrdisk.sources.gathering import Gatherer
from mdrdisk.sources.originals import Clues, Originals


class Located(NamedTuple):
    """A song on a disk, or else a loose file."""

    image: str
    number: int = 0
    address: Address | None = None


_Looked = list[tuple[Located, Clues] | MdrError]


def _contents(disk: OpenDisk, song: Song) -> list[bytes]:
    return [] if refusal_of(song) else contents_of(disk.store, song)


def _on_disk(disk: OpenDisk) -> _Looked:
    songs = ((song.number, _contents(disk, song)) for song in disk.songs)
    return [(Located(disk.name, number), originals.clues_of(files)) for number, files in songs]


def _look(place: str | Address) -> _Looked:
    found: _Looked = []
    with report.collecting(), memory.looking():
        if isinstance(place, str):
            for songs in disk_search.visit([place], _on_disk, found.append):
                found += songs
            return found
        try:
            data = addresses.load(place).data
        except MdrError as error:
            return [error.with_traceback(None)]
        return [(Located(place.label, address=place), originals.clues_of([data]))]


def _notes(copy: Located) -> Iterator[song_notes.Onsets]:
    with suppress(MdrError), report.collecting():
        if copy.address:
            files = [addresses.load(copy.address).data]
        else:
            files = _contents(addresses.disk_at(copy.image), song_at(copy))
        return iter([song_notes.notes_of(files)])
    return iter(())


def song_at(copy: Located) -> Song:
    return next(s for s in addresses.disk_at(copy.image).songs if s.number == copy.number)


def title_and_size(address: Address) -> tuple[str, int]:
    with report.collecting():
        file = addresses.load(address)
    return file.title or health.condition(file.name, file.data).title, len(file.data)


def _loose(
    places: list[str], disks: list[str], failed: Callable[[MdrError], None]
) -> list[Address]:
    """Return the song files among the places that lie on none of these disks."""
    folders = tuple(os.path.join(disk, "") for disk in disks if os.path.isdir(disk))
    gatherer = Gatherer(lambda _: False)
    with report.collecting():
        groups = gatherer.gather(place for place in places if place not in disks)
    files = (file for group in groups for file in group if not file.on_disk)
    for error in gatherer.failures:
        failed(error)
    return list({file.label: file for file in files if not file.path.startswith(folders)}.values())


def groups_in(
    places: Sequence[str], failed: Callable[[MdrError], None], *, links: bool
) -> list[list[Located]]:
    """Return each set of songs that have the same notes, in the order in which they were met."""
    named = naming.expand(places)
    may_hold_disks = [p for p in named if os.path.isdir(p) or reading.is_whole_disk(p)]
    found = disk_search.disks(may_hold_disks, failed, links=links)
    disks = list({os.path.realpath(name): name for name in found}.values())
    earlier, groups = Originals(_notes), dict[Located, list[Located]]()
    jobs: list[str | Address] = [*disks, *_loose(named, disks, failed)]
    for results in workers.ordered_map(_look, jobs):
        for result in results:
            if isinstance(result, MdrError):
                failed(result)
            else:
                groups.setdefault(earlier.twin_of(*result) or result[0], []).append(result[0])
    return [group for group in groups.values() if len(group) > 1]
