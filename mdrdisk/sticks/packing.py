"""Spreading many songs over as many disks as they need."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, nullcontext, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from mdrdisk.basics import memory, report, workers
from mdrdisk.basics.errors import MdrError, NoRoomError, NotFoundError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import NewSong
from mdrdisk.contracts.store import FOLDER
from mdrdisk.floppy.geometry import GEOMETRIES
from mdrdisk.formats.file_format import SMF
from mdrdisk.lookup import detection, disk_kinds
from mdrdisk.pipeline import preparing, settling
from mdrdisk.sources import addresses, song_notes, sorting
from mdrdisk.sources.addresses import Address, Addresses
from mdrdisk.sources.gathering import Gatherer
from mdrdisk.sticks import batches, destination, earlier_releases, layout_choice, sightings
from mdrdisk.sticks.batches import Batch
from mdrdisk.sticks.emulators import Layout
from mdrdisk.sticks.filling import DiskPacker, ReadySong
from mdrdisk.sticks.known_songs import KnownSongs
from mdrdisk.sticks.ledger import DiskRecord
from mdrdisk.sticks.stick import Stick
from mdrdisk.sticks.wishes import Wishes, remember

_LONGEST_CHAIN = 99  # more songs than any disk holds, so such a chain is refused in any case
_NO_TITLES = earlier_releases.PossibleTitles()
_SPARE_DISKS = 4  # room for the indexes, and for a blank disk while it is replaced


class Manner(NamedTuple):
    """How one run goes about it, as against what the songs are to become."""

    fill: bool
    dry_run: bool
    base: str
    only_fat: bool
    is_planned: bool  # a dry run has just shown that there is room


@dataclass
class Outcome:
    instrument: str
    size: str
    skipped: list[MdrError]
    disks: list[DiskRecord] = field(default_factory=list)  # the new ones
    already: int = 0
    indexes: list[Path] = field(default_factory=list)


class _Earlier(NamedTuple):
    """What is needed to know the songs that earlier releases put on the stick."""

    has_songs: bool
    passed_over: dict[Address, Addresses]
    base: str


def _digest(song: NewSong) -> str:
    return sightings.digest_of(song.title, sightings.new_contents(song))


def _prepare(
    request: Request, earlier: _Earlier, source: Addresses
) -> ReadySong | MdrError | list[Message]:
    """Return a song ready for a disk, why it is not, or the notes on a file that is no song."""
    names, digests = _NO_TITLES, []
    try:
        with report.collecting() as told:
            if not (files := addresses.load_song(source)):
                return told.notes
            with report.on_success(source[0].label):
                song = preparing.for_disk(files, request)
        if sum(map(len, song.files.values())) > 1 << 21 and request.size != FOLDER:
            raise NoRoomError("larger-than-a-disk", file=song.label)
        if earlier.has_songs:
            digests.append(_digest(song))
            passed_over = earlier.passed_over.get(source[0], ())
            for reading in earlier_releases.other_readings(source, files, passed_over):
                with suppress(MdrError), report.collecting():
                    as_then = replace(request, title_from="inside")
                    digests.append(_digest(preparing.for_disk(reading, as_then)))
            names = earlier_releases.names_of(files[0], addresses.name_as_released(source[0]))
    except MdrError as error:
        return error.with_traceback(None)
    contents = sightings.new_contents(song)
    digest = sightings.placeless_digest(request.disk_kind, song.title, contents)
    opening = song_notes.opening_of(contents)
    return ReadySong(
        song,
        source[0].home,
        digest,
        told.notes,
        names,
        digests,
        opening,
        song.label.removeprefix(earlier.base),
    )


def _prepare_again(
    request: Request, earlier: _Earlier, source: Addresses
) -> ReadySong | MdrError | list[Message]:
    """For a stick that has songs, a file's titles are wanted too. It is still read only once."""
    with memory.looking():
        return _prepare(request, earlier, source)


def _titled_otherwise(request: Request, sources: dict[str, Addresses], label: str) -> set[str]:
    """Return the digest that a song has with the other choice of `--title-from`, if it has any."""
    other = replace(request, title_from="inside" if request.title_from == "name" else "name")
    with suppress(MdrError), report.collecting():
        if label in sources and (files := addresses.load_song(sources[label])):
            song = preparing.for_disk(files, other)
            contents = sightings.new_contents(song)
            return {
                _digest(song),
                sightings.placeless_digest(other.disk_kind, song.title, contents),
            }
    return set()


def _chains(songs: Iterable[ReadySong]) -> Iterator[list[ReadySong]]:
    """Songs that lead on to one another."""
    chain: list[ReadySong] = []
    for ready in songs:
        leads_here = chain and chain[-1].song.leads_on and chain[-1].folder == ready.folder
        if chain and not (leads_here and len(chain) < _LONGEST_CHAIN):
            yield chain
            chain = []
        chain.append(ready)
    if chain:
        yield chain


def _extensions(group: Addresses) -> tuple[str, ...]:
    return tuple(file.extension for file in group)


def layout_for(out: str, emulator: str | None, hfe: bool, asked: Request) -> Layout:
    """Most instruments need images, and one needs folders."""
    kind = settling.for_new_disk(asked, None, is_image=False).kind if asked.model else asked.kind
    layout = layout_choice.choose(out, emulator, hfe, kind)
    own = [model for model in asked.owned if model.kinds.value]
    if len(own) == 1 and not (emulator or hfe or layout.existing()):
        return layout_choice.choose(out, None, False, disk_kinds.named(own[0].kinds.value[0]))
    return layout


