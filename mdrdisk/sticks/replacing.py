"""Putting a newer version of a disk in the old one's place on a stick."""

import os
from collections.abc import Callable
from contextlib import suppress
from copy import copy

from mdrdisk.basics import report, text, user_input
from mdrdisk.basics.errors import MdrError, NotFoundError
from mdrdisk.basics.messages import Message
from mdrdisk.changes import folder_change
from mdrdisk.contracts.song import require_open
from mdrdisk.contracts.store import Store
from mdrdisk.disks import health, opening
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.sticks import editing, reconciling
from mdrdisk.sticks.emulators import Folders, Layout
from mdrdisk.sticks.ledger import DiskRecord
from mdrdisk.sticks.sightings import SeenDisk
from mdrdisk.sticks.stick import Stick


def disk_named(stick: Stick, typed: str) -> str:
    """Return the disk that has this path or name, or that the emulator shows as this number."""
    layout, number = stick.layout, user_input.whole(typed)
    real = os.path.normcase(os.path.realpath(typed))
    tests: tuple[Callable[[str], bool], ...] = (
        lambda name: name == typed,
        lambda name: os.path.normcase(os.path.realpath(stick.paths[name])) == real,
        lambda name: text.fold(typed) in map(text.fold, (name, text.split_name(name)[0])),
        lambda name: number is not None and layout.number_of(name) == number,
    )
    for test in tests:
        if len(found := list(filter(test, stick.paths))) > 1:
            raise MdrError("which-disk", file=layout.folder, typed=typed, names=found)
        if found:
            return found[0]
    raise NotFoundError("no-such-disk-on-stick", file=layout.folder, typed=typed)


def record_after(stick: Stick, name: str, new: SeenDisk, disk: OpenDisk) -> DiskRecord:
    """Return the disk's record as it will be, and say what the new version lacks.

    A song that `pack` put there counts as removed, unless the new disk has none of the old songs.
    Then it is another disk, so they are packed again elsewhere.
    """
    if os.path.isdir(stick.paths[name]):
        for song in opening.for_reading(stick.paths[name]).songs:
            require_open(song)
    old = next((each.rows for each in stick.disks if each.name == name), [])
    rows = {copy(row): row for row in old}
    record = DiskRecord(name, rows=list(rows))
    reconciling.follow(record, new._replace(name=name))
    there = {row: was for row, was in rows.items() if was.number}
    lacking = [
        was for row, was in there.items() if row not in record.songs or row.opening != was.opening
    ]
    if there and len(lacking) == len(there):
        for row in (row for row in rows if not row.number):
            row.is_lost, row.has_moved = row.is_lost or row in there, True
    record.rows = [row for row in record.rows if row.number or row.left_as]
    report.gone(name)
    things: list[str] = [Message("thing.song", number=r.number, title=r.title) for r in lacking]
    if things := things + _other_files(stick, name, disk):
        report.note("replacement-lacks", name=name, things=things)
    return record


def _other_files(stick: Stick, name: str, new: OpenDisk) -> list[str]:
    """Return the old disk's files that are no songs and will be gone. In a folder they stay."""
    with suppress(MdrError), report.collecting():
        old = opening.for_reading(stick.paths[name])
        now = {entry.path.upper(): new.store.salvage(entry).data for entry in new.other_files()}
        others = (e for e in old.other_files() if e.path.upper() in now or not old.store.is_shared)
        return [e.path for e in others if now.get(e.path.upper()) != old.store.salvage(e).data]
    return []


def write(layout: Layout, name: str, new: Store, interface: str | None) -> None:
    if not isinstance(layout, Folders):
        layout.write(name, new, interface, over_songs=True)
        return
    with editing.opened(layout, path := str(layout.folder / name)) as old:
        owners, spelled = set(old.other_files()), {e.path.upper(): e.path for e in old.files()}
        wanted: dict[str, bytes | None] = {e.path: None for e in old.files() if e not in owners}
        wanted |= {spelled.get(e.path.upper(), e.path): new.salvage(e).data for e in new.files()}
        folders = [entry.path for entry in old.store.entries() if entry.is_folder]
        home = layout.change.lock.resolved(path)
        folder_change.commit(layout.change, wanted, folders, health.is_song_file, home)
