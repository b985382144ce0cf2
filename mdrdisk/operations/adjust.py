"""Adjusting songs where they are, in a file or on a disk, or in a copy."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Unpack

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import (
    DamagedError,
    FormatError,
    MdrError,
    UsageError,
    about,
)
from mdrdisk.basics.keywords import spelled_out
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.model import Model
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import name_of
from mdrdisk.delivery import revising, writing
from mdrdisk.disks import opening
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.selection import Selector
from mdrdisk.formats.file_format import SMF, Role
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection, disk_kinds
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.pipeline import adjusting, adjustment_options, options
from mdrdisk.pipeline.adjustment_options import AdjustmentOptions as AdjustmentOptions
from mdrdisk.pipeline.options import AdjustOptions as AdjustOptions
from mdrdisk.sources import naming, reading


class AdjustedSong(NamedTuple):
    number: int | None  # None for a file
    title: str  # for a file, its path
    changed: bool
    was: int | None = None  # the number that it had, or that the song had of which it is a copy


@dataclass(frozen=True)
class Adjusted(Result):
    songs: tuple[AdjustedSong, ...]
    adjustments: tuple[str, ...]  # in words


@operation
@spelled_out
def adjust(
    source: Path,
    *songs: Selector,
    all: bool = False,
    output: Path | None = None,
    copy: bool = False,
    force: bool = False,
    version: str | None = None,
    dry_run: bool = False,
    **given: Unpack[AdjustOptions],
) -> Adjusted:
    """Adjust a song's file, some songs of a disk, or all of them.

    A song keeps its format, its title and its place. With `output` the result goes to another file,
    and with `copy` it becomes a new song beside the old one.
    """
    asked, name = options.read(**given), name_of_path(source)
    if not adjustment_options.named_in(given) and output is None:
        raise UsageError("expected-adjustment")
    path, part = naming.split_part(name)
    is_disk = os.path.isdir(path) or (naming.is_image(path) and not reading.is_song(path))
    wanted = songs if part is None or not is_disk else (part, *songs)
    if is_disk and bool(wanted) == all:
        raise UsageError("expected-songs-or-all")
    if not is_disk and (wanted or all):
        raise UsageError("expected-one-file")
    if copy and (output is not None or not is_disk):
        raise UsageError("copy-needs-disk")
    if output is not None and (all or len(wanted) > 1):
        raise UsageError("output-for-one-song")
    if output is not None:
        name = f"{path}:{wanted[0]}" if is_disk else name
        done = [_to_file(name, name_of_path(output), asked, force, dry_run)]
    elif is_disk:
        with opening.for_writing(path, version=version, dry_run=dry_run).saving() as disk:
            done = on_disk(disk, None if all else wanted, asked, copy=copy, force=force)
    else:
        done = [_in_its_file(name, asked, force, dry_run)]
    return Adjusted(tuple(done), tuple(asked.adjustments.in_words))


def on_disk(
    disk: OpenDisk,
    wanted: Sequence[Selector] | None,
    asked: Request,
    *,
    copy: bool = False,
    force: bool = False,
) -> list[AdjustedSong]:
    """Adjust all the songs that are wanted, or none. None stands for the whole disk."""
    kind = type(disk.instrument)
    request = replace(_for_owner(asked, disk_kinds.played_as(kind).suits), kind=kind)
    with about(disk.name):
        songs = revising.chosen(disk, wanted)
        if copy:
            revising.rehearse(disk, songs, request)
        numbers = revising.copy(disk, songs) if copy else [song.number for song in songs]
        done = revising.adjust(disk, numbers, request, force=force or copy)
    if copy:
        disk.call_the_edits("adjust --copy", [name_of(song) for song, _ in done])
    olds = {new: old.number for new, old in zip(numbers, songs, strict=True)}
    return [AdjustedSong(s.number, name_of(s), changed, olds[s.number]) for s, changed in done]


def _for_owner(asked: Request, plays_it: Callable[[Model], bool]) -> Request:
    """The owner's model stands in if no other of theirs could play the song."""
    own = list(filter(plays_it, asked.owned))
    return replace(asked, model=asked.model or (own[0] if len(own) == 1 else None), owned=())


def _adjusted(file: SongFile, asked: Request) -> bytes:
    format = detection.identify(file)

    def reads_it(model: Model) -> bool:
        return model.reads_midi if format is SMF else format.name in model.files.value

    with about(file.label), report.on_success(file.label) as told:
        data = adjusting.of_file(file, _for_owner(asked, reads_it))
        adjusting.require_parts(told, 1)
    return data


def _in_its_file(name: str, asked: Request, force: bool, dry_run: bool) -> AdjustedSong:
    changed = False

    def edit(file: SongFile) -> bytes:
        nonlocal changed
        format = detection.identify(file)
        if format.is_listing(file.data):
            raise FormatError("listing-not-adjusted")
        if format.handler.is_protected(file) and not force:
            raise MdrError("write-protected", song=Message("thing.it"))
        data = _adjusted(file, asked)
        changed = data != file.data
        return data

    writing.change(name, edit, "adjust", dry_run=dry_run)
    return AdjustedSong(None, name, changed)


def _to_file(name: str, out: str, asked: Request, force: bool, dry_run: bool) -> AdjustedSong:
    with about(name):
        file, damage = reading.judged(name, Role.PERFORMANCE)
        format, extension = detection.identify(file), text.split_name(out)[1]
        if damage:
            raise DamagedError("damaged-not-adjusted", damage=damage)
    named = detection.named(extension) or detection.loosely_named(extension)
    is_text = format.is_listing(file.data)
    is_other = named and (named is not format or is_text != (extension in format.loose_extensions))
    if is_other or extension == ".wav" or naming.is_image(naming.split_part(out)[0]):
        raise FormatError("adjust-keeps-format", file=out, format=format.noun)
    data = _adjusted(file, asked)
    writing.write(out, data, "adjust", force=force, dry_run=dry_run)
    return AdjustedSong(None, out, data != file.data)
