"""Putting whole disks on a stick, each under the next name that is free there."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, about
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import require_open
from mdrdisk.contracts.store import FOLDER, Store
from mdrdisk.delivery import adding
from mdrdisk.disks import albums, check
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import containers
from mdrdisk.lookup import detection
from mdrdisk.pipeline import settling
from mdrdisk.sources import disk_search
from mdrdisk.sticks import batches, destination, sightings
from mdrdisk.sticks.carrying_out import Outcome
from mdrdisk.sticks.emulators import Folders, Layout
from mdrdisk.sticks.filling import named_after
from mdrdisk.sticks.index import was_packed
from mdrdisk.sticks.ledger import DiskRecord, Row
from mdrdisk.sticks.stick import Stick


class _Placed(NamedTuple):
    name: str  # on the stick
    store: Store
    request: Request
    rows: list[Row]


def files_of(disk: OpenDisk) -> dict[str, bytes]:
    return {entry.path: disk.store.salvage(entry).data for entry in disk.files()}


def _twin(disk: OpenDisk, rows: list[Row], layout: Layout, stick: Stick) -> str | None:
    """The name of a disk on the stick that has the very same files, and its title if it has one."""
    first = [row.digest for row in rows[:1]]
    alike = (each for each in stick.disks if any(row.digest in first for row in each.songs))
    album = album_on(layout, disk)
    for name in (each.name for each in alike if album in ("", each.album)):
        there = disk_search.visit([str(layout.folder / name)], files_of, lambda _: None)
        if next(there, None) == files_of(disk):
            return name
    return None


def _album_in_files(disk: OpenDisk) -> str:
    own = filter(None, map(disk.store.find, disk.instrument.own_files))
    found = (detection.album_in(disk.store.salvage(entry).data, "") for entry in own)
    return next(filter(None, found), "")


def album_on(layout: Layout, disk: OpenDisk) -> str:
    """Return the title that a disk still has on the stick."""
    return disk.instrument.album if layout.keeps_labels else _album_in_files(disk)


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


def _place(disk: OpenDisk, rows: list[Row], layout: Layout, request: Request) -> _Placed:
    store = stored(disk, layout)
    size = FOLDER if disk.size == FOLDER else store.size_name
    if layout.size not in (None, size):
        raise FormatError("emulator-size", size=layout.size)
    name, source = layout.claim(subject_of(disk)), os.path.basename(os.path.normpath(disk.name))
    rows = [replace(row, source=source) for row in rows]
    return _Placed(name, store, replace(request, size=size), rows)


def put(
    disks: Sequence[OpenDisk], layout: Layout, asked: Request, *, dry_run: bool, only_fat: bool
) -> Outcome:
    """Check every disk and the room for them all, and then write the disks and the index."""
    with destination.opened(layout, "put", dry_run=dry_run, only_fat=only_fat) as place:
        stick = Stick(layout)
        request_for = cache(lambda disk: _request_for(disk, stick, asked))
        layout.start(stick.numbered, stick.blanks)
        spare, outcome = layout.spare_room("1440k"), Outcome(disks[0].instrument.name, "", [])
        placed: list[_Placed] = []
        sizes: list[int] = []
        for disk in disks:
            outcome.size = disk.size
            with about(disk.name), report.on_success(disk.name):
                own = [song.row for song in sightings.of_disk(disk, {}).songs]
                if twin := _twin(disk, own, layout, stick):
                    report.note("disk-on-stick-already", name=twin)
                    outcome.already += len(disk.songs)
                    continue
                placed.append(new := _place(disk, own, layout, request_for(disk)))
                adding.say_attributes(disk, new.request)
            sizes += layout.new_files(new.name, new.request.size, [e.size for e in disk.files()])
            outcome.disks.append(DiskRecord(new.name, album_on(layout, disk), new.rows))
        place.require_room(sizes, len(stick.songs) + sum(len(e.rows) for e in placed), spare)
        requests = [each.request for each in placed] or [request_for(disks[0])]
        settings = list(map(stick.guard_settings, requests))
        if dry_run:
            return outcome
        if not (stick.model or stick.kinds):
            stick.remember(settings[0])
        with batches.writing(stick, place) as batch:
            for name, store, request, rows in placed:
                batch.announce(name, rows, [])
                layout.write(name, store, request.hfe_interface)
            outcome.indexes = batch.finish(settings[0], (e for e in outcome.disks if e.rows))
    return outcome
