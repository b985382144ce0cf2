"""Adjusting songs where they lie on a disk, or in copies beside them."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import DamagedError, FormatError, NotFoundError, about
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import (
    NewSong,
    Song,
    describe,
    entries_of,
    name_of,
    refusal_of,
    require_editable,
)
from mdrdisk.delivery import adding, joining
from mdrdisk.disks import health, selection
from mdrdisk.disks.account.asked import Asked
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.selection import Selector
from mdrdisk.floppy.directory import Entry
from mdrdisk.formats.file_format import Role
from mdrdisk.lookup import detection, disk_kinds
from mdrdisk.pipeline import adjusting
from mdrdisk.sources import reading
from mdrdisk.sources.incoming import Offered

_SHORTER = (58, 27, 25, 12, 5)  # titles that leave room for a copy's number, on one disk or another


class Revised(NamedTuple):
    song: Song  # as it is now
    changed: bool


def chosen(disk: OpenDisk, wanted: Sequence[Selector] | None) -> list[Song]:
    """Return the songs that are named, or else all. Among several, one without notes is left."""
    songs = disk.songs if wanted is None else [s for each in wanted for s in _named(disk, each)]
    if not songs:
        raise NotFoundError("no-songs" if wanted is None else "expected-songs-or-all")
    reasons = {song: _why_not(song) for song in sorted(songs, key=lambda song: song.number)}
    if all(reasons.values()):
        raise FormatError(reasons[songs[0]])
    report.extend(filter(None, reasons.values()))
    return [song for song, reason in reasons.items() if not reason]


def _named(disk: OpenDisk, words: Selector) -> list[Song]:
    if songs := [pick.song for pick in selection.select(disk, words) if pick.song]:
        return songs
    raise NotFoundError("not-a-song", words=str(words))


def _why_not(song: Song) -> str:
    if health.has_role(song, Role.PERFORMANCE):
        return ""
    return refusal_of(song) or Message("only-settings", song=describe(song))


def _performances(song: Song) -> list[Entry]:
    def is_one(entry: Entry) -> bool:
        format = detection.named(text.split_name(entry.short)[1])
        return format is not None and format.role is Role.PERFORMANCE

    if not (entries := entries_of(song)):
        raise NotFoundError("part-is-gone", part=song.number)
    return list(entries if len(entries) == 1 else filter(is_one, entries))


def adjust(
    disk: OpenDisk, numbers: Sequence[int], request: Request, *, force: bool
) -> list[Revised]:
    """Adjust these songs as one edit. Each keeps its files' names, its title and its number."""
    changes = _changes(disk, numbers, request, force)
    if files := {entry: data for each in changes.values() for entry, data in each.items()}:
        asked = Asked(written=[entry.path for entry in files])
        with disk.editing(f"adjust {_called(disk, numbers)}", asked) as editor:
            instrument = disk.instrument
            for entry, data in files.items():
                instrument.rewrite(editor, entry, data)
    songs = [Revised(selection.select_song(disk, n), bool(files)) for n, files in changes.items()]
    disk.touched += (name_of(song) for song, changed in songs if changed)
    return songs


def _changes(
    disk: OpenDisk, numbers: Sequence[int], request: Request, force: bool
) -> dict[int, dict[Entry, bytes]]:
    faults = health.chain_faults(disk.store)
    changes: dict[int, dict[Entry, bytes]] = {}
    with report.on_success() as told:
        for song in (song for song in disk.songs if song.number in numbers):
            require_editable(song, force)
            changes[song.number] = _adjusted_files(disk, song, request, faults)
        adjusting.require_parts(told, len(changes))
    return changes


def rehearse(disk: OpenDisk, songs: Iterable[Song], request: Request) -> None:
    """Refuse now what their copies would refuse, while the error can name the songs themselves."""
    with report.collecting():
        _changes(disk, [song.number for song in songs], request, force=True)


def _called(disk: OpenDisk, numbers: Sequence[int]) -> str:
    if len(numbers) == 1:
        return describe(selection.select_song(disk, numbers[0]))
    return f"songs {text.ranges(numbers)}"


def _adjusted_files(
    disk: OpenDisk, song: Song, request: Request, faults: dict[Entry, str]
) -> dict[Entry, bytes]:
    """Return the new contents of those of a song's files that change."""
    label, files = f"{disk.name}:{song.number}", {}
    with about(label), report.on_success(describe(song)):
        for entry in _performances(song):
            file, damage = reading.judged_on_disk(disk, song, entry, label, faults)
            if damage:
                disk.require_all_read()
                raise DamagedError("damaged-not-adjusted", damage=damage)
            if (data := adjusting.of_file(file, request)) != file.data:
                files[entry] = data
    return files


def copy(disk: OpenDisk, songs: Iterable[Song]) -> list[int]:
    """Put a copy of each song behind it, or at the next free number. Return the copies' numbers."""
    kind = disk.instrument.kept_kind() or disk_kinds.bare()
    request = Request(kind, disk.size, midi=True)  # with no model, so that no note changes
    sources = {song: Offered(1, joining.stored_files(disk, request, song)) for song in songs}
    numbers: list[int] = []
    for song, source in sources.items():
        at: int | None = song.number + len(numbers) + 1
        if not disk.instrument.is_counted(song):
            at = None
        elif kind.keeps_numbers:
            at = joining.next_free_number(disk, request, song)
        new = _titled_copy(disk, song, source, request)
        (placed,) = adding.place(disk, request, [replace(new, leads_on=False)], at=at)
        if new.leads_on:
            report.note("copy-leads-on", song=describe(placed), number=song.number + 1)
        numbers.append(placed.number)
    return numbers


def _titled_copy(disk: OpenDisk, song: Song, source: Offered, request: Request) -> NewSong:
    """Give it the song's title and a number. If that is too long, the title gives way.

    A title that we could not write into the song's file again, as one in kanji, stays as it is.
    """
    same = adding.prepared(source, request)
    whole = detection.without_extension(song.title or song.files[0])
    taken = {each.title for each in disk.songs}
    for stem in dict.fromkeys(whole[:length].rstrip() for length in (len(whole), *_SHORTER)):
        suffix = next(f"({n})" for n in count(2) if f"{stem} ({n})" not in taken)
        with suppress(FormatError), report.collecting() as told:
            new = adding.prepared(source, replace(request, title=f"{stem} {suffix}"))
            is_faithful = whole.isascii() or new.files == same.files
            if new.title.endswith(suffix) and is_faithful:
                break
    else:
        report.note("copy-has-same-title", song=describe(song))
        return same
    report.forward(told)
    if stem != whole:
        report.note("title-cut", longest=len(stem))
    return new
