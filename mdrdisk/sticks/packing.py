"""`pack`, from the sources' names to the index."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import closing
from typing import NamedTuple

from mdrdisk.basics import report
from mdrdisk.basics.errors import NotFoundError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.store import FOLDER
from mdrdisk.floppy.geometry import GEOMETRIES
from mdrdisk.formats.file_format import SMF
from mdrdisk.lookup import detection, disk_kinds
from mdrdisk.pipeline import settling
from mdrdisk.sources import naming, sorting
from mdrdisk.sources.addresses import Addresses
from mdrdisk.sources.gathering import Gatherer
from mdrdisk.sticks import batches, destination, layout_choice, planning
from mdrdisk.sticks.batches import Batch
from mdrdisk.sticks.emulators import Layout
from mdrdisk.sticks.offers import Offers
from mdrdisk.sticks.outcome import Outcome
from mdrdisk.sticks.planning import Reached, StickPlan
from mdrdisk.sticks.stick import Stick
from mdrdisk.sticks.wishes import Wishes

_SPARE_DISKS = 4  # room for the indexes, and for a disk while it is replaced


class Manner(NamedTuple):
    """How one run goes about it, as against what the songs are to become."""

    fill: bool
    dry_run: bool
    base: str
    only_fat: bool
    is_planned: bool  # a dry run has just shown that there is room
    update: bool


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


def _at_worst(layout: Layout, request: Request, plan: StickPlan) -> int:
    """The bytes needed if each song took a disk. With that much room, no rehearsal is needed."""
    size = GEOMETRIES["1440k" if request.size == FOLDER else request.size].size
    one = sum(layout.new_files(f"new{layout.extension}", request.size, [size])) or size
    songs = len(plan.new) + len(plan.outdated)
    return (songs + _SPARE_DISKS) * one + layout.spare_room(request.size)


def _gathered(
    names: Sequence[str], gatherer: Gatherer, stick: Stick, wishes: Wishes
) -> tuple[Request, list[Addresses]]:
    """Find the songs, and settle the request for those that are new."""
    groups = gatherer.gather(names)
    if not groups:
        nothing = NotFoundError("no-songs", file=", ".join(names))
        raise gatherer.failures[0] if gatherer.failures else nothing
    home = None if wishes.asked.kind else _home(groups, gatherer)
    request = wishes.for_new_songs(stick, home, [size for size, _ in gatherer.sizes.most_common()])
    keeps_settings = request.disk_kind.keeps_settings
    songs = (sorting.songs_among(group, keeps_settings=keeps_settings) for group in groups)
    return request, [song for each in songs for song in each]


def _say_what_an_update_would_do(plan: StickPlan) -> None:
    deeds = [
        *[Message("update.replace", songs=len(plan.outdated))] * bool(plan.outdated),
        *[Message("update.remove", songs=len(plan.deleted))] * bool(plan.deleted),
        *[Message("update.reorder", disks=len(plan.reordered))] * bool(plan.reordered),
    ]
    if deeds:
        report.note("update-would", deeds=deeds)


def pack(
    names: Sequence[str],
    layout: Layout,
    wishes: Wishes,
    manner: Manner,
    progress: Callable[[int, int], object],
) -> Outcome:
    """Gather the songs, compare them with the stick, write what is needed, and write the index.

    If the stick may be too small, a rehearsal first finds out without writing.
    """
    action = "pack --update" if manner.update else "pack"
    with destination.opened(
        layout, action, dry_run=manner.dry_run, only_fat=manner.only_fat, deletes=manner.update
    ) as place:
        stick, gatherer = Stick(layout), Gatherer(layout.is_own, disks=True, within=manner.base)
        request, sources = _gathered(names, gatherer, stick, wishes)
        stick.say_losses()
        with closing(Offers(sources, gatherer.passed_over, manner.base, progress)) as offers:
            reached = Reached(naming.expand(names), gatherer.unreached)
            plan = planning.plan_for(stick, offers, wishes, request, reached)

            def run(batch: Batch | None) -> Outcome:
                if not (plan.new or (manner.update and plan.is_behind)):
                    return plan.outcome_for(request)
                # These load all that writes a disk, which would double the time of such a run.
                from mdrdisk.sticks.carrying_out import Run
                from mdrdisk.sticks.filling import DiskPacker

                layout.start(stick.numbered, stick.blanks)
                spare = layout.spare_room(request.size)
                packer = DiskPacker(request, layout, batch, gatherer.albums, fill=manner.fill)
                done = Run(stick, offers, plan, packer, batch).carry_out(
                    update=manner.update, unique=bool(wishes.unique)
                )
                if not batch:
                    place.require_room(packer.files, len(stick.songs) + len(plan.new), spare)
                return done

            settings = stick.guard_settings(request)
            layout.start(stick.numbered, stick.blanks)
            if manner.dry_run:
                outcome = run(None)
            else:
                if not (manner.is_planned or place.free > _at_worst(layout, request, plan)):
                    with report.collecting():
                        run(None)
                if settings is request:
                    wishes.remember(stick, request)
                with batches.writing(stick, place) as batch:
                    outcome = run(batch)
                    outcome.indexes = batch.finish(settings, [*outcome.updated, *outcome.disks])
    if not manner.update:
        _say_what_an_update_would_do(plan)
    if (outcome.disks or outcome.joined) and wishes.from_stick:
        report.note("packed-as-before", options=wishes.from_stick)
    outcome.skipped[:0] = gatherer.failures
    return outcome
