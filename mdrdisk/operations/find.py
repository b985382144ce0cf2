"""Searching many disks: for words, or for songs that have the same notes."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path as FilePath
from typing import TYPE_CHECKING

from mdrdisk.basics import report, workers
from mdrdisk.basics.errors import MdrError, UsageError
from mdrdisk.basics.searching import Search
from mdrdisk.changes import index_files
from mdrdisk.contracts.song import Song
from mdrdisk.disks import image_files
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import directory
from mdrdisk.operations.arguments import Path, names
from mdrdisk.operations.ls import measured, song_json
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import addresses, disk_search

if TYPE_CHECKING:
    from mdrdisk.sticks.source_search import Traced

_Traces = dict[str, list["Traced"]]
"""For each stick, the songs whose sources' names have the words."""


@dataclass(frozen=True)
class Match:
    image: str
    song: Song | None  # None for a file that is no song, and for an album with no songs
    file: str  # empty for such an album
    size: int
    keys: tuple[str, ...] = ()
    album: str | None = None  # the disk's own title
    is_by_album: bool = False  # that title has the words, and so all its songs match
    group: int | None = None  # duplicates of one another have the same, counted from 1
    title: str = ""  # of a loose file, whose `image` is empty
    source: str = ""  # that the song was packed from, if only that has the words

    def json(self) -> dict[str, object]:
        where: dict[str, object] = {"image": self.image, "album": self.album}
        where |= {"group": self.group} if self.group else {}
        where |= {"source": self.source} if self.source else {}
        if self.song:
            return where | song_json(self.song, self.keys)
        files = [self.file] if self.file else []
        return where | {"number": None, "title": self.title, "files": files, "bytes": self.size}


@dataclass(frozen=True)
class Found(Result):
    """It can also be used as the list of its matches."""

    matches: tuple[Match, ...]
    failures: tuple[MdrError, ...]  # the disks that could not be read

    def __iter__(self) -> Iterator[Match]:
        return iter(self.matches)

    def __len__(self) -> int:
        return len(self.matches)

    def __getitem__(self, index: int) -> Match:
        return self.matches[index]


def _names_album(wanted: Search, disk: OpenDisk) -> bool:
    album = disk.instrument.album
    may_be_cut = len(album) >= directory.LABEL_LENGTH - 1 and album == disk.store.label
    return bool(album) and (wanted.finds(album) or (may_be_cut and wanted.starts_with(album)))


def _stick_of(disk: str) -> str:
    """Return what would have the disk's ledger: its folder, or its dump."""
    slot = image_files.stick_slot(disk)
    return slot[0] if slot else os.path.dirname(os.path.abspath(disk))


def _traces(disks: list[str], wanted: Search) -> _Traces:
    places = set(map(_stick_of, disks))
    sticks = [p for p in places if os.path.isfile(p) or index_files.is_stick(FilePath(p))]
    if not sticks:
        return {}
    from mdrdisk.sticks import source_search  # most searches meet no stick

    return {
        stick: found for stick in sticks if (found := source_search.in_ledger(stick, wanted.finds))
    }


def _by_source(disk: OpenDisk, traced: _Traces) -> dict[Song, str]:
    if not (traced and (own := traced.get(_stick_of(disk.name)))):
        return {}
    from mdrdisk.sticks import source_search

    return source_search.on_disk(disk, os.path.basename(disk.name), own)


def _matches(wanted: Search, measure: bool, traced: _Traces, disk: OpenDisk) -> list[Match]:
    match = partial(Match, disk.name, album=disk.instrument.album or None)
    if is_by_album := _names_album(wanted, disk):
        found = disk.songs
    else:
        # The 2 in 'Nocturne 2' must not be found in the name of Nocturne 1's file, SONG_002.MID.
        likely = disk.instrument.search(wanted.finds)
        found = [song for song in likely if wanted.finds_among(song.title, *song.files)]
    sources = {s: source for s, source in _by_source(disk, traced).items() if s not in found}
    found = sorted([*found, *sources], key=lambda song: song.number) if sources else found
    songs, keys = measured(disk, found) if measure else found, disk.instrument.json_keys
    matches = [
        match(s, s.files[0], s.size, keys, is_by_album=is_by_album, source=sources.get(s, ""))
        for s in songs
    ]
    if is_by_album and not matches:
        matches.append(match(None, "", 0, is_by_album=True))
    listed = {name for song in found for name in song.files}
    paths = [entry.path for entry in disk.files() if entry.path not in listed]
    if not (wanted.finds(" / ".join(paths)) and any(map(wanted.finds, paths))):
        return matches  # for most disks, which spares a reading of all their songs
    others = (entry for entry in disk.other_files() if not directory.is_litter(entry.path))
    return matches + [match(None, e.path, e.size) for e in others if wanted.finds(e.path)]


def _search(
    wanted: Search, measure: bool, traced: _Traces, name: str
) -> list[Match | MdrError | str]:
    """It may run in another process, so its notes are among its results."""
    results: list[Match | MdrError | str] = []
    with report.collecting() as told:
        for matches in disk_search.visit(
            [name], partial(_matches, wanted, measure, traced), results.append
        ):
            results += matches
    return [*results, *told.notes]


def _duplicates(places: list[str], links: bool, measure: bool) -> Found:
    from mdrdisk.sources import duplicates  # which loads the converters, and a search needs none

    def match(copy: duplicates.Located, group: int) -> Match:
        if copy.address:
            title, size = duplicates.title_and_size(copy.address)
            return Match("", None, copy.image, size, group=group, title=title)
        disk, song = addresses.disk_at(copy.image), duplicates.song_at(copy)
        (song,) = measured(disk, [song]) if measure else [song]
        keys, album = disk.instrument.json_keys, disk.instrument.album or None
        return Match(copy.image, song, song.files[0], song.size, keys, album, group=group)

    failures: list[MdrError] = []
    groups = duplicates.groups_in(places, failures.append, links=links)
    if len(places) == 1 and failures and failures[0].file == places[0]:
        raise failures[0]
    copies = [(copy, number) for number, group in enumerate(groups, 1) for copy in group]
    by_disk = {each: match(*each) for each in sorted(copies, key=lambda each: each[0].image)}
    return Found(tuple(by_disk[each] for each in copies), tuple(failures))


@operation
def find(
    words: str = "",
    places: Path | Iterable[Path] | None = None,
    *,
    duplicates: bool = False,
    links: bool = True,
    measure: bool = True,
) -> Found:
    """Search many disks' album titles, songs and file names, for words in any order.

    On a stick, the names of the songs' sources count too.

    Case, accents, punctuation and underscores do not matter. Without `measure`, the songs that
    match are not read, so their lengths and damage are not known.

    With `duplicates` it takes no words, and finds the songs that have the same notes as another.
    """
    if duplicates and words and places:
        raise UsageError("duplicates-or-words")
    usual = os.environ.get("MDRDISK_IMAGE") or "."
    if duplicates:
        return _duplicates(names(places or words or usual), links, measure)
    failures: list[MdrError] = []
    matches = []
    where = names(places or usual)
    disks = list(disk_search.disks(where, failures.append, links=links))
    search = partial(_search, wanted := Search(words), measure, _traces(disks, wanted))
    for results in workers.ordered_map(search, disks):
        matches += [result for result in results if isinstance(result, Match)]
        failures += [result for result in results if isinstance(result, MdrError)]
        report.extend(result for result in results if isinstance(result, str))
    if failures and disks == where and len(disks) == 1:
        raise failures[0]
    return Found(tuple(matches), tuple(failures))
