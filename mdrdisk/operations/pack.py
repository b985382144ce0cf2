"""Filling a stick: with many songs, or with whole disks."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Unpack

from mdrdisk.basics.errors import MdrError, UsageError
from mdrdisk.basics.keywords import spelled_out
from mdrdisk.disks import opening
from mdrdisk.operations.arguments import Path, name_of_path, names
from mdrdisk.operations.result import Progress, Result, operation, staying_here
from mdrdisk.pipeline import options
from mdrdisk.pipeline.options import PackOptions as PackOptions
from mdrdisk.sources import disk_search, naming
from mdrdisk.sticks import emulators, layout_choice, packing
from mdrdisk.sticks.outcome import Duplicate, Outcome, SongChange
from mdrdisk.sticks.wishes import Wishes

EMULATORS = tuple(emulators.LAYOUTS)


class PackedDisk(NamedTuple):
    name: str
    titles: tuple[str, ...]


@dataclass(frozen=True)
class Packed(Result):
    disks: tuple[PackedDisk, ...]  # the new ones
    instrument: str
    size: str
    already: int  # how many songs the stick had
    skipped: tuple[MdrError, ...]
    indexes: tuple[str, ...]
    shown: tuple[str, ...] = ()  # what the emulator's display calls each new disk
    numbers: tuple[tuple[int, ...], ...] = ()  # and what the instrument calls each one's songs
    albums: tuple[str | None, ...] = ()  # each one's own title
    replaced: tuple[SongChange, ...] = ()  # these four say what an update did to the old disks
    removed: tuple[SongChange, ...] = ()
    joined: tuple[SongChange, ...] = ()
    reordered: tuple[str, ...] = ()  # the disks whose playlists have another order
    duplicates: tuple[Duplicate, ...] = ()  # the new songs that have another's notes
    unique: bool = False  # those were left out
    kept_off: int = 0  # how many songs stay away, since the owner removed them from the stick


@operation
@spelled_out
def pack(
    sources: Path | Iterable[Path],
    output: Path,
    *,
    emulator: str | None = None,
    hfe: bool = False,
    fill: bool = False,
    update: bool = False,
    unique: bool | None = None,
    only_fat: bool = False,
    dry_run: bool = False,
    progress: Progress | None = None,
    base: str = "",
    is_planned: bool = False,
    **given: Unpack[PackOptions],
) -> Packed:
    """Spread many songs over disks for a floppy emulator.

    Disks with files on them change only with `update`, which makes them agree with their sources.
    `unique` leaves out songs that have another's notes; None does as the stick did last time.
    `base` is a folder that the sources were only copied to, and is left off their names.
    `is_planned` says that a dry run has just found room, so that the songs need not be converted
    once more to find out.
    """
    wishes = Wishes(given, unique)
    manner = packing.Manner(fill, dry_run, base, only_fat, is_planned, update)
    layout = packing.layout_for(name_of_path(output), emulator, hfe, wishes.asked)
    done = packing.pack(names(sources), layout, wishes, manner, staying_here(progress))
    return packed(done, layout)


def packed(done: Outcome, layout: emulators.Layout) -> Packed:
    return Packed(
        disks=tuple(PackedDisk(d.name, tuple(row.title for row in d.songs)) for d in done.disks),
        instrument=done.instrument,
        size=done.size,
        already=done.already,
        skipped=tuple(done.skipped),
        indexes=tuple(map(str, done.indexes)),
        shown=tuple(layout.shown(disk.name) for disk in done.disks),
        numbers=tuple(tuple(row.number for row in disk.songs) for disk in done.disks),
        albums=tuple(disk.album or None for disk in done.disks),
        replaced=tuple(done.replaced),
        removed=tuple(done.removed),
        joined=tuple(done.joined),
        reordered=tuple(done.reordered),
        duplicates=tuple(done.duplicates),
        unique=done.unique,
        kept_off=done.kept_off,
    )


def _disks_among(paths: list[str]) -> list[str]:
    """A folder of images stands for those, unless it has songs of its own and so is a disk."""

    def refuse(error: MdrError) -> None:
        raise error

    def disks_in(path: str) -> list[str]:
        is_box = os.path.isdir(path) and not opening.holds_songs(path)
        return (is_box and list(disk_search.disks([path], refuse))) or [path]

    return [disk for path in paths for disk in disks_in(path)]


@operation
def put(
    images: Path | Iterable[Path],
    output: Path,
    *,
    replace: Path | None = None,
    kind: str | None = None,
    mine: bool = False,
    emulator: str | None = None,
    hfe: bool = False,
    only_fat: bool = False,
    dry_run: bool = False,
) -> Packed:
    """Put whole disks on a stick, as they are. Only the disk that `replace` names is replaced."""
    from mdrdisk.sticks import putting  # which loads the checking of disks, and `pack` needs none

    asked, paths = options.read(kind=kind, mine=mine), _disks_among(naming.expand(names(images)))
    if not paths or (replace is not None and len(paths) > 1):
        raise UsageError("replace-takes-one-disk" if paths else "expected-only-image")
    first = type(opening.for_reading(paths[0]).instrument)
    layout = layout_choice.choose(name_of_path(output), emulator, hfe, first)
    old = None if replace is None else name_of_path(replace)
    done = putting.put(paths, layout, asked, replaces=old, dry_run=dry_run, only_fat=only_fat)
    return packed(done, layout)
