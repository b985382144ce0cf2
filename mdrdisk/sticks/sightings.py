"""What a disk on a stick holds now, in the terms that the ledger knows songs by."""

import hashlib
import os
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from mdrdisk.contracts.request import Kind
from mdrdisk.contracts.song import NewSong, Song, contents_of, entries_of, refusal_of
from mdrdisk.disks import health
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.sources import disk_search, song_notes
from mdrdisk.sticks.ledger import Row


def digest_of(title: str, contents: Iterable[bytes]) -> str:
    digest = hashlib.sha256(title.encode(errors="replace"))
    for data in contents:
        digest.update(data)
    return digest.hexdigest()[:16]


def contents_at(path: str, number: int) -> list[bytes]:
    """Return the files of the song with that number. A disk that cannot be read has none."""

    def look(disk: OpenDisk) -> list[bytes]:
        there = (song for song in disk.songs if song.number == number)
        return [data for song in there for data in contents_of(disk.store, song)]

    return next(disk_search.visit([path], look, lambda _: None), [])


def new_contents(song: NewSong) -> list[bytes]:
    return [song.files[name] for name in sorted(song.files)]


def placeless_digest(kind: Kind, title: str, contents: Iterable[bytes]) -> str:
    return digest_of(title, map(kind.without_place, contents))


def digest_on(disk: OpenDisk, song: Song) -> str:
    return placeless_digest(type(disk.instrument), song.title, contents_of(disk.store, song))


class Sighting(NamedTuple):
    """A song on a disk. The fields after `row` are filled only if the ledger lacks its digest."""

    row: Row
    was: Collection[str] = ()  # the digests that earlier releases gave this very song
    if_retitled: Collection[str] = ()  # those that its files had under the titles that are missed
    is_damaged: bool = False


class SeenDisk(NamedTuple):
    name: str
    album: str
    kind: Kind
    size: str
    songs: list[Sighting]

    @property
    def damaged(self) -> set[str]:
        """The titles of the songs that have been damaged since the ledger was written."""
        return {song.row.title for song in self.songs if song.is_damaged}

    @property
    def holds_places(self) -> bool:
        """Whether a song's file has its place written into it."""
        probe = bytes(range(256))
        return self.kind.without_place(probe) != probe


def _is_damaged(disk: OpenDisk, song: Song) -> bool:
    read = [(entry, *disk.store.salvage(entry)) for entry in entries_of(song)]
    return not read or any(why or health.of_file(e, data, song).damage for e, data, why in read)


def of_disk(disk: OpenDisk, openings: Mapping[str, str], expected: Iterable[Row] = ()) -> SeenDisk:
    """Look at each song. `openings` has those that are known, by their songs' digests.

    `expected` are the ledger's songs for a disk of this name.
    """
    kind = type(disk.instrument)
    songs = [song for song in disk.songs if not refusal_of(song)]
    digests = [digest_on(disk, song) for song in songs]
    missed = {row.title for row in expected if row.digest not in digests}

    def sighting(song: Song, digest: str) -> Sighting:
        row = Row(song.number, song.title, digest, openings.get(digest, ""))
        if row.opening:
            return Sighting(row)
        contents = contents_of(disk.store, song)
        row.opening = song_notes.opening_of(contents)
        if digest in openings or not (missed or openings):
            return Sighting(row)
        by_name = [data for _, data in sorted(zip(song.files, contents, strict=False))]
        was = {digest_of(song.title, contents), digest_of(song.title, by_name)}
        otherwise = {placeless_digest(kind, title, contents) for title in missed}
        if kind.can_change_kind:  # its titles are only read from its files, which are the same
            return Sighting(row, was | otherwise)
        return Sighting(row, was, otherwise, bool(missed) and _is_damaged(disk, song))

    seen = list(map(sighting, songs, digests))
    disk.require_all_read()
    return SeenDisk(os.path.basename(disk.name), disk.instrument.album, kind, disk.size, seen)
