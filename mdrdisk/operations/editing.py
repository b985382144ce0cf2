"""Changes to the songs of one disk: `rm`, `mv`, `rename` and `rebuild`."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path as FilePath
from typing import TYPE_CHECKING

from mdrdisk.basics import report, user_input
from mdrdisk.basics.errors import MdrError, UsageError
from mdrdisk.basics.messages import Message
from mdrdisk.changes import index_files
from mdrdisk.contracts import stored_titles
from mdrdisk.contracts.song import describe
from mdrdisk.delivery import writing
from mdrdisk.disks import albums, edits, opening, selection
from mdrdisk.disks.selection import Selector
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import disk_search, naming, reading

if TYPE_CHECKING:
    from mdrdisk.sticks.retitling import NewTitle


@dataclass(frozen=True)
class Removed(Result):
    removed: tuple[str, ...]


@operation
def rm(
    image: Path,
    *songs: Selector,
    force: bool = False,
    version: str | None = None,
    dry_run: bool = False,
) -> Removed:
    """Remove songs or other files."""
    with opening.for_writing(
        name_of_path(image), version=version, dry_run=dry_run
    ).saving() as disk:
        return Removed(tuple(edits.remove(disk, songs, force=force)))


@dataclass(frozen=True)
class Moved(Result):
    song: str  # as it was called before
    number: int


@operation
def mv(
    image: Path,
    song: selection.Selector,
    number: int | str,
    *,
    version: str | None = None,
    dry_run: bool = False,
) -> Moved:
    """Give a song another number."""
    if (place := user_input.whole(number)) is None:
        raise UsageError("expected-song-number", typed=number)
    with opening.for_writing(
        name_of_path(image), version=version, dry_run=dry_run
    ).saving() as disk:
        before = selection.select_song(disk, song)
        edits.move(disk, before, place)
        return Moved(describe(before), place)


@dataclass(frozen=True)
class MovedTogether(Result):
    numbers: dict[int, int]  # the new by the old


@operation
def mv_together(
    image: str, songs: Iterable[int], number: int, *, version: str | None
) -> MovedTogether:
    """Move songs to one place, as one step of `undo`."""
    with opening.for_writing(image, version=version).saving() as disk:
        return MovedTogether(edits.move_together(disk, songs, number))


@dataclass(frozen=True)
class Renamed(Result):
    number: int | None  # None for an album, and for a file that is on no disk
    title: str
    old_title: str
    changes: tuple["NewTitle", ...] = ()  # these two take the place of all that for `from_`
    skipped: tuple[MdrError, ...] = ()


@operation
def rename(
    image: Path,
    song: selection.Selector | None = None,
    title: str | None = None,
    *,
    album: str | None = None,
    from_: Path | None = None,
    force: bool = False,
    version: str | None = None,
    dry_run: bool = False,
) -> Renamed:
    """Change the title of a song on a disk, or the disk's album title.

    `from_` is a stick's `index.csv` with corrected titles, which all that stick's disks then get.
    """
    if from_ is not None:
        if (song, title, album, version) != (None,) * 4:
            raise UsageError("from-takes-no-titles")
        return _from_table(name_of_path(image), name_of_path(from_), force, dry_run)
    if not ((song is None) == (title is None) == (album is not None)):
        raise UsageError("song-or-album")
    with opening.for_writing(
        name_of_path(image), version=version, dry_run=dry_run
    ).saving() as disk:
        if song is None or title is None:
            old_album = albums.name(disk, album or "")
            return Renamed(None, disk.instrument.album, old_album)
        before = selection.select_song(disk, song)
        after = edits.rename(disk, before, title, force=force)
        return Renamed(after.number, after.title, before.title)


def _from_table(place: str, table: str, force: bool, dry_run: bool) -> Renamed:
    from mdrdisk.sticks import layout_choice, retitling  # a change to one disk needs neither

    layout = layout_choice.of_stick(place) if is_stick(place) else None
    done = retitling.retitle(place, layout, table, force=force, dry_run=dry_run)
    return Renamed(None, "", "", tuple(done.done), tuple(done.skipped))


def holds_its_title(path: str) -> bool:
    if not os.path.isfile(path) or naming.is_image(path):
        return False
    file = reading.read_loose(path)
    format = detection.sniff(file.data, file.extension)
    return format is not None and format.handler.can_retitle(file)


@operation
def rename_file(path: Path, title: str, *, dry_run: bool = False) -> Renamed:
    """Change the title inside a file of a format that holds one."""
    titles: list[str] = []

    def edit(file: SongFile) -> bytes:
        format = detection.identify(file)
        with report.on_success(file.label):
            data = format.handler.retitled(file.data, title)
        titles.extend(format.condition(version).title for version in (data, file.data))
        stored_titles.require_kana(title, titles[0])
        return data

    writing.change(name_of_path(path), edit, "rename", dry_run=dry_run)
    return Renamed(None, titles[0], titles[1])


@dataclass(frozen=True)
class Rebuilt(Result):
    changes: tuple[str, ...]


def is_stick(name: str) -> bool:
    """Whether it has been packed or holds disks, and is not itself one."""
    if disk_search.is_dump(name) or index_files.is_stick(FilePath(name)):
        return True
    if not os.path.isdir(name) or isinstance(name, naming.Chosen) or opening.is_marked_folder(name):
        return False
    from mdrdisk.sticks import layout_choice  # a change to one disk needs none of that

    own_songs = (song for song in opening.for_listing(name).songs if "/" not in song.files[0])
    return bool(layout_choice.of_stick(name).existing()) and not any(own_songs)


def _reindexed(stick: str, dry_run: bool) -> tuple[str, ...]:
    from mdrdisk.sticks import layout_choice, reindexing

    paths = reindexing.rebuild(layout_choice.of_stick(stick), dry_run=dry_run)
    return tuple(Message("did.write-index", name=path.name) for path in paths)


@operation
def rebuild(image: Path, *, compact: bool = False, dry_run: bool = False) -> Rebuilt:
    """Make a disk's catalogue agree with its files, or a stick's index with its disks."""
    if is_stick(name_of_path(image)):
        if compact:
            raise UsageError("compact-is-for-a-disk")
        return Rebuilt(_reindexed(name_of_path(image), dry_run))
    with opening.for_writing(name_of_path(image), dry_run=dry_run).saving() as disk:
        return Rebuilt(tuple(edits.rebuild(disk, compact=compact)))
