"""From what the user typed to songs and files on a disk."""

import re
from fnmatch import fnmatchcase
from typing import NamedTuple

from mdrdisk.basics import text, user_input
from mdrdisk.basics.errors import NotFoundError, about
from mdrdisk.contracts.song import Song, entries_of
from mdrdisk.contracts.store import FOLDER
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy.directory import Entry

Selector = int | str | Song


class Pick(NamedTuple):
    """A whole song, one file of a song, or another file."""

    song: Song | None
    entries: tuple[Entry, ...]

    @property
    def is_song(self) -> bool:
        return self.song is not None and len(self.entries) == len(entries_of(self.song))


def _whole(songs: list[Song]) -> list[Pick]:
    return [Pick(song, entries_of(song)) for song in songs]


def select(disk: OpenDisk, wanted: Selector, *, loosely: bool = False) -> list[Pick]:
    """`loosely` lets part of a title do, which is only for commands that change nothing."""
    with about(disk.name):
        if isinstance(wanted, Song):
            return _again(disk, wanted)
        words = str(wanted).strip()
        picks = _by_number(disk, words)
        if not picks and isinstance(wanted, str):
            picks = _by_name_or_title(disk, words, loosely)
        if picks:
            return picks
        numbers = [song.number for song in disk.songs]
        remedy = "advice.numbers-in-use" if numbers else "advice.no-songs"
        raise NotFoundError("no-such-song", remedy, words=words, numbers=numbers)


def select_song(disk: OpenDisk, wanted: Selector, *, loosely: bool = False) -> Song:
    picks = select(disk, wanted, loosely=loosely)
    if len(picks) > 1 or picks[0].song is None:
        code = "several-songs" if len(picks) > 1 else "not-a-song"
        raise NotFoundError(code, file=disk.name, words=str(wanted))
    return picks[0].song


def _again(disk: OpenDisk, old: Song) -> list[Pick]:
    """A song that was listed before other changes may have a new number."""

    def identity(song: Song) -> object:
        return song.title, {(e.offset, e.cluster, e.size) for e in entries_of(song)} or song.files

    if songs := [song for song in disk.songs if identity(song) == identity(old)]:
        return _whole(songs[:1])
    raise NotFoundError("song-changed", number=old.number)


def _by_number(disk: OpenDisk, wanted: str) -> list[Pick]:
    """Electone numbers have gaps, so a range may too. It may not pass every possible number."""
    highest = max(disk.instrument.capacity, *(song.number for song in disk.songs), 0)
    songs: list[Song] = []
    for span in user_input.ranges(wanted) or ():
        found = [song for song in disk.songs if song.number in span]
        if not found or span.start < 1 or span[-1] > highest:
            return []
        songs += (song for song in found if song not in songs)
    return _whole(songs)


def _by_name_or_title(disk: OpenDisk, words: str, loosely: bool) -> list[Pick]:
    named = _by_name(disk, words, loosely)
    if not named:
        return _by_title(disk, words, loosely)
    if named[0].song or not (titled := _titled(disk, words)):
        return named
    if disk.store.is_shared:  # where another file is the owner's
        return _by_title(disk, words, loosely)
    if loosely:
        return named
    raise NotFoundError("title-and-name", words=words, number=titled[0].number)


def _by_name(disk: OpenDisk, words: str, loosely: bool) -> list[Pick]:
    """Find the songs or files that a file's name, a stem or a wildcard means."""
    name = words.replace("\\", "/").strip("/").upper()
    name = name if disk.store.find(name) else user_input.plain(name)
    owners = disk.owners()
    songs = [song for song in disk.songs if name in _names_of(song, disk)]
    entry = disk.store.find(name)
    # A song's stem or folder means the song, unless an image has another file of that very name.
    means_song = entry and songs and entry not in owners and _yields_to_songs(entry, disk)
    if entry and not means_song:
        return [Pick(owners.get(entry), (entry,))]
    if songs or not re.search(r"[*?]", name) or _titled(disk, words):
        return _whole(songs)
    others = disk.other_files() if loosely or not disk.store.is_shared else []
    entries = [
        entry
        for entry in (*owners, *others)
        if entry.folder.count("/") == name.count("/")
        if any(fnmatchcase(n.upper(), name) for n in (entry.path, entry.folder + entry.short))
    ]
    whole = [s for s in disk.songs if entries_of(s) and set(entries_of(s)) <= set(entries)]
    return _whole(whole) + [
        Pick(owners.get(e), (e,)) for e in entries if owners.get(e) not in whole
    ]


def _names_of(song: Song, disk: OpenDisk) -> set[str]:
    """Its files, their stems and, where each song has a folder of its own, that folder."""
    files = [file.upper() for file in song.files]
    folders = [file.rpartition("/")[0] for file in files if _has_song_folders(disk)]
    return {*files, *(text.split_name(file)[0] for file in files), *filter(None, folders)}


def _has_song_folders(disk: OpenDisk) -> bool:
    return FOLDER in disk.instrument.sizes


def _yields_to_songs(entry: Entry, disk: OpenDisk) -> bool:
    return disk.store.is_shared or (entry.is_folder and _has_song_folders(disk))


def _titled(disk: OpenDisk, words: str) -> list[Song]:
    exact = [song for song in disk.songs if song.title == words]
    return exact or [song for song in disk.songs if text.fold(song.title) == text.fold(words)]


def _by_title(disk: OpenDisk, words: str, loosely: bool) -> list[Pick]:
    if not text.fold(words):
        return []
    songs = _titled(disk, words)
    if not songs and not re.fullmatch(r"[-0-9 ,;~]+", user_input.plain(words)):
        songs = [song for song in disk.songs if text.fold(words) in text.fold(song.title)]
        if len(songs) == 1 and not loosely:
            raise NotFoundError(
                "partial-title", words=words, title=songs[0].title, number=songs[0].number
            )
    if len(songs) > 1:
        numbers = [song.number for song in songs]
        raise NotFoundError("ambiguous-title", words=words, numbers=numbers)
    return _whole(songs)
