"""Spreading many songs over as many disks as they need."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

from mdrdisk import report, text
from mdrdisk.disks import opening, registry
from mdrdisk.disks.instrument import InstrumentDisk
from mdrdisk.disks.song import NewSong
from mdrdisk.errors import FormatError, MdrError, NoRoomError, NotFoundError, about
from mdrdisk.floppy import containers
from mdrdisk.floppy.editor import Editor
from mdrdisk.floppy.geometry import Geometry
from mdrdisk.sources import gathering
from mdrdisk.sticks import earlier, index, workers
from mdrdisk.sticks.emulators import Layout
from mdrdisk.sticks.index import Row
from mdrdisk.sticks.stick import Stick, digest_of
from mdrdisk.storage import history
from mdrdisk.storage.change import Change


@dataclass
class Outcome:
    disks: list[tuple[str, int]] = field(default_factory=list)  # each new disk, and its songs
    shape: str = ""  # the new disks' instrument and size, in words
    already: int = 0
    skipped: list[MdrError] = field(default_factory=list)

    indexes: list[Path] = field(default_factory=list)


class _Ready(NamedTuple):
    song: NewSong
    folder: str
    digest: str
    notes: list[str]
    earlier_titles: set[str]


def _prepare(
    kind: type[InstrumentDisk], smf0: bool, with_earlier: bool, song_files: gathering.Addresses
) -> _Ready | MdrError | list[str]:
    """The song, or why it cannot be packed, or the notes on a file that is no song."""
    try:
        with report.collecting() as told:
            if not (loaded := gathering.load_song(song_files)):
                return told.notes
            with report.on_success(song_files[0].label):
                song = kind.prepare(loaded, None, smf0)
        if sum(map(len, song.files.values())) > 1 << 21:  # so that no batch of songs is large
            raise NoRoomError("it is larger than a whole disk", file=song.label)
        titles = (
            {song.title, *earlier.titles(loaded[0], gathering.name_as_released(song_files[0]))}
            if with_earlier
            else set()
        )
    except MdrError as error:
        return error.with_traceback(None)
    contents = (song.files[extension] for extension in sorted(song.files))
    return _Ready(song, song_files[0].place[0], digest_of(song.title, contents), told.notes, titles)


def _chains(songs: Iterable[_Ready]) -> Iterator[list[_Ready]]:
    """Songs that Next Song ties together."""
    chain: list[_Ready] = []
    for ready in songs:
        if chain and not (
            chain[-1].song.leads_on and chain[-1].folder == ready.folder and len(chain) < 99
        ):
            yield chain
            chain = []
        chain.append(ready)
    if chain:
        yield chain


class _Filler:
    """Collects songs for one disk at a time, and writes it when the next would not fit."""

    def __init__(
        self, kind: type[InstrumentDisk], geometry: Geometry, layout: Layout, rows: list[Row],
        outcome: Outcome, dry_run: bool,
    ) -> None:  # fmt: skip
        self.kind, self.geometry, self.layout = kind, geometry, layout
        self.rows, self.outcome, self.dry_run = rows, outcome, dry_run
        self.blank = opening.blank("disk.img", (kind, geometry)).blank or b""
        empty = Editor(containers.mount(self.blank))
        self.room = (kind.capacity, empty.free_entries, empty.free_bytes // geometry.cluster_size)
        self.songs: list[_Ready] = []
        self.used = (0, 0, 0)

    def _cost(self, chain: list[_Ready]) -> tuple[int, int, int]:
        sizes = [len(data) for ready in chain for data in ready.song.files.values()]
        return len(chain), len(sizes), sum(map(self.geometry.clusters_for, sizes))

    def take(self, chain: list[_Ready], fill: bool) -> None:
        cost = self._cost(chain)
        if any(needed > room for needed, room in zip(cost, self.room, strict=True)):
            what = "its Next Song chain" if len(chain) > 1 else "it"
            cause = f"{what} does not fit on one {self.geometry.name} disk"
            self.outcome.skipped += (NoRoomError(cause, file=ready.song.label) for ready in chain)
            return
        fits = all(a + b <= room for a, b, room in zip(self.used, cost, self.room, strict=True))
        if self.songs and not (fits and (fill or self.songs[-1].folder == chain[0].folder)):
            self.flush()
        self.songs += chain
        self.used = (self.used[0] + cost[0], self.used[1] + cost[1], self.used[2] + cost[2])

    def flush(self) -> None:
        try:
            if self.songs:
                self._write()
        except NoRoomError as error:  # the emulator has run out of disk numbers
            self.outcome.skipped += (
                NoRoomError(error.cause, file=r.song.label) for r in self.songs
            )
        self.songs, self.used = [], (0, 0, 0)

    def _write(self) -> None:
        editor = Editor(containers.mount(self.blank))
        with report.collecting() as told:
            numbers = self.kind(editor).add(editor, [ready.song for ready in self.songs], 1, False)
        folder = os.path.basename(os.path.abspath(self.songs[0].folder))
        subject = (
            text.split_name(folder)[0]
            if folder.lower().endswith((".zip", *containers.EXTENSIONS))
            else folder
        )
        name = self.layout.claim(subject)
        if not self.dry_run:
            self.layout.write(name, editor.finish(), self.geometry)
        for number, (song, _, digest, notes, _) in zip(numbers, self.songs, strict=True):
            self.rows.append(Row(name, number, song.title, song.label, digest, digest))
            report.note(*notes)
        report.note(*(f"{name}: {note}" for note in told.notes))
        self.outcome.disks.append((name, len(numbers)))


def _shape(
    kind: type[InstrumentDisk] | None, size: str | None, layout: Layout, stick: Stick,
    groups: Sequence[gathering.Addresses],
) -> opening.Shape:  # fmt: skip
    """What was not asked for follows the disks that are there, and else the songs."""
    if size and layout.size and size != layout.size:
        raise FormatError(f"this emulator takes only {layout.size} disks", file=layout.folder)
    for (usual, usual_size), _ in stick.kinds.most_common():
        if kind in (None, usual):
            return usual, registry.geometry_for(usual, size or layout.size or usual_size)
    if not stick.kinds:
        size = size or layout.size or next((name for name, _ in stick.sizes.most_common()), None)
    if kind is None:
        endings = (".b00", ".evt")
        organ = sum(any(f.place[1].lower().endswith(endings) for f in group) for group in groups)
        electone = 2 * organ > len(groups)
        kind = registry.named("electone") if electone else registry.INSTRUMENTS[0]
    return kind, registry.geometry_for(kind, size or layout.size)


def pack(
    names: Sequence[str], layout: Layout, kind: type[InstrumentDisk] | None, size: str | None, *,
    fill: bool, smf0: bool, dry_run: bool, progress: Callable[[int, int], None],
) -> Outcome:  # fmt: skip
    outcome = Outcome()
    with about(layout.folder), Change(layout.folder, "pack") as layout.change:
        if layout.folder.exists() and not layout.folder.is_dir():
            raise MdrError("exists and is not a folder")
        gatherer = gathering.Gatherer(layout.is_own, disks=True)
        groups = gatherer.gather(names)
        outcome.skipped = gatherer.failures
        if not groups:
            nothing = NotFoundError("there are no songs in it", file=", ".join(names))
            raise outcome.skipped[0] if outcome.skipped else nothing
        stick = Stick(layout)
        kind, geometry = _shape(kind, size, layout, stick, groups)
        grouped = [song_files for group in groups for song_files in gathering.songs(group, kind)]
        outcome.shape = f"{geometry.name} {kind.name}"
        del groups
        stick.expect(song_files[0].label for song_files in grouped)
        layout.start(stick.numbered, stick.blanks)
        if not dry_run:
            layout.make_ready()
        filler = _Filler(kind, geometry, layout, stick.rows, outcome, dry_run)

        def usable(results: Iterable[_Ready | MdrError | list[str]]) -> Iterator[_Ready]:
            for done, result in enumerate(results, 1):
                progress(done, len(grouped))
                if isinstance(result, MdrError):
                    outcome.skipped.append(result)
                elif isinstance(result, list):
                    report.note(*result)
                else:
                    yield result

        with closing(
            workers.ordered_map(partial(_prepare, kind, smf0, stick.has_earlier_songs), grouped)
        ) as results:
            for chain in _chains(usable(results)):
                present = [
                    stick.has(ready.song, ready.digest, ready.earlier_titles) for ready in chain
                ]
                if all(present):
                    outcome.already += len(chain)
                else:
                    filler.take(chain, fill)
        filler.flush()
        if not dry_run:
            layout.finish(kind)
            _write_indexes(layout, stick, outcome)
    return outcome


def _write_indexes(layout: Layout, stick: Stick, outcome: Outcome) -> None:
    indexes = {}
    for extension, render in ((".csv", index.as_csv), (".html", index.as_page)):
        path = layout.index_path(extension)
        if index.is_foreign(path):
            path = path.with_stem(f"mdrdisk-{path.stem}")
        indexes[path] = b"".join(render(stick.rows))
    digests = list(map(history.digest, indexes.values()))
    for path, data in indexes.items():
        if not index.is_untouched(path, [*stick.indexes, *digests]):
            names = (path.with_stem(f"{path.stem} (yours{f' {n}' * (n > 1)})") for n in count(1))
            kept = next(name for name in names if not name.exists())
            layout.change.write(kept, path.read_bytes())
            report.note(f"{path} had been edited, so that version is kept as {kept.name}")
        _update(layout.change, path, data)
        outcome.indexes.append(path)
    everything = [*stick.rows, *stick.changed, *stick.gone]
    _update(
        layout.change,
        layout.index_path(".jsonl"),
        b"".join(index.as_ledger(index.Ledger(everything, digests, layout.is_fixed))),
    )


def _update(change: Change, path: Path, data: bytes) -> None:
    change.expect(path, history.digest_of(path))
    change.write(path, data)
