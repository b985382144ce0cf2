import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path as FilePath
from typing import NamedTuple

from mdrdisk.basics import memory, report, user_input
from mdrdisk.basics.errors import MdrError, NotFoundError, UsageError, about
from mdrdisk.basics.messages import Message
from mdrdisk.computer import saving
from mdrdisk.contracts.disk import Shape, Wishes
from mdrdisk.contracts.song import Song
from mdrdisk.delivery import adding, partial_adding
from mdrdisk.disks import disk_kinds, opening
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.model.target import Assign
from mdrdisk.operations.arguments import Path, names
from mdrdisk.operations.ls import Listing, listing
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import purpose

__all__ = ["Added", "Song", "add"]
_MOST_SOURCES = 100_000


class Origin(NamedTuple):
    number: int  # among the sources' songs, as `only` takes it
    file: str


@dataclass(frozen=True)
class Added(Result):
    songs: tuple[Song, ...]
    files: tuple[str, ...]  # those that were copied raw
    is_new: bool  # the disk was created for them
    disk: Listing
    model: str | None = None  # that they were made for
    parts: tuple[str, ...] = ()  # the model's, as `assign` takes them
    origins: tuple[Origin, ...] = ()  # of each of the songs
    left_over: tuple[Origin, ...] = ()  # with `partial`, the songs that need another disk
    skipped: tuple[MdrError, ...] = ()  # and why each unusable file was passed over


@operation
def add(
    image: Path,
    sources: Path | Iterable[Path],
    *,
    at: int | None = None,
    replace: bool = False,
    title: str | None = None,
    smf0: bool = False,
    midi: bool = False,
    raw: bool = False,
    kind: str | None = None,
    model: str | None = None,
    mine: bool = False,
    assign: Assign = None,
    as_is: bool = False,
    size: str | None = None,
    partial: bool = False,
    only: str | Iterable[int] | None = None,
    force: bool = False,
    version: str | None = None,
    dry_run: bool = False,
) -> Added:
    """Put songs on a disk, which is created if need be: all or none, unless `partial`."""
    if (partial and (raw or replace)) or (raw and only is not None):
        raise UsageError("partial-takes-no-options")
    chosen = _numbers(only)
    if raw and (at is not None or title is not None or smf0 or assign):
        raise UsageError("raw-takes-no-options")
    name, size = os.fspath(image), size and user_input.size(size)
    wanted = purpose.read(kind, model, mine=mine, midi=midi, assign=assign, as_is=as_is)
    saving.require_ordinary_name(FilePath(name))
    incoming = adding.Incoming(
        names(sources), name, wanted, raw=raw, partial=partial or chosen is not None
    )
    if isinstance(only, str):
        _require_countable(incoming.failures, partial)
    elif only is not None and not partial:  # numbers from a result, which were counted without them
        report.extend(Message("songs-not-counted", reason=e.headline) for e in incoming.failures)

    def shape() -> Shape:
        kind, model = wanted.for_new_disk(incoming.home, is_image=opening.must_be_image(name))
        return disk_kinds.shape(kind, size, model)

    with (
        memory.looking(),
        opening.for_writing(name, shape, version=version, dry_run=dry_run).saving() as disk,
    ):
        present = disk.instrument
        is_other_kind = wanted.kind and wanted.kind.kind != present.kind
        if (is_other_kind and not present.can_change_kind) or size not in (None, "", disk.size):
            raise UsageError("disk-exists-already", name=name, kind=present.kind, size=disk.size)
        made = incoming.shape_for(disk) if wanted.model or not raw else None
        is_new, wishes, copied = disk.blank is not None, Wishes(title, smf0, midi), []
        shares = partial_adding.Shares([], [], [], [])
        if raw or made is None:
            copied = adding.add_raw(disk, incoming, replace=replace, force=force)
        elif partial:
            shares = _add_some(disk, made, incoming, wishes, chosen, at)
        else:
            songs = adding.add_songs(
                disk, incoming, wishes, at=at, replace=replace, force=force, only=chosen
            )
            placed = adding.offered(incoming.songs(made.kind), chosen)
            shares = shares._replace(songs=songs, placed=placed)
        listed = listing(disk, measure=False)
        if made and made.model:
            listed = listed._replace(instrument=made.name, capacity=made.capacity)
        if not (shares.songs or copied):
            disk.close()  # or an empty disk would be made
        return Added(
            songs=tuple(shares.songs),
            files=tuple(copied),
            is_new=is_new and bool(shares.songs or copied),
            disk=listed,
            model=made.name if made and made.model else None,
            parts=made.model.parts if made and made.model else (),
            origins=tuple(Origin(song.number, song.label) for song in shares.placed),
            left_over=tuple(Origin(song.number, song.label) for song in shares.left_over),
            skipped=(*(incoming.failures if partial else ()), *shares.skipped),
        )


def _numbers(only: str | Iterable[int] | None) -> set[int] | None:
    if not isinstance(only, str):
        return None if only is None else set(only)
    spans = user_input.ranges(only)
    if not spans or any(span.stop > _MOST_SOURCES for span in spans):
        raise UsageError("expected-numbers", what=Message("expected.songs"), typed=only)
    return {number for span in spans for number in span}


def _require_countable(failures: list[MdrError], partial: bool) -> None:
    """Without a source's songs, typed numbers would mean other songs than the user counted."""
    for error in failures:
        if isinstance(error, NotFoundError) and error.code != "song-file-gone":  # a mistyped name
            raise error
    if failures and not partial:
        failures[0].remedy = Message("advice.count-without")
        raise failures[0]


def _add_some(
    disk: OpenDisk,
    shape: Shape,
    incoming: adding.Incoming,
    wishes: Wishes,
    only: set[int] | None,
    at: int | None,
) -> partial_adding.Shares:
    with about(disk.name):
        sources = adding.to_add(incoming, shape, wishes, only)
        wishes = wishes._replace(target=incoming.purpose.target(shape.model))
        return partial_adding.add_some(disk, shape, sources, wishes, at)