def _home(groups: Sequence[Addresses], gatherer: Gatherer) -> type[InstrumentDisk] | None:
    """The kind of disk that most of the songs ask for."""
    homes: Counter[type[InstrumentDisk] | None] = Counter()
    alike = Counter((_extensions(group), gatherer.listed_for(group[0])) for group in groups)
    for (extensions, listed_for), count in alike.items():
        formats = list(map(detection.named, extensions))
        for_midi = disk_kinds.for_midi_from([listed_for]) if SMF in formats else None
        homes[disk_kinds.home_of(formats) or for_midi] += count
    home, votes = homes.most_common(1)[0]
    return home if 2 * votes > len(groups) else None


def _fill(
    packer: DiskPacker,
    stick: Stick,
    sources: Sequence[Addresses],
    request: Request,
    passed_over: dict[Address, Addresses],
    progress: Callable[[int, int], object],
    base: str,
) -> tuple[int, list[MdrError]]:
    """Pack the songs that the stick lacks. Return how many it had, and why any was skipped."""
    already, skipped = 0, []

    def usable(results: Iterable[ReadySong | MdrError | list[Message]]) -> Iterator[ReadySong]:
        for done, result in enumerate(results, 1):
            progress(done, len(sources))
            if isinstance(result, MdrError):
                skipped.append(result)
            elif isinstance(result, list):
                report.extend(result)
            else:
                yield result

    rows = {r: stick.paths[d.name] for d in stick.disks for r in d.rows if not r.is_lost}
    earlier = _Earlier(bool(rows), passed_over, base)
    by_label = {source[0].label: source for source in sources} if earlier.has_songs else {}
    known = KnownSongs(rows, by_label, partial(_titled_otherwise, request, by_label))
    prepare = partial(_prepare_again if earlier.has_songs else _prepare, request, earlier)
    with closing(workers.ordered_map(prepare, sources, effort=packer.kind.effort)) as results:
        for chain in _chains(usable(results)):
            present = [known.row_of(r.song, [r.digest, *r.earlier_digests], r.names) for r in chain]
            for row, ready in zip(present, chain, strict=True):
                if row:
                    row.source, row.made_as = row.source or ready.source, ready.digest
            if all(present):
                already += len(chain)
            else:
                packer.take(chain)
    packer.flush()
    return already, [*skipped, *packer.skipped]


def _at_worst(layout: Layout, request: Request, sources: Sequence[Addresses]) -> int:
    """The bytes needed if each song took a disk. With that much room, no rehearsal is needed."""
    size = GEOMETRIES["1440k" if request.size == FOLDER else request.size].size
    one = sum(layout.new_files(f"new{layout.extension}", request.size, [size])) or size
    return (len(sources) + _SPARE_DISKS) * one + layout.spare_room(request.size)


def pack(
    names: Sequence[str],
    layout: Layout,
    wishes: Wishes,
    manner: Manner,
    progress: Callable[[int, int], object],
) -> Outcome:
    """Gather the songs, settle the request, fill disks with the new ones, and write the index.

    If the stick may be too small, a rehearsal first finds out without writing.
    """
    dry_run = manner.dry_run
    with destination.opened(layout, "pack", dry_run=dry_run, only_fat=manner.only_fat) as place:
        gatherer = Gatherer(layout.is_own, disks=True, within=manner.base)
        groups = gatherer.gather(names)
        if not groups:
            nothing = NotFoundError("no-songs", file=", ".join(names))
            raise gatherer.failures[0] if gatherer.failures else nothing
        stick = Stick(layout)
        stick.say_losses()
        home = None if wishes.asked.kind else _home(groups, gatherer)
        request = wishes.for_new_songs(stick, home, [s for s, _ in gatherer.sizes.most_common()])
        sources = [
            song
            for group in groups
            for song in sorting.songs_among(group, keeps_settings=request.disk_kind.keeps_settings)
        ]
        del groups

        def fill(stick: Stick, batch: Batch | None) -> tuple[DiskPacker, int, list[MdrError]]:
            layout.start(stick.numbered, stick.blanks)
            spare = layout.spare_room(request.size)
            packer = DiskPacker(request, layout, batch, gatherer.albums, fill=manner.fill)
            already, skipped = _fill(
                packer, stick, sources, request, gatherer.passed_over, progress, manner.base
            )
            if not batch:
                place.require_room(packer.files, len(stick.songs) + len(sources), spare)
            return packer, already, skipped

        layout.start(stick.numbered, stick.blanks)
        if not (dry_run or manner.is_planned or place.free > _at_worst(layout, request, sources)):
            with report.collecting():
                fill(Stick(layout), None)
        settings, indexes = stick.guard_settings(request), []
        if settings is request:
            remember(stick, request)
        with nullcontext() if dry_run else batches.writing(stick, place) as batch:
            packer, already, skipped = fill(stick, batch)
            if batch:
                place.require_present()
                layout.finish(settings)
                stick.take(packer.disks)
                indexes = stick.write_indexes(layout.change)
        if packer.disks and wishes.from_stick:
            report.note("packed-as-before", options=wishes.from_stick)
    skipped = gatherer.failures + skipped
    return Outcome(request.instrument, request.size, skipped, packer.disks, already, indexes)
