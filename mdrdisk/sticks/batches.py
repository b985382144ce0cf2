"""Writing disks to a stick in such a way that the next command can take up what was cut short."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError
from mdrdisk.changes.index_files import JOURNAL
from mdrdisk.contracts.request import Request
from mdrdisk.sticks import index, journal
from mdrdisk.sticks.destination import Destination
from mdrdisk.sticks.emulators import LAYOUTS
from mdrdisk.sticks.ledger import DiskRecord, Row
from mdrdisk.sticks.stick import Stick


class Batch:
    def __init__(self, stick: Stick, place: Destination) -> None:
        self.stick, self._place = stick, place
        self.has_begun = self._keeps_ledger = False

    def announce(self, name: str, coming: list[Row], going: list[Row]) -> None:
        """Call this just before a disk is written, with the songs that it gains and loses."""
        self._place.require_present()
        layout = self.stick.layout
        path = layout.index_path(JOURNAL)
        if not self.has_begun:
            emulator = next((name for name, kind in LAYOUTS.items() if kind is type(layout)), "")
            journal.begin(path, replace(self.stick.settled(), emulator=emulator, hfe=layout.hfe))
            self.has_begun = True
        if not self._keeps_ledger and any(name == disk.name for disk in self.stick.disks):
            index.keep_for_undo(layout, self.stick.ledger)
            self._keeps_ledger = True
        journal.announce(path, name, coming, going)

    def finish(self, settings: Request, written: Iterable[DiskRecord]) -> list[Path]:
        """Write the emulator's settings and the indexes, and return the paths of those."""
        layout = self.stick.layout
        self._place.require_present()
        layout.finish(settings)
        self.stick.take(written)
        return self.stick.write_indexes(layout.change)


@contextmanager
def writing(stick: Stick, place: Destination) -> Iterator[Batch]:
    """If the block fails, the index is still made to list the disks that were finished."""
    layout = stick.layout
    stick.require_free()
    place.require_present()
    layout.make_ready()
    if stick.is_unfinished:
        stick.write_indexes()
    batch = Batch(stick, place)
    try:
        yield batch
    except MdrError:
        with suppress(MdrError, OSError), report.collecting():
            place.require_present()
            if batch.has_begun:
                Stick(layout).write_indexes(layout.change)
        raise
