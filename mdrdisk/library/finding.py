"""Searching the titles and file names of many disks."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from mdrdisk import text
from mdrdisk.disks.instrument import Instrument
from mdrdisk.disks.mount import Mount
from mdrdisk.disks.song import Song
from mdrdisk.errors import MdrError
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.library import collection, workers


class Match(NamedTuple):
    image: str
    instrument: type[Instrument]
    found: Song | Entry


def _matches(wanted: str, mount: Mount) -> list[Match]:
    songs = [s for s in mount.songs if wanted in text.fold("/".join((s.title, *s.files)))]
    files = (entry for entry in mount.other_files() if wanted in text.fold(entry.path))
    others = [entry for entry in files if not directory.is_litter(entry.path)]
    found: list[Song | Entry] = [*songs, *others]
    return [Match(mount.name, type(mount.instrument), each) for each in found]


def _search(wanted: str, name: str) -> list[Match | MdrError]:
    results: list[Match | MdrError] = []
    for matches in collection.visit([name], partial(_matches, wanted), results.append):
        results += matches
    return results


def find(words: str, disks: Sequence[str]) -> Iterator[Match | MdrError]:
    for results in workers.ordered_map(partial(_search, text.fold(words)), disks):
        yield from results
