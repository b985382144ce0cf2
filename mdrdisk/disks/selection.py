"""From what the user typed to songs and files on a disk."""

import re
from fnmatch import fnmatchcase
from typing import NamedTuple

from mdrdisk import text
from mdrdisk.disks.mount import Mount
from mdrdisk.disks.song import Song, entries_of
from mdrdisk.errors import NotFoundError, about
from mdrdisk.floppy.directory import Entry


class Pick(NamedTuple):
    """A whole song, one file of a song, or another file."""

    song: Song | None
    entries: tuple[Entry, ...]

    @property
    def is_song(self) -> bool:
        return self.song is not None and len(self.entries) == len(entries_of(self.song))


def _whole(songs: list[Song]) -> list[Pick]:
    return [Pick(song, entries_of(song)) for song in songs]


def select(mount: Mount, wanted: str | int | Song, *, loosely: bool = False) -> list[Pick]:
    """`loosely` lets part of a title do, which is only for commands that change nothing."""
    with about(mount.name):
        if isinstance(wanted, Song):
            return _again(mount, wanted)
        typed = str(wanted).strip()
        picks = _by_number(mount, typed)
        if not picks and isinstance(wanted, str):
            picks = _by_name(mount, typed) or _by_title(mount, typed, loosely)
        if picks:
            return picks
        numbers = text.ranges([song.number for song in mount.songs])
        remedy = (
            f"The numbers in use: {numbers}. 'mdrdisk ls' lists them."
            if numbers
            else "It has no songs."
        )
        raise NotFoundError(f"there is no song or file '{typed}'", remedy)


def select_song(mount: Mount, wanted: str | int | Song, *, loosely: bool = False) -> Song:
    picks = select(mount, wanted, loosely=loosely)
    if len(picks) > 1 or picks[0].song is None:
        cause = "names more than one song" if len(picks) > 1 else "is not a song"
        raise NotFoundError(f"'{wanted}' {cause}", file=mount.name)
    return picks[0].song


def _again(mount: Mount, old: Song) -> list[Pick]:
    """A song that was listed before other changes may have a new number."""

    def identity(song: Song) -> object:
        return song.title, {(e.offset, e.cluster, e.size) for e in entries_of(song)} or song.files

    if songs := [song for song in mount.songs if identity(song) == identity(old)]:
        return _whole(songs[:1])
    raise NotFoundError(f"song {old.number} is no longer on the disk as it was")


def _by_number(mount: Mount, typed: str) -> list[Pick]:
    found = re.fullmatch(r"([0-9]{1,6})(?: *[-–] *([0-9]{1,6}))?", typed)
    if not found:
        return []
    low, high = int(found[1]), int(found[2] or found[1])
    # Electone numbers have gaps, so a range may too. It may not reach past any possible number.
    if low < 1 or high > max(mount.instrument.capacity, len(mount.songs)):
        return []
    return _whole([song for song in mount.songs if low <= song.number <= high])


def _by_name(mount: Mount, typed: str) -> list[Pick]:
    name = typed.replace("\\", "/").strip("/").upper()
    owners = {entry: song for song in mount.songs for entry in entries_of(song)}
    entry = mount.volume.find(name)
    if entry:
        return [Pick(owners.get(entry), (entry,))]
    songs = [
        song
        for song in mount.songs
        if any(name in (file.upper(), text.split_name(file)[0].upper()) for file in song.files)
    ]
    if songs or not re.search(r"[*?]", name) or _titled(mount, typed):
        return _whole(songs)
    entries = [
        entry
        for entry in (*owners, *mount.other_files())
        if entry.folder.count("/") == name.count("/")
        if any(fnmatchcase(n.upper(), name) for n in (entry.path, entry.folder + entry.short))
    ]
    whole = [s for s in mount.songs if entries_of(s) and set(entries_of(s)) <= set(entries)]
    return _whole(whole) + [
        Pick(owners.get(e), (e,)) for e in entries if owners.get(e) not in whole
    ]


def _titled(mount: Mount, typed: str) -> list[Song]:
    exact = [song for song in mount.songs if song.title == typed]
    return exact or [song for song in mount.songs if text.fold(song.title) == text.fold(typed)]


def _by_title(mount: Mount, typed: str, loosely: bool) -> list[Pick]:
    if not text.fold(typed):
        return []
    songs = _titled(mount, typed)
    if not songs and not re.fullmatch(r"[-0-9 ]+", typed):
        songs = [song for song in mount.songs if text.fold(typed) in text.fold(song.title)]
        if len(songs) == 1 and not loosely:
            remedy = f"If you mean '{songs[0].title}', give all of it, or {songs[0].number}."
            raise NotFoundError(f"no song has the whole title '{typed}'", remedy)
    if len(songs) > 1:
        numbers = text.ranges([song.number for song in songs])
        raise NotFoundError(f"'{typed}' matches songs {numbers}", "Use the number.")
    return _whole(songs)
