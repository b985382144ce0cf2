"""Spreading many songs over as many disks as they need."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

from mdrdisk.basics import report, workers
from mdrdisk.basics.errors import FormatError, MdrError, NoRoomError, NotFoundError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.disk import InstrumentDisk, Shape, Wishes
from mdrdisk.contracts.song import NewSong
from mdrdisk.contracts.store import FOLDER
from mdrdisk.disks import disk_kinds
from mdrdisk.floppy.geometry import GEOMETRIES
from mdrdisk.formats import detection
from mdrdisk.sources import addresses, gathering, grouping
from mdrdisk.sources.addresses import Address, Addresses
from mdrdisk.sources.purpose import Purpose
from mdrdisk.sticks import destination, first_release, layout_choice, third_release
from mdrdisk.sticks.emulators import Layout
from mdrdisk.sticks.filling import DiskPacker, PackedDisk, ReadySong
from mdrdisk.sticks.stick import Stick, digest_of

_LONGEST_CHAIN = 99  # more songs than any disk holds, so such a chain is refused in any case
_SPARE_DISKS = 4  # room for the indexes, and for a blank disk while it is replaced


class PackOptions(NamedTuple):
    purpose: Purpose
    size: str | None
    fill: bool
    wishes: Wishes
    dry_run: bool
    base: str
    only_fat: bool
    is_planned: bool  # a dry run has just shown that there is room


@dataclass
class Outcome:
    instrument: str
    size: str
    skipped: list[MdrError]
    disks: list[PackedDisk] = field(default_factory=list)
    already: int = 0
    indexes: list[Path] = field(default_factory=list)


class _Earlier(NamedTuple):
    """What is needed to know the songs that earlier releases put on the stick."""

    has_songs: bool
    has_first_releases: bool
    passed_over: dict[Address, Addresses]


def _digest(song: NewSong) -> str:
    return digest_of(song.title, (song.files[extension] for extension in sorted(song.files)))


def _prepare(
    kind: type[InstrumentDisk], wishes: Wishes, earlier: _Earlier, source: Addresses
) -> ReadySong | MdrError | list[Message]:
    """The song, or why it cannot be packed, or the notes on a file that is no song."""
    titles, digests = set(), []
    try:
        with report.collecting() as told:
            if not (files := addresses.load_song(source)):
                return told.notes
            with report.on_success(source[0].label):
                song = kind.prepare(files, wishes)
        if sum(map(len, song.files.values())) > 1 << 21 and FOLDER not in kind.sizes:
            raise NoRoomError("larger-than-a-disk", file=song.label)
        if earlier.has_songs:
            passed_over = earlier.passed_over.get(source[0], ())
            for reading in third_release.other_readings(source, files, passed_over):
                with suppress(MdrError), report.collecting():
                    digests.append(_digest(kind.prepare(reading, wishes)))
        if earlier.has_first_releases:
            titles = {
                song.title,
                *first_release.titles(files[0], addresses.name_as_released(source[0])),
            }
    except MdrError as error:
        return error.with_traceback(None)
    return ReadySong(song, source[0].home, _digest(song), told.notes, titles, digests)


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


def layout_for(out: str, emulator: str | None, hfe: bool, purpose: Purpose) -> Layout:
    """Most instruments need images, and one needs folders."""
    kind = purpose.for_new_disk(None, is_image=False)[0] if purpose.model else purpose.kind
    layout = layout_choice.choose(out, emulator, hfe, kind)
    own = [model for model in purpose.owned if model.kinds.value]
    if len(own) == 1 and not (emulator or hfe or layout.existing()):
        return layout_choice.choose(out, None, False, disk_kinds.named(own[0].kinds.value[0]))
    return layout


def _home(groups: Sequence[Addresses]) -> type[InstrumentDisk] | None:
    """The kind of disk that most of the songs ask for."""
    homes: Counter[type[InstrumentDisk] | None] = Counter()
    for extensions, count in Counter(map(_extensions, groups)).items():
        homes[disk_kinds.home_of(map(detection.named, extensions))] += count
    home, votes = homes.most_common(1)[0]
    return home if 2 * votes > len(groups) else None


def _shape(
    options: PackOptions, layout: Layout, stick: Stick, groups: Sequence[Addresses]
) -> Shape:
    """What was not asked for follows the disks that are there, and else most of the songs."""
    if options.size and layout.size and options.size != layout.size:
        raise FormatError("emulator-size", file=layout.folder, size=layout.size)
    purpose = options.purpose
    size = options.size or (None if layout.size == FOLDER else layout.size)
    for (kind, usual_size), _ in stick.kinds.most_common():
        if purpose.allows(kind):
            model = purpose.model_for(kind) or stick.model_for(kind)
            is_usable = not model or usual_size in disk_kinds.sizes_of(kind, model)
            usual = usual_size if is_usable and usual_size != FOLDER else None
            return disk_kinds.shape(kind, size or usual, model)
    home = None if purpose.kind else _home(groups)
    kind, model = purpose.for_new_disk(home, is_image=layout.size != FOLDER)
    sizes = () if stick.kinds else disk_kinds.sizes_of(kind, model)
    formatted = (name for name, _ in stick.sizes.most_common() if name in sizes)
    return disk_kinds.shape(kind, size or next(formatted, None), model)


def _fill(
    packer: DiskPacker,
    stick: Stick,
    sources: Sequence[Addresses],
    wishes: Wishes,
    passed_over: dict[Address, Addresses],
    progress: Callable[[int, int], object],
) -> tuple[int, list[MdrError]]:
    """Returns how many songs the stick had, and why each unusable one was skipped."""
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

    earlier = _Earlier(bool(stick.rows or stick.changed), stick.has_earlier_songs, passed_over)
    prepare = partial(_prepare, packer.kind, wishes, earlier)
    with closing(workers.ordered_map(prepare, sources, effort=packer.kind.effort)) as results:
        for chain in _chains(usable(results)):
            present = [
                stick.has(r.song, r.digest, r.earlier_titles, r.earlier_digests) for r in chain
            ]
            if all(present):
                already += len(chain)
            else:
                packer.take(chain)
    packer.flush()
    return already, [*skipped, *packer.skipped]


def _at_worst(layout: Layout, shape: Shape, sources: Sequence[Addresses]) -> int:
    """The bytes needed if each song took a disk. With that much room, no rehearsal is needed."""
    size = GEOMETRIES["1440k" if shape.size == FOLDER else shape.size].size
    one = sum(layout.new_files(f"new{layout.extension}", shape.size, [size])) or size
    return (len(sources) + _SPARE_DISKS) * one + layout.spare_room(shape.size)


def pack(
    names: Sequence[str],
    layout: Layout,
    options: PackOptions,
    progress: Callable[[int, int], object],
) -> Outcome:
    dry_run = options.dry_run
    with destination.opened(layout, "pack", dry_run=dry_run, only_fat=options.only_fat) as place:
        gatherer = gathering.Gatherer(layout.is_own, disks=True)
        groups = gatherer.gather(names)
        if not groups:
            nothing = NotFoundError("no-songs", file=", ".join(names))
            raise gatherer.failures[0] if gatherer.failures else nothing
        stick = Stick(layout)
        shape = _shape(options, layout, stick, groups)
        wishes = options.wishes._replace(target=options.purpose.target(shape.model))
        sources = [song for group in groups for song in grouping.songs(group, shape.kind)]
        del groups

        def fill(stick: Stick, *, dry_run: bool) -> tuple[DiskPacker, int, list[MdrError]]:
            stick.expect(source[0].label for source in sources)
            layout.start(stick.numbered, stick.blanks)
            spare = layout.spare_room(shape.size)
            if not dry_run:
                stick.require_free()
                place.require_present()
                layout.make_ready()
            packer = DiskPacker(shape, layout, place, fill=options.fill, dry_run=dry_run)
            already, skipped = _fill(packer, stick, sources, wishes, gatherer.passed_over, progress)
            if dry_run:
                place.require_room(packer.files, len(stick.rows) + len(packer.rows), spare)
            return packer, already, skipped

        layout.start(stick.numbered, stick.blanks)
        if not (dry_run or options.is_planned or place.free > _at_worst(layout, shape, sources)):
            with report.collecting():
                fill(Stick(layout), dry_run=True)
        packer, already, skipped = fill(stick, dry_run=dry_run)
        addresses.forget()
        outcome = Outcome(
            shape.name, shape.size, gatherer.failures + skipped, packer.disks, already
        )
        if not dry_run:
            place.require_present()
            layout.finish(shape)
            stick.remember(wishes.target)
            outcome.indexes = stick.write_indexes(
                [row._replace(source=row.source.removeprefix(options.base)) for row in packer.rows]
            )
    return outcome
