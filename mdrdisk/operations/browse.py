"""What a page needs to show of disks: a line for each of many, and all about one."""

from dataclasses import dataclass
from typing import NamedTuple

from mdrdisk.basics import memory
from mdrdisk.basics.errors import MdrError
from mdrdisk.contracts.disk import Problem
from mdrdisk.contracts.request import Request
from mdrdisk.disks import check, health, opening, sector_marks
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.sector_marks import SectorMarks
from mdrdisk.floppy.volume import Volume
from mdrdisk.formats.file_format import Role
from mdrdisk.lookup import disk_kinds, owned
from mdrdisk.operations.ls import Listing, listing
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import disk_search


class Glimpse(NamedTuple):
    name: str
    instrument: str = ""
    songs: int = 0
    free: int = 0  # bytes
    total: int = 0
    error: str = ""  # why it cannot be read
    album: str = ""


@dataclass(frozen=True)
class Browsed(Result):
    disks: tuple[Glimpse, ...]


@dataclass(frozen=True)
class Examined(Result):
    disk: Listing
    version: str
    total_bytes: int
    keeps_numbers: bool
    has_slots: bool
    takes_album: bool
    problems: tuple[Problem, ...]
    with_settings: frozenset[int]  # the songs' numbers
    with_performance: frozenset[int]
    model: str | None  # the one among the owner's that plays it
    is_capture: bool
    sectors: SectorMarks | None  # only if some are bad


def names_in(place: str) -> list[str]:
    """Links are not followed, since they could lead out of the folder."""
    return list(disk_search.disks([place], lambda _: None, links=False))


def _glimpse(name: str) -> Glimpse:
    def look(disk: OpenDisk) -> Glimpse:
        instrument, total = disk.instrument, disk.store.capacity
        songs = len(disk.songs)
        return Glimpse(name, instrument.name, songs, disk.free_bytes, total, album=instrument.album)

    failures: list[MdrError] = []
    found = list(disk_search.visit([name], look, failures.append))
    return found[0] if found else Glimpse(name, error=failures[0].cause)


@operation
def browse(names: list[str]) -> Browsed:
    return Browsed(tuple(map(_glimpse, names)))


def version_of(image: str) -> str:
    return opening.for_listing(image).version


def _for_owner(disk: OpenDisk) -> Request:
    kind = type(disk.instrument)
    models = list(filter(disk_kinds.played_as(kind).suits, owned.recall()))
    return Request(kind, disk.size, models[0] if len(models) == 1 else None)


def _bad_sectors(disk: OpenDisk) -> SectorMarks | None:
    marks = sector_marks.of(disk.store) if isinstance(disk.store, Volume) else None
    return marks if marks and marks.bad else None


@operation
def examine(image: str) -> Examined:
    """List and check a disk in one reading, so that its numbers and its version agree."""
    disk = opening.for_listing(image)
    with memory.looking_again(image):
        request, listed = _for_owner(disk), listing(disk, digests=True)
        problems = check.problems(disk)
    has_album = disk.instrument.catalogues_album or not disk.store.is_shared
    return Examined(
        disk=listed._replace(capacity=request.capacity),
        model=request.model.name if request.model else None,
        version=disk.version,
        sectors=_bad_sectors(disk) if problems else None,
        is_capture=disk.is_capture,
        total_bytes=disk.store.capacity,
        keeps_numbers=disk.instrument.keeps_numbers,
        has_slots=disk.instrument.has_slots,
        takes_album=has_album and not disk.is_capture,
        problems=problems,
        with_settings=frozenset(
            song.number for song in disk.songs if health.has_role(song, Role.SETTINGS)
        ),
        with_performance=frozenset(
            song.number for song in disk.songs if health.has_role(song, Role.PERFORMANCE)
        ),
    )
