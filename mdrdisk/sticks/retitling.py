"""Giving many disks' songs the titles of a corrected index, as one step of `undo`."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError, MdrError, NotFoundError, about
from mdrdisk.basics.messages import Message
from mdrdisk.changes.change import Change, Lock
from mdrdisk.changes.step_writer import Heading
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import refusal_of
from mdrdisk.disks import albums, edits, opening
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.sticks import cells, corrections, editing, index_csv, sightings
from mdrdisk.sticks.corrections import Correction
from mdrdisk.sticks.emulators import Dump, Layout
from mdrdisk.sticks.index_page import source_name
from mdrdisk.sticks.ledger import DiskRecord, Row
from mdrdisk.sticks.stick import Stick


class NewTitle(NamedTuple):
    disk: str
    number: int | None  # None for the disk's album title
    title: str
    old_title: str


@dataclass
class _Wanted:
    """The rows that ask for something on one disk."""

    titles: dict[Row, list[Correction]] = field(default_factory=dict)
    albums: list[Correction] = field(default_factory=list)  # each with the album as its title
    keeps_album: bool = False  # some row still has the present one


class Retitler:
    def __init__(self, layout: Layout, table: str, *, force: bool) -> None:
        self._layout, self._table, self._force = layout, table, force
        self.done: list[NewTitle] = []
        self.skipped: list[MdrError] = []

    def _leave(self, line: Correction, why: str) -> None:
        self.skipped.append(
            FormatError(
                "row-left", file=self._table, row=line.row, title=line.title, why=Message(why)
            )
        )

    def _disk_named(self, cell: str, disks: dict[str, DiskRecord]) -> DiskRecord | None:
        """A spreadsheet makes 1 of the folder 001."""
        if cell in disks:
            return disks[cell]
        alike = [name for name in disks if cells.is_as_written(cell.casefold(), name.casefold())]
        return disks[alike[0]] if len(alike) == 1 else None

    def sort_out(
        self, lines: Iterable[Correction], disks: dict[str, DiskRecord]
    ) -> dict[DiskRecord, _Wanted]:
        """Find each row's song, and keep the rows that differ from it."""
        wanted: dict[DiskRecord, _Wanted] = {}
        for line in lines:
            disk, number = self._disk_named(line.disk, disks), cells.number_in(line.song)
            row = next((row for row in disk.songs if row.number == number), None) if disk else None
            if not (disk and row):
                self._leave(line, "why.row-has-no-song" if disk else "why.row-has-no-disk")
            elif not _is_its_song(line, row, disk):
                self._leave(line, "why.row-is-anothers")
            else:
                self._take_title(line, row, wanted.setdefault(disk, _Wanted()))
                self._take_album(line, disk, wanted[disk])
        return wanted

    def _take_title(self, line: Correction, row: Row, wanted: _Wanted) -> None:
        if cells.is_as_written(line.title, row.title):
            return
        if cells.is_spoiled(line.title, row.title):
            self._leave(line, "why.cell-spoiled")
        elif index_csv.had_title(line.id, line.title):
            self._leave(line, "why.retitled-since")
        else:
            wanted.titles.setdefault(row, []).append(line)

    def _take_album(self, line: Correction, disk: DiskRecord, wanted: _Wanted) -> None:
        album = disk.album if line.album is None else line.album
        if index_csv.had_album(line.id, album) or cells.is_as_written(album, disk.album):
            wanted.keeps_album = True
        elif cells.is_spoiled(album, disk.album):
            self._leave(line._replace(title=album), "why.cell-spoiled")
        else:
            wanted.albums.append(line._replace(title=album))

    def _agreed(self, lines: list[Correction]) -> Correction | None:
        if len({line.title for line in lines}) > 1:
            for line in lines:
                self._leave(line, "why.rows-disagree")
            return None
        return lines[0] if lines else None

    def edit(self, disk: OpenDisk, name: str, wanted: _Wanted) -> list[NewTitle]:
        """A title that the disk refuses is reported, and does not stop the others."""
        done = []
        for row in sorted(wanted.titles, key=lambda row: row.number):
            if line := self._agreed(wanted.titles[row]):
                try:
                    done += _retitled(disk, name, row, line.title, self._force)
                except MdrError as error:
                    self._leave(line, error.cause)
        # Cells that were emptied take the title away only if no row has one.
        typed = [line for line in wanted.albums if line.title]
        lines = typed if typed or wanted.keeps_album else wanted.albums
        if line := self._agreed(lines):
            try:
                with report.on_success(name):
                    old = albums.name(disk, line.title)
                done += [NewTitle(name, None, disk.instrument.album, old)]
            except MdrError as error:
                self._leave(line, error.cause)
        return [each for each in done if each.title != each.old_title]

    def apply(self, path: str, name: str, wanted: _Wanted) -> None:
        try:
            with editing.opened(self._layout, path) as disk, report.on_success() as told:
                if not (done := self.edit(disk, name, wanted)):
                    told.notes.clear()
                elif not self._layout.change.lock.dry_run:
                    editing.save(self._layout, disk)
                self.done += done
        except MdrError as error:
            self.skipped.append(error)


