"""A stick as it is now: its disks, and what its ledger knows of their songs."""

import os
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import InUseError, MdrError, about
from mdrdisk.basics.messages import Message
from mdrdisk.changes import index_files
from mdrdisk.changes.change import Change
from mdrdisk.changes.index_files import JOURNAL, LEDGER
from mdrdisk.computer import files, held_files
from mdrdisk.contracts.model import Model
from mdrdisk.contracts.request import Kind, Request
from mdrdisk.disks import image_files
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy.volume import Volume
from mdrdisk.lookup import disk_kinds, model_names
from mdrdisk.sources import disk_search
from mdrdisk.sticks import index, index_page, reconciling, sightings
from mdrdisk.sticks.emulators import Layout
from mdrdisk.sticks.ledger import DiskRecord, Ledger, Row
from mdrdisk.sticks.sightings import SeenDisk


def _reads(own: Request, other: Request) -> bool:
    """Whether one request's instrument reads the other's disks, as far as is known."""
    if model := own.model:
        return other.disk_kind.suits(model) and (not model.sizes or other.size in model.sizes.value)
    reads_both = other.model is not None and own.disk_kind.suits(other.model)
    return reads_both or other.disk_kind.interface == own.disk_kind.interface


def _last_touched(disk: str) -> int:
    path = Path(disk.rpartition("#")[0] if image_files.stick_slot(disk) else disk)
    found = (each.lstat() for each in (path, *(path.rglob("*") if path.is_dir() else ())))
    return max(max(status.st_mtime_ns, status.st_ctime_ns) for status in found)


