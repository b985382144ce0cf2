"""Finding a stick's songs by the names of the files that they were made from."""

from collections.abc import Callable, Collection
from contextlib import suppress
from typing import NamedTuple

from mdrdisk.basics.errors import MdrError
from mdrdisk.contracts.song import Song, refusal_of
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.sticks import index, layout_choice, sightings
from mdrdisk.sticks.index_page import source_name


class Traced(NamedTuple):
    disk: str  # as the ledger last saw it
    title: str
    digest: str
    source: str


def in_ledger(stick: str, wants: Callable[[str], bool]) -> list[Traced]:
    """A ledger that cannot be read has none, and the search goes on without it."""
    with suppress(MdrError):
        ledger, _ = index.read(layout_choice.of_stick(stick))
        return [
            Traced(disk.name, row.title, "" if ledger.is_old else row.digest, row.source)
            for disk in ledger.disks
            for row in disk.songs
            if row.source and wants(source_name(row.source))
        ]
    return []


def on_disk(disk: OpenDisk, name: str, traced: Collection[Traced]) -> dict[Song, str]:
    """Return the disk's songs that are among these, each with its source.

    A song is known by its digest, on whichever disk it is. An earlier release's digests may differ
    from today's, so its songs go by their disk and title.
    """
    titles, found = {each.title for each in traced}, {}
    for song in (song for song in disk.songs if song.title in titles and not refusal_of(song)):
        digest = sightings.digest_on(disk, song)
        alike = (each for each in traced if each.title == song.title)
        same = [
            each
            for each in alike
            if each.digest == digest or (each.disk == name and not each.digest)
        ]
        if same:
            found[song] = min(same, key=lambda each: each.disk != name).source
    return found