def _is_its_song(line: Correction, row: Row, disk: DiskRecord) -> bool:
    """Whether the song that has a row's number is the one that the row was written for.

    A song that has been retitled since, as by this very file, must be the only one like it.
    """
    knows_sources = any(each.source for each in disk.songs)
    if line.source and row.source and not _is_its_source(line.source, row.source):
        return False
    if not index_csv.is_id(line.id):
        return line.source is None or bool(line.source) == bool(row.source) or not knows_sources
    if not index_csv.had_notes(line.id, row):
        return False
    alike = (
        each for each in disk.songs if (each.opening, each.source) == (row.opening, row.source)
    )
    return index_csv.had_title(line.id, row.title) or len(list(alike)) == 1


def _is_its_source(cell: str, source: str) -> bool:
    """The folder may have been named in another way since."""
    return cells.is_as_written(source_name(cell).casefold(), source_name(source).casefold())


def _retitled(disk: OpenDisk, name: str, row: Row, title: str, force: bool) -> list[NewTitle]:
    alike = (s for s in disk.songs if s.title == row.title and not refusal_of(s))
    for song in sorted(alike, key=lambda song: abs(song.number - row.number)):
        if sightings.digest_on(disk, song) == row.digest:
            with report.on_success(f"{name}:{row.number}"):
                now = edits.rename(disk, song, title, force=force)
            return [NewTitle(name, now.number, now.title, row.title)]
    raise MdrError("changed-meanwhile")


def _one_disk(path: str) -> DiskRecord:
    seen = sightings.of_disk(opening.for_reading(path), {})
    name = os.path.basename(os.path.abspath(path))
    return DiskRecord(name, seen.album, [song.row for song in seen.songs])


def retitle(
    place: str, layout: Layout | None, table: str, *, force: bool, dry_run: bool
) -> Retitler:
    """`layout` is that of the stick or the folder of disks. Without one, `place` is one disk."""
    with about(place), Lock(layout.folder if layout else place, dry_run=dry_run) as lock:
        stick = Stick(layout) if layout else None
        records = stick.disks if stick else [_one_disk(place)]
        if not any(record.songs for record in records):
            raise NotFoundError("no-songs")
        layout = layout or Layout(place, hfe=False)
        layout.change = Change(lock, Heading("rename --from"))
        known = [each for disk in records for row in disk.songs for each in (row.title, row.source)]
        retitler = Retitler(layout, table, force=force)
        lines = corrections.read(table, known)
        for record, wanted in retitler.sort_out(
            lines, {each.name: each for each in records}
        ).items():
            if wanted.titles or wanted.albums:
                retitler.apply(stick.paths[record.name] if stick else place, record.name, wanted)
        if isinstance(layout, Dump) and retitler.done and not dry_run:
            layout.finish(Request())
            Stick(layout).write_indexes(layout.change)
    return retitler
