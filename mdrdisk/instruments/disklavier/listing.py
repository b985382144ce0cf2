"""What both kinds of Disklavier disk share: a list of files, in the order that they play."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import replace
from typing import Generic, Protocol, TypeVar

from mdrdisk.disks import catalogued_disk
from mdrdisk.disks.catalogued_disk import CataloguedDisk
from mdrdisk.disks.song import Song
from mdrdisk.disks.store import Store, StoreEditor
from mdrdisk.floppy import directory
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.disklavier import pianodir, psong


class Named(Protocol):
    @property
    def name(self) -> bytes: ...


R = TypeVar("R", bound=Named)


def has_midi_songs(volume: Store) -> bool:
    names = (entry.short for entry in volume.root.live if not directory.is_litter(entry.name))
    return any(name.endswith((".MID", psong.NAME)) for name in names)


class DisklavierListing(CataloguedDisk, Generic[R]):
    kind = pianodir.KIND
    name = "Disklavier"
    capacity = pianodir.SONGS
    sizes = ("720k",)
    interface = "ibmpc"
    json_keys = ("slot", "lines", "protected")

    records: list[R]

    @abstractmethod
    def described(self, song: Song, record: R | None) -> Song:
        """With its title. A song without a record has a file."""

    def search(self, wants: Callable[[str], bool]) -> list[Song]:
        rows: list[tuple[R | None, bytes]] = [(record, record.name) for record in self.records]
        rows += ((None, entry.raw) for entry in self.strays())
        songs = []
        for number, (record, raw) in enumerate(rows, 1):
            entry = self.files.get(raw.upper())
            name, size = (entry.name, entry.size) if entry else (directory.short_name(raw), 0)
            slot, entries = number if record else None, (entry,) if entry else ()
            song = self.described(Song(number, "", (name,), size, slot, _entries=entries), record)
            if wants(f"{song.title}/{name}"):
                songs.append(song)
        return songs

    def with_context(self, song_file: SongFile, song: Song) -> SongFile:
        return replace(song_file, title=song.title, kind=self.kind) if song.slot else song_file

    def catalogued_names(self) -> set[bytes]:
        return {record.name.upper() for record in self.records}

    def drop(self, songs: list[Song]) -> None:
        slots = {song.slot for song in songs}
        self.records[:] = [r for slot, r in enumerate(self.records, 1) if slot not in slots]

    def move(self, editor: StoreEditor, song: Song, number: int) -> None:
        self.require_sound()
        self.require_number(number, len(self.records))
        self.records.insert(number - 1, self.records.pop(song.number - 1))
        self.save(editor)

    def drop_missing(self) -> list[str]:
        gone = catalogued_disk.droppable(self.missing())
        self.drop(list(gone))
        return list(gone.values())
