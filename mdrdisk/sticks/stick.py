"""The songs that an earlier `pack` put on a stick, so that none is packed twice."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from itertools import count
from pathlib import Path

from mdrdisk.basics import report
from mdrdisk.basics.errors import InUseError, MdrError, about
from mdrdisk.basics.messages import Message
from mdrdisk.changes import history
from mdrdisk.computer import held_files
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.model import Model
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import Song, entries_of, refusal_of
from mdrdisk.disks import health
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy.volume import Volume
from mdrdisk.lookup import disk_kinds, model_names
from mdrdisk.sources import disk_search
from mdrdisk.sticks import index
from mdrdisk.sticks.emulators import Layout
from mdrdisk.sticks.index import Row
from mdrdisk.sticks.known_songs import KnownSongs, digest_of


def rows_of(disk: OpenDisk) -> list[Row]:
    rows = []
    for song in (song for song in disk.songs if not refusal_of(song)):
        contents = (disk.store.salvage(entry).data for entry in entries_of(song))
        digest = digest_of(song.title, contents)
        rows.append(Row(os.path.basename(disk.name), song.number, song.title, "", digest))
    return rows


def _damaged_titles(disk: OpenDisk) -> set[str]:
    def is_damaged(song: Song) -> bool:
        read = ((entry, *disk.store.salvage(entry)) for entry in entries_of(song))
        return any(why or health.of_file(entry, data, song).damage for entry, data, why in read)

    return {song.title for song in disk.songs if not entries_of(song) or is_damaged(song)}


def _reads(own: Request, other: Request) -> bool:
    """Whether one request's instrument reads the other's disks, as far as is known."""
    if model := own.model:
        return other.disk_kind.suits(model) and (not model.sizes or other.size in model.sizes.value)
    reads_both = other.model is not None and own.disk_kind.suits(other.model)
    return reads_both or other.disk_kind.interface == own.disk_kind.interface


class Stick:
    """What the output holds already: by its disks, and by the ledger for songs since changed."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        paths = layout.existing()
        self.names = [os.path.basename(path) for path in paths]
        ledger = index.read_ledger(layout.index_path(".jsonl"))
        old, self.indexes, layout.is_fixed, self.model, self._is_variant = ledger
        self._paths = dict(zip(self.names, paths, strict=True))
        self._packed = {row.disk for row in old}
        self.albums: dict[str, str] = {}  # the disks' titles, by their names
        self.blanks: list[str] = []
        self.sizes: Counter[str] = Counter()
        self.numbered = [*self.names, *dict.fromkeys(row.disk for row in old)]
        self.kinds: Counter[tuple[type[InstrumentDisk], str]] = Counter()
        self._present: set[type[InstrumentDisk]] = set()
        present = set(self.names)
        self.gone = [row for row in old if row.disk not in present]
        unseen: dict[tuple[str, str], list[Row]] = {}
        for row in old:
            if row.disk in present:
                unseen.setdefault((row.disk, row.digest), []).append(row)
        self.rows: list[Row] = []
        failures: list[MdrError] = []
        for rows in disk_search.visit(paths, self._look, failures.append):
            for row in rows:
                known = unseen.get((row.disk, row.digest))
                self.rows.append(known.pop(0)._replace(number=row.number) if known else row)
        for error in failures:
            if isinstance(error, InUseError):  # its songs would be packed a second time
                raise error
        self.changed: list[Row] = []
        missing = [row for rows in unseen.values() for row in rows]
        for path, name in zip(paths, self.names, strict=True):
            self._account_for(path, [row for row in missing if row.disk == name])
        report.extend(Message("disk-left-as-it-is", reason=error.headline) for error in failures)

    def _account_for(self, path: str, missing: list[Row]) -> None:
        """A song that its owner removed stays away. One that an accident took is packed again."""
        if not missing:
            return
        lost = missing
        if any(row.disk == missing[0].disk for row in self.rows):
            damaged = next(disk_search.visit([path], _damaged_titles, lambda _: None), set())
            lost = [row for row in missing if row.title in damaged]
        self.gone += lost
        self.changed += (row for row in missing if row not in lost)
        if lost:
            report.note("songs-lost-from-stick", path=path, songs=len(lost))

    def _look(self, disk: OpenDisk) -> list[Row]:
        name = os.path.basename(disk.name)
        self.sizes[disk.size] += 1
        self.albums[name] = disk.instrument.album
        store = disk.store
        is_blank = store.is_blank() if isinstance(store, Volume) else not store.root.live
        if name not in self._packed and is_blank:
            self.blanks.append(name)
        # Some disks are only read, or are a variant of one of these.
        for kind in disk_kinds.makeable():
            if kind.kind == disk.instrument.kind:
                self.kinds[kind, disk.size] += 1
        self._present.add(type(disk.instrument))
        rows = rows_of(disk)
        disk.require_all_read()
        return rows

    def variants_of(
        self, usual: type[InstrumentDisk], home: type[InstrumentDisk] | None
    ) -> list[type[InstrumentDisk]]:
        """Return what more disks of a kind could be, the likeliest first.

        A kind's variant for MIDI songs comes first if the stick was last packed with it, or if the
        songs ask for it and the stick has no disk of the usual variant.
        """
        for_midi = disk_kinds.for_midi_from([usual.kind])
        if for_midi and (self._is_variant or (home is for_midi and usual not in self._present)):
            return [for_midi, usual]
        return [usual]

    def model_for(self, kind: type[InstrumentDisk]) -> Model | None:
        """Return the model that this stick was last packed for, if it reads this kind of disk."""
        model = model_names.find(self.model) if self.model else None
        return model if model and kind.suits(model) else None

    def own_request(self) -> Request | None:
        """Return what the stick's disks are for: its model, or else most of them's instrument."""
        if not self.kinds:
            return None
        if model := model_names.find(self.model) if self.model else None:
            return Request(disk_kinds.named(model.kinds.value[0]), model=model)
        ((kind, _), _) = self.kinds.most_common(1)[0]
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

    def move_to(self, layout: Layout, names: Mapping[str, str]) -> None:
        """Follow the disks to another layout, in which these have new names."""
        self._layout, copies = layout, set(names.values())
        self.rows, self.changed = (
            [r._replace(disk=names.get(r.disk, r.disk)) for r in rows if r.disk not in copies]
            for rows in (self.rows, self.changed)
        )

    def remember(self, request: Request) -> None:
        if request.model:
            self.model = "" if request.as_is else request.model.name

    def remember_variant(self, kind: type[InstrumentDisk]) -> None:
        """Packed in another form next time, the same songs would not be known again."""
        if for_midi := disk_kinds.for_midi_from([kind.kind]):
            self._is_variant = kind is for_midi

    def require_free(self) -> None:
        """Before the first disk is written. An index is often still open in a spreadsheet."""
        layout = self._layout
        indexes = [layout.index_path(extension) for extension in (".csv", ".html", ".jsonl")]
        ours = [path.with_stem(f"mdrdisk-{path.stem}") for path in indexes]
        for path in (*indexes, *ours, *(layout.folder / name for name in self.blanks)):
            with about(path):
                held_files.require_free(path)

    def expecting(
        self, labels: Iterable[str], titled_otherwise: Callable[[str], str]
    ) -> KnownSongs:
        """Return the means to tell which of the songs with these labels the stick has."""
        return KnownSongs(self.rows, self.changed, self._paths, labels, titled_otherwise)

    def write_indexes(self, new: list[Row], albums: Mapping[str, str]) -> list[Path]:
        """Write the ledger and the two indexes for people, and return the paths of those two.

        `albums` has the titles of the new disks.
        """
        layout, rows, indexes = self._layout, [*self.rows, *new], {}
        for extension, render in ((".csv", index.as_csv), (".html", index.as_page)):
            path = layout.index_path(extension)
            if index.is_foreign(path):
                path = path.with_stem(f"mdrdisk-{path.stem}")
            indexes[path] = b"".join(render(rows, {**self.albums, **albums}))
        digests = list(map(history.digest, indexes.values()))
        for path, data in indexes.items():
            if not index.is_untouched(path, [*self.indexes, *digests]):
                suffixes = (f"(yours {n})" if n > 1 else "(yours)" for n in count(1))
                names = (path.with_stem(f"{path.stem} {suffix}") for suffix in suffixes)
                kept = next(name for name in names if not name.exists())
                layout.change.write(kept, path.read_bytes())
                report.note("index-edited", path=path, name=kept.name)
            self._update(path, data)
        ledger = index.Ledger(
            [*rows, *self.changed, *self.gone],
            digests,
            layout.is_fixed,
            self.model,
            self._is_variant,
        )
        self._update(layout.index_path(".jsonl"), b"".join(index.as_ledger(ledger)))
        return list(indexes)

    def _update(self, path: Path, data: bytes) -> None:
        self._layout.change.lock.expect(path, history.digest_of(path))
        self._layout.change.write(path, data)
