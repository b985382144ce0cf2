"""Putting whole disks on a stick, each under the next name that is free there."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, MdrError, about
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import require_open
from mdrdisk.contracts.store import FOLDER, Store
from mdrdisk.delivery import adding
from mdrdisk.disks import albums, check, opening
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import containers
from mdrdisk.lookup import detection
from mdrdisk.pipeline import settling
from mdrdisk.sources import disk_search
from mdrdisk.sticks import batches, destination, replacing, sightings
from mdrdisk.sticks.emulators import Folders, Layout
from mdrdisk.sticks.filling import named_after
from mdrdisk.sticks.index import was_packed
from mdrdisk.sticks.ledger import DiskRecord
from mdrdisk.sticks.outcome import Outcome
from mdrdisk.sticks.sightings import SeenDisk
from mdrdisk.sticks.stick import Stick


class _Placed(NamedTuple):
    """A disk that is to be written. It is read again then, since hundreds would fill the memory."""

    path: str
    version: str
    request: Request
    record: DiskRecord
    sizes: Sequence[int]  # of what it adds to the stick


def digest_of_files(disk: OpenDisk) -> str:
    """It is the same for disks that have the very same files, in an image or in a folder."""
    files = sorted((entry.path, disk.store.salvage(entry).data) for entry in disk.files())
    return sightings.digest_of("", (b"%a %d %s" % (path, len(data), data) for path, data in files))


def _album_in_files(disk: OpenDisk) -> str:
    own = filter(None, map(disk.store.find, disk.instrument.own_files))
    found = (detection.album_in(disk.store.salvage(entry).data, "") for entry in own)
    return next(filter(None, found), "")


def album_on(layout: Layout, disk: OpenDisk) -> str:
    """Return the title that a disk still has on the stick."""
    is_kept = layout.keeps_labels or disk.instrument.is_named_by_album
    return disk.instrument.album if is_kept else _album_in_files(disk)


def stored(disk: OpenDisk, layout: Layout) -> Store:
    """The disk in the form that the layout keeps."""
    report.extend(check.unreadable_parts(disk))
    if not isinstance(layout, Folders):
        return containers.mount(containers.transfer(disk.floppy, ".img"))
    for entry in disk.store.entries():
        if any(text.file_name(part) != part for part in entry.path.split("/")):
            raise FormatError("name-not-for-stick", name=entry.name)
        if not entry.is_folder:
            disk.read(entry)  # a folder could not show that a file is damaged
    for song in disk.songs:
        require_open(song)
    if disk.instrument.album != album_on(layout, disk):
        albums.say_left_out(disk.instrument.album)
    return disk.store


def _request_for(disk: OpenDisk, stick: Stick, asked: Request) -> Request:
    request = settling.for_disk(asked, disk, None)
    return replace(request, model=request.model or stick.model_for(request.disk_kind))


def subject_of(disk: OpenDisk) -> str:
    """Return what a disk is called, without its ending or the number that `pack` gave it."""
    folder, name = os.path.split(os.path.normpath(disk.name))
    stem = name if os.path.isdir(disk.name) else text.split_name(name)[0]
    stem = re.sub(r"^(DSKA)?[0-9]{2,4}\b ?", "", stem) if was_packed(folder) else stem
    return named_after(stem, disk.instrument.album)


class _Twins:
    """The disks that are on the stick, and those that this command is about to put there."""

    def __init__(self, stick: Stick) -> None:
        self._stick = stick
        self._by_first_song: dict[str, list[DiskRecord]] = {}
        self._digests: dict[DiskRecord, str | None] = {}
        for record in stick.disks:
            self.add(record)

    def add(self, record: DiskRecord, disk: OpenDisk | None = None) -> None:
        for row in record.songs[:1]:
            self._by_first_song.setdefault(row.digest, []).append(record)
        if disk:
            self._digests[record] = digest_of_files(disk)

    def of(self, disk: OpenDisk, seen: SeenDisk) -> str | None:
        """Return the name of one that has the very same files, and its title if it has one."""
        album = album_on(self._stick.layout, disk)
        alike = (
            each for song in seen.songs[:1] for each in self._by_first_song.get(song.row.digest, ())
        )
        own = cache(partial(digest_of_files, disk))
        likely = (each for each in alike if album in ("", each.album))
        return next((each.name for each in likely if self._digest(each) == own()), None)

    def _digest(self, record: DiskRecord) -> str | None:
        if record not in self._digests:
            found = disk_search.visit(
                [self._stick.paths[record.name]], digest_of_files, lambda _: None
            )
            self._digests[record] = next(found, None)
        return self._digests[record]


def _place(disk: OpenDisk, seen: SeenDisk, stick: Stick, request: Request, old: str) -> _Placed:
    """Check a disk, and give it a name: that of the `old` one which it replaces, or the next."""
    layout, store = stick.layout, stored(disk, stick.layout)
    size = FOLDER if disk.size == FOLDER else store.size_name
    if layout.size not in (None, size):
        raise FormatError("emulator-size", size=layout.size)
    if old:
        record = replacing.record_after(stick, old, seen, disk)
    else:
        record = DiskRecord(layout.claim(subject_of(disk)), rows=[song.row for song in seen.songs])
    record.album = record.name if disk.instrument.is_named_by_album else album_on(layout, disk)
    for row in (row for row in record.songs if not row.content and not row.left_as):
        row.source = os.path.basename(os.path.normpath(disk.name))
    adding.say_attributes(disk, request)
    sizes = layout.new_files(record.name, size, [entry.size for entry in disk.files()])
    return _Placed(disk.name, disk.version, replace(request, size=size), record, sizes)


def _plan(
    paths: Sequence[str], stick: Stick, asked: Request, old: str
) -> tuple[Outcome, list[_Placed], list[Request]]:
    """Return the result, the disks to write, and the requests that the emulator has to suit."""
    outcome, placed, twins = Outcome("", ""), [], _Twins(stick)
    openings = {row.digest: row.opening for row in stick.songs}
    first: list[Request] = []
    for path in dict.fromkeys(paths):
        disk = opening.for_reading(path)
        outcome.instrument, outcome.size = outcome.instrument or disk.instrument.name, disk.size
        with about(path), report.on_success(path):
            seen = sightings.of_disk(disk, openings)
            if twin := twins.of(disk, seen):
                if old not in ("", twin):
                    raise MdrError("replacement-is-there", name=twin, old=old)
                report.note("disk-on-stick-already", name=twin)
                outcome.already += len(disk.songs)
                first = first or [_request_for(disk, stick, asked)]
                continue
            placed.append(_place(disk, seen, stick, _request_for(disk, stick, asked), old))
        twins.add(placed[-1].record, disk)
    outcome.disks = [each.record for each in placed]
    return outcome, placed, [each.request for each in placed] or first


def put(
    paths: Sequence[str],
    layout: Layout,
    asked: Request,
    *,
    replaces: str | None,
    dry_run: bool,
    only_fat: bool,
) -> Outcome:
    """Check every disk and the room for them all, and then write the disks and the index."""
    action, deletes = "put" if replaces is None else "put --replace", replaces is not None
    with destination.opened(
        layout, action, dry_run=dry_run, only_fat=only_fat, deletes=deletes
    ) as place:
        stick = Stick(layout)
        layout.start(stick.numbered, stick.blanks)
        old = "" if replaces is None else replacing.disk_named(stick, replaces)
        spare = layout.spare_room("1440k")
        outcome, placed, requests = _plan(paths, stick, asked, old)
        songs = len(stick.songs) + sum(len(record.rows) for record in outcome.disks)
        place.require_room([size for each in placed for size in each.sizes], songs, spare)
        settings = list(map(stick.guard_settings, requests))
        if dry_run:
            return outcome
        if not (stick.model or stick.kinds):
            stick.remember(settings[0])
        with batches.writing(stick, place) as batch:
            for path, version, request, record, _ in placed:
                with about(path), report.collecting():
                    disk = opening.for_reading(path)
                    disk.require_version(version)
                    store = stored(disk, layout)
                batch.announce(record.name, [row for row in record.songs if not row.left_as], [])
                write = partial(replacing.write, layout) if old else layout.write
                write(record.name, store, request.hfe_interface)
            outcome.indexes = batch.finish(settings[0], (r for r in outcome.disks if r.rows or old))
    return outcome
