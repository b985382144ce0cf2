"""Songs that are dropped on a disk, and second thoughts about how they were arranged.

Unlike `add`, these hand back each song's source, so that a face can come back to it later.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Unpack

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError
from mdrdisk.contracts.request import Kind, Request
from mdrdisk.contracts.song import Song, name_of
from mdrdisk.delivery import adding, joining, revising
from mdrdisk.delivery.twins import Twins
from mdrdisk.disks import albums, selection
from mdrdisk.operations.add import receiving
from mdrdisk.operations.result import Progress, Result, operation
from mdrdisk.pipeline import adjustment_options, options
from mdrdisk.pipeline.adjustment_options import AdjustmentOptions
from mdrdisk.pipeline.options import AddOptions, SongOptions
from mdrdisk.sources.incoming import Incoming, Offered, offered

__all__ = ["Aim", "Dropped", "Gathered", "Offered", "drop", "gather", "rearrange"]


@dataclass(frozen=True)
class Gathered(Result):
    """Songs in memory: just read, or kept from an earlier drop. Their files may be gone by now."""

    incoming: Incoming | None = None
    kept: Sequence[Offered] = ()

    def songs(self, kind: Kind) -> list[Offered]:
        return offered(self.incoming.songs(kind)) if self.incoming else list(self.kept)


@operation
def gather(sources: Iterable[str], image: str) -> Gathered:
    """Read files, folders, archives and other disks' songs, to be dropped on `image`.

    A playlist reaches only the files that came with it, in its own folder.
    """
    names = list(sources)
    within = os.path.dirname(os.path.abspath(names[0])) if names else ""
    return Gathered(Incoming(names, image, partial=True, within=within))


class Aim(NamedTuple):
    """Where on the disk the songs were dropped, and what the owner has agreed to."""

    number: int | None = None  # of a song or of an empty slot
    is_on_song: bool = False
    takes_twins: bool = False  # songs that are there already are added again
    replaces_settings: bool = False
    force: bool = False


class Landed(NamedTuple):
    source: Offered
    song: Song


@dataclass(frozen=True)
class Dropped(Result):
    placed: tuple[Landed, ...]
    model: str | None  # that they were made for
    has_parts: bool  # which the owner can share out
    is_joined: bool = False  # the one song was there before, and has gained its other half
    twins: tuple[Landed, ...] = ()  # those that were left out, each with the song that it is
    left_over: tuple[Offered, ...] = ()  # they need another disk
    skipped: tuple[MdrError, ...] = ()
    title_from: str = "inside"  # which also counts if any of them is added or arranged later


def _made_for(request: Request) -> tuple[str | None, bool]:
    return (request.model.name, bool(request.model.parts)) if request.model else (None, False)


@operation
def drop(
    image: str,
    songs: Gathered,
    aim: Aim,
    *,
    made_from: Mapping[int, str],
    progress: Progress,
    version: str | None = None,
    **given: Unpack[AddOptions],
) -> Dropped:
    """Put as many of the songs as fit on a disk, which is created if need be.

    On an organ's disk, settings and a performance that were aimed at one place become one song.
    `made_from` has the digests of the sources that the disk's songs are known to come from.
    """
    report.extend(songs.coded_notes)
    unread = songs.incoming.failures if songs.incoming else []
    with receiving(image, options.read(**given), songs.incoming, version=version) as (
        disk,
        request,
    ):
        kind = request.disk_kind
        sources = songs.songs(kind)
        if aim.number and kind.keeps_settings:
            sources = joining.paired(sources)
            song = selection.select_song(disk, aim.number) if aim.is_on_song else None
            if song and joining.belongs_to(song, sources):
                song = joining.join(
                    disk, request, song, sources[0], replaces=aim.replaces_settings, force=aim.force
                )
                placed = (Landed(sources[0], song),)
                return Dropped(placed, *_made_for(request), is_joined=True, skipped=tuple(unread))
        twins = None if aim.takes_twins else Twins(disk, kind, made_from)
        near = None if aim.is_on_song else aim.number
        shares = adding.add_some(disk, request, sources, near=near, twins=twins, progress=progress)
        if shares.songs:
            albums.after_adding(
                disk, request.album, songs.incoming.albums if songs.incoming else ()
            )
        return Dropped(
            tuple(map(Landed, shares.placed, shares.songs)),
            *_made_for(request),
            twins=tuple(Landed(*pair) for pair in twins.found) if twins else (),
            left_over=tuple(shares.left_over),
            skipped=(*unread, *shares.skipped),
            title_from=request.title_from,
        )


@operation
def rearrange(
    image: str,
    number: int,
    source: Offered,
    adjustments: Sequence[AdjustmentOptions] = (),
    *,
    force: bool = False,
    version: str | None = None,
    **given: Unpack[SongOptions],
) -> Dropped:
    """Make a song again from its source. It keeps its number, and the settings that it has now.

    It is then given the `adjustments` that it had had, one after the other. No part is silenced
    again, since its channel or its keyboard may now have other notes.
    """
    with receiving(image, options.read(**given), None, version=version) as (disk, request):
        song = joining.perform_anew(
            disk, request, selection.select_song(disk, number), source, force
        )
        for earlier in map(adjustment_options.read, adjustments):
            if earlier.mute:
                report.note("muted-parts-are-back")
            if wanted := replace(earlier, mute=()):
                again = replace(request, adjustments=wanted)
                ((song, _),) = revising.adjust(disk, [song.number], again, force=True)
                report.note("adjusted-again", adjustments=wanted.in_words)
        disk.call_the_edits(f"arrange {source.label}", [name_of(song)])
        return Dropped((Landed(source, song),), *_made_for(request))
