from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from typing import NamedTuple

from mdrdisk.basics import report, sector_filler
from mdrdisk.basics.errors import MdrError, NotFoundError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.song import Song as Song
from mdrdisk.contracts.song import describe, entries_of, refusal_of
from mdrdisk.disks import health
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.volume import Volume
from mdrdisk.operations.arguments import Path, name_of_path, names
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import disk_search, naming

_ATTRIBUTES = {
    directory.READ_ONLY: "read-only",
    directory.HIDDEN: "hidden",
    directory.SYSTEM: "system",
}


class SongRow(NamedTuple):
    song: Song
    columns: dict[str, str]  # what its instrument shows besides the title
    seconds: float | None = None
    damage: str = ""
    sha256: str | None = None


class FileRow(NamedTuple):
    name: str
    size: int
    modified: datetime | None
    song: int | None
    attributes: tuple[str, ...]


class Listing(NamedTuple):
    image: str
    kind: str
    instrument: str
    capacity: int
    size: str
    label: str
    free_bytes: int
    rows: tuple[SongRow, ...]
    files: tuple[FileRow, ...]
    other_files: tuple[str, ...]
    counted: int  # the songs that take one of its `capacity` of places
    remarks: tuple[str, ...]
    uncatalogued: tuple[int, ...]
    keys: tuple[str, ...]  # the fields of a song that mean something on this disk
    album: str | None = None

    def json(self, *, files: bool = False) -> dict[str, object]:
        songs = [
            song_json(row.song, self.keys)
            | {"seconds": row.seconds and round(row.seconds, 3), "damaged": bool(row.damage)}
            | {"sha256": row.sha256}
            for row in self.rows
        ]
        keys = ("image", "kind", "size", "label", "album", "free_bytes")
        json = {key: getattr(self, key) for key in keys}
        json |= {"songs": songs, "other_files": self.other_files}
        if files:
            json["files"] = [
                {"name": f.name, "bytes": f.size, "modified": f.modified and f.modified.isoformat()}
                for f in self.files
            ]
        return json


@dataclass(frozen=True)
class Listings(Result):
    disks: tuple[Listing, ...]
    failures: tuple[MdrError, ...]


def song_json(song: Song, keys: Iterable[str]) -> dict[str, object]:
    common = {"number": song.number, "title": song.title, "files": song.files, "bytes": song.size}
    return common | {key: getattr(song, key) for key in keys}


def listing(disk: OpenDisk, *, measure: bool = True, digests: bool = False) -> Listing:
    """List a disk. Without `measure` no song is read, so lengths and damage are not known."""
    instrument, faults = disk.instrument, health.chain_faults(disk.store) if measure else {}
    rows = tuple(
        _measured(disk, s, faults) if measure else SongRow(s, instrument.columns(s))
        for s in disk.songs
    )
    if digests:
        rows = tuple(row._replace(sha256=_sha256(disk, row.song)) for row in rows)
    if measure:
        _say_unreadable(disk)
    report.extend(Message("list-incomplete", path=path) for path in disk.in_use())
    owners = {entry: song.number for entry, song in disk.owners().items()}
    return Listing(
        image=disk.name,
        kind=instrument.kind,
        instrument=instrument.name,
        capacity=instrument.capacity,
        size=disk.size,
        label=disk.store.label,
        free_bytes=disk.free_bytes,
        counted=sum(map(instrument.is_counted, disk.songs)),
        remarks=tuple(instrument.remarks()),
        rows=rows,
        files=tuple(_file_row(entry, owners.get(entry)) for entry in disk.files()),
        other_files=tuple(entry.path for entry in disk.other_files()),
        uncatalogued=tuple(
            song.number for song in disk.songs if not instrument.is_catalogued(song)
        ),
        keys=instrument.json_keys,
        album=instrument.album or None,
    )


def _say_unreadable(disk: OpenDisk) -> None:
    store = disk.store
    if isinstance(store, Volume) and any(store.unreadable(*at) for at in store.folder_spans(None)):
        report.note("listing-unreadable", disk=disk.name)
    for entry in filter(None, map(disk.store.find, disk.instrument.own_files)):
        data, damage = disk.store.salvage(entry)
        if (damage or sector_filler.MARK in data) and entry.path not in disk.in_use():
            report.note("catalogue-unreadable", name=entry.name, disk=disk.name)


def _file_row(entry: Entry, song: int | None) -> FileRow:
    attributes = tuple(name for bit, name in _ATTRIBUTES.items() if entry.attributes & bit)
    return FileRow(entry.path, entry.size, entry.modified, song, attributes)


def _sha256(disk: OpenDisk, song: Song) -> str | None:
    """Of the song's files, one after the other. None unless every byte of them can be read."""
    import hashlib  # only JSON has a use for it

    read = [] if refusal_of(song) else [disk.store.salvage(entry) for entry in entries_of(song)]
    if len(read) < len(song.files) or any(unread for _, unread in read):
        return None
    return hashlib.sha256(b"".join(data for data, _ in read)).hexdigest()


def measured(disk: OpenDisk, songs: Sequence[Song]) -> tuple[Song, ...]:
    """Return these songs with their lengths and their damage, as the API hands them out."""
    faults = health.chain_faults(disk.store) if songs else {}
    rows = (_measured(disk, song, faults) for song in songs)
    return tuple(replace(row.song, seconds=row.seconds, damaged=bool(row.damage)) for row in rows)


def _measured(disk: OpenDisk, song: Song, faults: dict[Entry, str]) -> SongRow:
    if refusal_of(song):
        return SongRow(song, disk.instrument.columns(song))
    seconds = None
    damage = Message("damage.file-gone") if len(entries_of(song)) < len(song.files) else ""
    for entry in entries_of(song):
        data, unread = disk.store.salvage(entry)
        found = health.of_file(entry, data, song, timed=True)
        seconds = seconds if found.seconds is None else found.seconds
        why = unread or faults.get(entry) or found.damage
        if why and entry.path not in disk.in_use():
            damage = Message("file-has-damage", path=entry.name, damage=why)
    damage = damage and Message(damage).about(describe(song))
    return SongRow(song, disk.instrument.columns(song), seconds, damage)


def survey(places: Path | Iterable[Path]) -> list[tuple[str, bool]]:
    """Each place, with wildcards expanded, and whether it holds many disks."""
    return [(place, disk_search.holds_many(place)) for place in naming.expand(names(places))]


@operation
def ls(
    place: Path,
    *,
    measure: bool = True,
    digests: bool = False,
    each: Callable[[Listing], object] | None = None,
) -> Listings:
    """List a disk, or a folder's disks. With `each` they are handed to it, and none is kept."""
    failures: list[MdrError] = []
    disks: list[Listing] = []
    found = list(disk_search.disks([name_of_path(place)], failures.append, or_songs=True))
    if not found:
        failures.append(NotFoundError("no-images", file=place))
    for disk in disk_search.visit(
        found, partial(listing, measure=measure, digests=digests), failures.append
    ):
        (each or disks.append)(disk)
    return Listings(tuple(disks), tuple(failures))
