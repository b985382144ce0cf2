"""A catalogue's entry whose file is gone may still be all that knows some file's title."""

from collections.abc import Callable, Sequence

from mdrdisk.disks import health
from mdrdisk.disks.instrument import Problem
from mdrdisk.disks.song import Song, describe, entries_of
from mdrdisk.disks.store import Store
from mdrdisk.floppy import directory, short_names
from mdrdisk.floppy.directory import Entry


def out_of_reach(
    volume: Store, lost: Song, songs: Sequence[Song], is_song: Callable[[bytes], bool]
) -> list[Entry]:
    """Files that could be the lost one, and that no catalogue can name where and as they are."""
    listed = {entry for song in songs if song.slot for entry in entries_of(song)}
    name = lost.files[0].upper()

    def could_be(entry: Entry) -> bool:
        if entry.folder:
            return entry.short == name or short_names.could_be(entry.name, name)
        return entry.raw == directory.NO_NAME

    return [
        entry
        for entry in volume.files()
        if entry not in listed and could_be(entry) and not directory.is_litter(entry.path)
        if is_song(volume.head(entry))
    ]


def may_be_renamed(volume: Store, stray: Entry, lost: Song) -> bool:
    """On an image, a file that has a title of its own is taken for another song."""
    own = health.of_file(stray, volume.salvage(stray).data).title
    return own != lost.title and (volume.is_shared or not own)


def advice(candidates: Sequence[Entry]) -> str:
    return f"; if that is now {candidates[0].path}, give it its old name, or else remove the song"


def problem(lost: Song, candidates: Sequence[Entry], *, can_drop: bool = True) -> Problem:
    message = f"{describe(lost)} is in the catalogue, but its file {lost.files[0]} is gone"
    if candidates:
        message += advice(candidates)
    return Problem("song-missing", message, can_drop and not candidates, (lost.number,))


def uncatalogued(stray: Song, *, can_enter: bool) -> Problem:
    message = f"{describe(stray)} is not in the catalogue"
    return Problem("song-uncatalogued", message, can_enter, (stray.number,))


def kept(lost: Song, candidates: Sequence[Entry]) -> str:
    return f"kept '{lost.title}', whose file is gone, since it may be {candidates[0].path}"