class Stick:
    """Reading it changes nothing. `write_indexes` stores the ledger as it has become."""

    def __init__(self, layout: Layout, changed: Collection[str] | None = None) -> None:
        """With the names of the disks that have `changed`, the ledger is trusted for the others.

        Reading hundreds of disks from a stick would make each small change take a long time.
        """
        self.layout = layout
        ledger, unsure = index.read(layout)
        self.ledger, self.is_unfinished = ledger, layout.index_path(JOURNAL).exists()
        layout.is_fixed = ledger.fixed
        self.paths = self._disks_there()
        self.forms: dict[str, tuple[Kind, str]] = {}  # each disk's kind and size, by its name
        self._blanks: list[str] = []
        failures: list[MdrError] = []
        trusted = (
            {}
            if changed is None or ledger.is_old or self.is_unfinished
            else self._unchanged(changed)
        )
        unknown = (path for name, path in self.paths.items() if name not in trusted)
        seen = list(self._look_at(unknown, failures))
        for error in failures:
            if isinstance(error, InUseError):  # its songs would be packed a second time
                raise error
        used = {each.name for each in ledger.disks if not (each.rows and unsure >= set(each.rows))}
        doubtful = [each for each in ledger.disks if trusted.get(each.name) is not each]
        records = reconciling.reconcile(doubtful, seen, is_old=ledger.is_old)
        for record in records if unsure else ():
            record.rows = [row for row in record.rows if row.number or row not in unsure]
        ledger.disks = [*trusted.values(), *(r for r in records if r.rows or r.name in used)]
        self._sort()
        report.extend(Message("disk-left-as-it-is", reason=error.headline) for error in failures)

    def _disks_there(self) -> dict[str, str]:
        """Return their paths by their names.

        What was a disk stays one, such as an emptied folder, or an image beside folders of songs.
        """
        paths = {os.path.basename(path): path for path in self.layout.existing()}
        known = {record.name for record in self.disks}.intersection(
            files.names_in(self.layout.folder)
        )
        paths |= {name: str(self.layout.folder / name) for name in known - paths.keys()}
        return {name: paths[name] for name in sorted(paths, key=text.natural)}

    def _unchanged(self, changed: Collection[str]) -> dict[str, DiskRecord]:
        """A disk that another program has written to since the ledger is not among them."""
        ledger = self.layout.index_path(LEDGER)
        if ledger.name in changed:  # `undo` has brought back an older one
            return {}
        written = ledger.stat().st_mtime_ns
        there = (each for each in self.disks if each.name in self.paths)
        others = (each for each in there if each.name not in changed)
        return {
            each.name: each for each in others if _last_touched(self.paths[each.name]) < written
        }

    def _sort(self) -> None:
        self.ledger.disks.sort(key=lambda record: (record.is_gone, text.natural(record.name)))

    def _look_at(self, paths: Iterable[str], failures: list[MdrError]) -> Iterator[SeenDisk]:
        rows = (row for record in self.ledger.disks for row in record.rows)
        openings = {} if self.ledger.is_old else {row.digest: row.opening for row in rows}
        expected = {each.name: each.songs for each in self.ledger.disks if not each.is_gone}

        def look(disk: OpenDisk) -> SeenDisk:
            name, store = os.path.basename(disk.name), disk.store
            seen = sightings.of_disk(disk, openings, expected.get(name, ()))
            self.forms[name] = seen.kind, seen.size
            if store.is_blank() if isinstance(store, Volume) else not store.root.live:
                self._blanks.append(name)
            return seen

        return disk_search.visit(paths, look, failures.append)

    @property
    def disks(self) -> list[DiskRecord]:
        """Those that are there and have songs, or once had."""
        return [record for record in self.ledger.disks if not record.is_gone]

    @property
    def songs(self) -> list[Row]:
        return [row for record in self.disks for row in record.songs]

    @property
    def blanks(self) -> list[str]:
        used = {record.name for record in self.ledger.disks}
        return [name for name in self._blanks if name not in used]

    @property
    def numbered(self) -> list[str]:
        """The names of all the disks that are there or ever were."""
        return list(dict.fromkeys([*self.paths, *(record.name for record in self.ledger.disks)]))

    @property
    def sizes(self) -> Counter[str]:
        return Counter(size for _, size in self.forms.values())

    @property
    def kinds(self) -> Counter[tuple[Kind, str]]:
        """Count the disks by the kind that more of them would have. Some kinds are only read."""
        makeable = {kind.kind: kind for kind in disk_kinds.makeable()}
        forms = self.forms.values()
        return Counter((makeable[kind.kind], size) for kind, size in forms if kind.kind in makeable)

    def say_losses(self) -> None:
        """Name the disks that an accident has taken songs from."""
        with_songs = {record.name for record in self.disks if record.songs}
        for record in (each for each in self.ledger.disks if each.name in self.paths):
            lost = [row for row in record.rows if row.is_lost and row.left_as]
            if record.is_gone:
                lost = [] if record.name in with_songs else [r for r in record.songs if r.left_as]
            if lost:
                report.note("songs-lost-from-stick", path=self.paths[record.name], songs=len(lost))

    def variants_of(self, usual: Kind, home: Kind | None) -> list[Kind]:
        """Return what more disks of a kind could be, the likeliest first.

        A kind's variant for MIDI songs comes first if the stick was last packed with it, or if the
        songs ask for it and the stick has no disk of the usual variant.
        """
        for_midi = disk_kinds.for_midi_from([usual.kind])
        has_usual = any(kind is usual for kind, _ in self.forms.values())
        if for_midi and (self.ledger.variant or (home is for_midi and not has_usual)):
            return [for_midi, usual]
        return [usual]

    @property
    def model(self) -> Model | None:
        """The one that this stick was last packed for."""
        return model_names.find(self.ledger.model) if self.ledger.model else None

    def model_for(self, kind: Kind) -> Model | None:
        """Return the stick's model, if it reads this kind of disk."""
        model = self.model
        return model if model and kind.suits(model) else None

    def own_request(self) -> Request | None:
        """Return what the stick's disks are for: its model, or else most of them's instrument."""
        if not (kinds := self.kinds):
            return None
        if model := self.model:
            return Request(disk_kinds.named(model.kinds.value[0]), model=model)
        ((kind, _), _) = kinds.most_common(1)[0]
        return Request(kind)

    def guard_settings(self, request: Request) -> Request:
        """Return the request that the emulator's settings must suit, when this one's disks join.

        A disk that the stick's own instrument cannot read gets a warning. The settings then stay
        that instrument's, since others could keep it from reading any disk.
        """
        own = self.own_request()
        if own is None or _reads(own, request):
            return request
        report.note(
            "not-for-sticks-model", own=own.instrument, other=request.instrument, size=request.size
        )
        return own

    def move_to(self, layout: Layout, names: Mapping[str, str], albums: Mapping[str, str]) -> None:
        """Follow the disks to another layout, in which these have new names and album titles."""
        self.layout, copies = layout, set(names.values())
        self.ledger.disks = [each for each in self.ledger.disks if each.name not in copies]
        for record in (each for each in self.disks if each.name in names):
            record.name = names[record.name]
            record.album = albums[record.name]

    def remember(self, request: Request) -> None:
        if request.model:
            self.ledger.model = request.model.name

    def remember_variant(self, kind: Kind) -> None:
        if for_midi := disk_kinds.for_midi_from([kind.kind]):
            self.ledger.variant = kind is for_midi

    def require_free(self) -> None:
        index.require_free(self.layout)
        for path in (self.layout.folder / name for name in self.blanks):
            with about(path):
                held_files.require_free(path)

    def take(self, records: Iterable[DiskRecord]) -> None:
        """Enter disks that have just been written, and forget the lost songs that they restore."""
        new = {record.name: record for record in records}
        rows = [row for record in new.values() for row in record.rows if row.left_as]
        has_losses = any(r.is_gone or any(row.is_lost for row in r.rows) for r in self.ledger.disks)
        restored = {key for row in rows if has_losses for key in (row.source, row.made_as)}
        for record in self.ledger.disks:
            lost = {row for row in record.rows if record.is_gone or row.is_lost}
            lost = {row for row in lost if row.source in restored or row.made_as in restored}
            record.rows = [row for row in record.rows if row not in lost]
        staying = (each for each in self.ledger.disks if each.is_gone or each.name not in new)
        self.ledger.disks = [*staying, *new.values()]

    def settled(self) -> Ledger:
        """Return the ledger as it is to be written."""
        self.ledger.fixed = self.layout.is_fixed
        self.ledger.language = index_page.LANGUAGE.get() or self.ledger.language
        self._sort()
        return self.ledger

    def write_indexes(self, change: Change | None = None) -> list[Path]:
        """Write the ledger and the two indexes for people, and return the paths of those two.

        They join the step of a `change` that has written anything. Alone, they make no step.
        """
        step = change if change and change.recorder.file else None
        written = index.write(self.layout, self.settled(), step)
        index_files.settle(Path(os.path.realpath(self.layout.folder)))
        return written
