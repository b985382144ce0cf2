from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path as FilePath
from typing import NamedTuple, Unpack

from mdrdisk.basics import memory, report, user_input
from mdrdisk.basics.errors import MdrError, NotFoundError, UsageError, about
from mdrdisk.basics.keywords import spelled_out
from mdrdisk.basics.messages import Message
from mdrdisk.computer import saving
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import Song
from mdrdisk.delivery import adding
from mdrdisk.disks import albums, opening
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.operations.arguments import Path, name_of_path, names
from mdrdisk.operations.ls import Listing, listing, measured
from mdrdisk.operations.result import Result, operation
from mdrdisk.pipeline import options, settling
from mdrdisk.pipeline.options import AddOptions as AddOptions
from mdrdisk.sources.incoming import Incoming

__all__ = ["AddOptions", "Added", "Song", "add"]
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
@spelled_out
def add(
    image: Path,
    sources: Path | Iterable[Path],
    *,
    at: int | None = None,
    replace: bool = False,
    raw: bool = False,
    partial: bool = False,
    only: str | Iterable[int] | None = None,
    force: bool = False,
    measure: bool = True,
    version: str | None = None,
    dry_run: bool = False,
    **given: Unpack[AddOptions],
) -> Added:
    """Put songs on a disk, which is created if need be: all or none, unless `partial`.

    The sources are read first. Under the disk's lock the request is then settled, each song goes
    through the pipeline, and the results are placed and saved as one change. Without `measure`,
    the songs in the result are not read again for their lengths and damage.
    """
    if (partial and (raw or replace)) or (raw and only is not None):
        raise UsageError("partial-takes-no-options")
    name, chosen, asked = name_of_path(image), _numbers(only), options.read(**given)
    is_titled = asked.title is not None or asked.title_from == "name"
    if raw and (at is not None or is_titled or asked.smf0 or asked.assigned or asked.adjustments):
        raise UsageError("raw-takes-no-options")
    saving.require_ordinary_name(FilePath(name))
    incoming = Incoming(names(sources), name, raw=raw, partial=partial or chosen is not None)
    if isinstance(only, str):
        _require_countable(incoming.failures, partial)
    elif only is not None and not partial:  # numbers from a result, which were counted without them
        report.extend(Message("songs-not-counted", reason=e.headline) for e in incoming.failures)

    opened = receiving(name, asked, incoming, is_raw=raw, version=version, dry_run=dry_run)
    with opened as (disk, request):
        shares, copied = adding.Shares(), []
        offered = [] if raw else adding.to_add(incoming, request, chosen)
        if raw:
            copied = adding.add_raw(disk, request, incoming, replace=replace, force=force)
        elif partial:
            shares = adding.add_some(disk, request, offered, at)
        else:
            shares = adding.add_all(disk, request, offered, at=at, replace=replace, force=force)
        if shares.songs or copied:
            albums.after_adding(disk, asked.album, () if raw else incoming.albums)
        if measure:
            shares = shares._replace(songs=measured(disk, shares.songs))
        return _result(disk, request, shares, copied, incoming.failures if partial else [])


@contextmanager
def receiving(
    name: str,
    asked: Request,
    incoming: Incoming | None,
    *,
    is_raw: bool = False,
    version: str | None = None,
    dry_run: bool = False,
) -> Iterator[tuple[OpenDisk, Request]]:
    """Lock a disk or format a new one, settle the request for it, and save it after the block.

    A new disk is of the kind that the `incoming` songs ask for. None is made for nothing.
    """
    home, sizes = (incoming.home, incoming.sizes) if incoming else (None, [])

    def for_new_disk() -> Request:
        return settling.for_new_disk(
            asked, home, is_image=opening.must_be_image(name), source_sizes=sizes
        )

    with (
        memory.looking(),
        opening.for_writing(name, for_new_disk, version=version, dry_run=dry_run).saving() as disk,
    ):
        _require_as_asked(disk, asked)
        with about(name):
            request = asked
            if asked.model or not is_raw:  # a raw file is for no model, unless one is named
                request = disk.made_for or settling.for_disk(asked, disk, home)
            yield disk, request
        if not (disk.touched or is_raw):
            disk.close()


def _require_as_asked(disk: OpenDisk, asked: Request) -> None:
    """A kind and a size are for a new disk, so one that exists must have them already."""
    present = disk.instrument
    is_other_kind = asked.kind and asked.kind.kind != present.kind
    if (is_other_kind and not present.can_change_kind) or asked.size not in ("", disk.size):
        raise UsageError("disk-exists-already", name=disk.name, kind=present.kind, size=disk.size)


def _result(
    disk: OpenDisk,
    request: Request,
    shares: adding.Shares,
    copied: list[str],
    unread: list[MdrError],
) -> Added:
    listed, model = listing(disk, measure=False), request.model
    if model:
        listed = listed._replace(instrument=model.name, capacity=request.capacity)
    return Added(
        songs=tuple(shares.songs),
        files=tuple(copied),
        is_new=disk.blank is not None and bool(shares.songs or copied),
        disk=listed,
        model=model.name if model else None,
        parts=model.parts if model else (),
        origins=tuple(Origin(song.number, song.label) for song in shares.placed),
        left_over=tuple(Origin(song.number, song.label) for song in shares.left_over),
        skipped=(*unread, *shares.skipped),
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
