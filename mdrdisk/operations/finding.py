"""Searching the titles and file names of many disks."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from mdrdisk import text
from mdrdisk.disks.instrument import InstrumentDisk
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.song import Song
from mdrdisk.errors import MdrError
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.sources import collection
from mdrdisk.sticks import workers


class Match(NamedTuple):
    image: str
    instrument: type[InstrumentDisk]
    found: Song | Entry


def _matches(wanted: str, disk: OpenDisk) -> list[Match]:
    def wants(words: str) -> bool:
        return wanted in text.fold(words)

    songs = disk.instrument.search(wants)
    files = [e for e in disk.files() if wants(e.path) and not directory.is_litter(e.path)]
    others = set(disk.other_files() if files else ())
    found: list[Song | Entry] = [*songs, *(entry for entry in files if entry in others)]
    return [Match(disk.name, type(disk.instrument), each) for each in found]


def _search(wanted: str, name: str) -> list[Match | MdrError]:
    results: list[Match | MdrError] = []
    for matches in collection.visit([name], partial(_matches, wanted), results.append):
        results += matches
    return results


def find(words: str, disks: Sequence[str]) -> Iterator[Match | MdrError]:
    for results in workers.ordered_map(partial(_search, text.fold(words)), disks):
        yield from results
