"""Changes to the songs of an open disk. Each happens whole or not at all."""

from collections.abc import Iterable

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError
from mdrdisk.contracts import stored_titles
from mdrdisk.contracts.song import Song, describe, name_of, require_editable
from mdrdisk.disks import selection
from mdrdisk.disks.account.asked import Asked
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.selection import Selector
from mdrdisk.lookup import disk_kinds


def remove(disk: OpenDisk, wanted: tuple[Selector, ...], *, force: bool = False) -> list[str]:
    """All are looked up before any goes. Returns what went, in words."""
    action = "rm " + " ".join(str(s.number if isinstance(s, Song) else s) for s in wanted)
    asked = Asked(makes_way=True)
    with disk.editing(action, asked) as editor:
        picks = [pick for song in wanted for pick in selection.select(disk, song)]
        for pick in picks:
            require_editable(pick.song, force)
            if disk.store.is_shared and any(entry.is_folder for entry in pick.entries):
                raise MdrError("folder-not-removed", path=pick.entries[0].path)
        entries = list(dict.fromkeys(entry for pick in picks for entry in pick.entries))
        whole = list(dict.fromkeys(pick.song for pick in picks if pick.song and pick.is_song))
        if not force:
            disk.require_not_owners(entries)
        asked.removed, asked.removed_songs = entries, whole
        disk.instrument.remove(editor, entries, whole)
    disk.touched += map(name_of, whole)
    gone = (describe(p.song) if p.song and p.is_song else p.entries[0].path for p in picks)
    return list(dict.fromkeys(gone))


def _touched(disk: OpenDisk, number: int) -> Song:
    song = selection.select_song(disk, number)
    disk.touched.append(name_of(song))
    return song


def move(disk: OpenDisk, wanted: Selector, number: int) -> Song:
    """Give a song a number. A plain disk has no way to keep one, so that disk gets a kind."""
    kind = disk.instrument.kept_kind() or disk_kinds.named(None)
    asked = Asked(kind=kind, number=number, makes_way=True)
    action = f"mv {describe(selection.select_song(disk, wanted))} to {number}"
    with disk.editing(action, asked) as editor:
        asked.song = selection.select_song(disk, wanted)
        disk.instrument.move(editor, asked.song, number)
    return _touched(disk, number)


def _swapped_to(disk: OpenDisk, songs: list[int], number: int) -> dict[int, int]:
    first = max(1, min(number, disk.instrument.capacity - len(songs) + 1))
    places = {song: song for song in songs}
    for place, song in enumerate(songs, first if len(songs) > 1 else number):
        if (was := places[song]) != place:
            move(disk, was, place)
            places = {each: {was: place, place: was}.get(at, at) for each, at in places.items()}
    return places


def _slid_to(disk: OpenDisk, songs: list[int], number: int) -> dict[int, int]:
    order = [song.number for song in disk.songs]
    disk.instrument.require_number(number, len(order))
    first_behind = number + 1 if number > songs[0] else number
    anchor = next((n for n in order if n >= first_behind and n not in songs), None)
    for song in songs:
        was = order.index(song) + 1
        order.remove(song)
        order.insert(order.index(anchor) if anchor else len(order), song)
        if (place := order.index(song) + 1) != was:
            move(disk, was, place)
    return {song: order.index(song) + 1 for song in songs}


def move_together(disk: OpenDisk, songs: Iterable[int], number: int) -> dict[int, int]:
    """Put songs side by side, in their order, at a number. Return their new numbers by their old.

    Where songs close up, those that go down land behind the song that has the number, and others
    before it.
    """
    place = _swapped_to if disk.instrument.keeps_numbers else _slid_to
    return place(disk, sorted(songs), number)


def rename(disk: OpenDisk, wanted: Selector, title: str, *, force: bool = False) -> Song:
    asked = Asked(retitles=True)
    with disk.editing(f"rename {describe(selection.select_song(disk, wanted))}", asked) as editor:
        asked.song = selection.select_song(disk, wanted)
        require_editable(asked.song, force)
        asked.number = disk.instrument.rename(editor, asked.song, title)
        if text.needs_kana(title):
            stored = {song.number: song.title for song in type(disk.instrument)(editor).songs}
            stored_titles.require_kana(title, stored[asked.number])
    return _touched(disk, asked.number)


def rebuild(disk: OpenDisk, *, compact: bool) -> list[str]:
    asked = Asked(mends=True, makes_way=compact)
    with disk.editing("rebuild", asked) as editor:
        asked.done += disk.instrument.rebuild(editor, compact)
    return asked.done
