"""All that a disk holds at one moment, in a form that can be compared with another moment."""

from collections import Counter
from collections.abc import Hashable
from typing import NamedTuple

from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.song import Song, entries_of
from mdrdisk.floppy.directory import Entry


class DiskFile(NamedTuple):
    entry: Entry
    contents: Hashable  # equal for equal bytes
    song: Song | None

    @property
    def path(self) -> str:
        return self.entry.path


class DiskSong(NamedTuple):
    song: Song
    contents: frozenset[Hashable]  # of its files


class Holdings(NamedTuple):
    kind: type[InstrumentDisk]
    label: str
    album: str
    songs: list[DiskSong]
    files: list[DiskFile]  # the songs' own, the catalogues and all others
    folders: list[Entry]

    def without_catalogues(self, names: set[str]) -> list[DiskFile]:
        return [file for file in self.files if file.entry.folder or file.entry.short not in names]

    def is_within(self, later: "Holdings") -> bool:
        """Whether every song, with its title, and every other file is still there later."""
        catalogues = {*self.kind.own_files, *later.kind.own_files}

        def things(holdings: Holdings) -> Counter[Hashable]:
            files = holdings.without_catalogues(catalogues)
            songs = ((song.title, contents) for song, contents in holdings.songs)
            return Counter([*songs, *((f.path, f.contents) for f in files if not f.song)])

        return things(self) <= things(later) and self.album in ("", later.album)


def of(disk: InstrumentDisk) -> Holdings:
    store = disk.store
    entries = store.entries()
    owners = {entry: song for song in disk.songs for entry in entries_of(song)}
    contents = {entry: store.contents_key(entry) for entry in entries if not entry.is_folder}
    return Holdings(
        type(disk),
        store.label,
        disk.album,
        [DiskSong(song, frozenset(map(contents.get, entries_of(song)))) for song in disk.songs],
        [DiskFile(entry, key, owners.get(entry)) for entry, key in contents.items()],
        [entry for entry in entries if entry.is_folder],
    )
