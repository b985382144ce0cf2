"""What both kinds of Disklavier disk share: a list of files, in the order that they play."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import ClassVar, Generic, Protocol, TypeVar

from mdrdisk.basics import report
from mdrdisk.basics.messages import Message
from mdrdisk.contracts import catalogued_disk
from mdrdisk.contracts.catalogued_disk import CataloguedDisk
from mdrdisk.contracts.song import NewSong, Song
from mdrdisk.contracts.store import Store, StoreEditor
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.disklavier import pianodir, psong


class Named(Protocol):
    @property
    def name(self) -> bytes: ...
    @property
    def raw(self) -> bytes: ...


R = TypeVar("R", bound=Named)


def has_midi_songs(store: Store) -> bool:
    names = (entry.short for entry in store.root.live if not directory.is_litter(entry.name))
    return any(name.endswith((".MID", psong.NAME)) for name in names)


class DisklavierListing(CataloguedDisk, Generic[R]):
    kind = pianodir.KIND
    name = "Disklavier"
    capacity = pianodir.SONGS
    sizes: ClassVar[tuple[str, ...]] = ("720k",)
    song_stem = "PIANO"
    catalogues_album = True
    interface = "ibmpc"
    json_keys = ("slot", "lines", "protected")

    records: list[R]

    @abstractmethod
    def described(self, song: Song, record: R | None) -> Song:
        """With its title. A song without a record has a file."""

    @abstractmethod
    def record_for(self, entry: Entry) -> R: ...

    @abstractmethod
    def put_file(self, editor: StoreEditor, song: NewSong, taken: set[str]) -> R:
        """Write its file, under a name that is not taken."""

    @property
    @abstractmethod
    def catalogued_album(self) -> str: ...

    @abstractmethod
    def catalogue_album(self, editor: StoreEditor, title: str) -> None: ...

    @property
    def album(self) -> str:
        return self.catalogued_album or super().album

    def name_album(self, editor: StoreEditor, title: str) -> str:
        """A label stays, unless it would stand in for a title that is taken away."""
        if title or self.catalogued_album:
            self.catalogue_album(editor, title)
        if not title:
            super().name_album(editor, "")
        return self.catalogued_album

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
        if not song.slot:
            return song_file
        record = self.records[song.slot - 1].raw
        return replace(song_file, title=song.title, kind=self.kind, record=record)

    def catalogued_names(self) -> set[bytes]:
        return {record.name.upper() for record in self.records}

    def drop(self, songs: list[Song]) -> None:
        slots = {song.slot for song in songs}
        self.records[:] = [r for slot, r in enumerate(self.records, 1) if slot not in slots]

    def enter_strays(self, extra: int = 0) -> None:
        """They are listed after the catalogue's songs, so this changes no number."""
        self.require_sound()
        strays = self.strays()
        if (wanted := len(self.records) + len(strays) + extra) > self.capacity:
            raise self.full(wanted)
        self.records += map(self.record_for, strays)
        if strays:
            report.note("entered-strays", names=[entry.name for entry in strays])

    def enter_what_fits(self, strays: list[Entry]) -> list[str]:
        room = max(0, self.capacity - len(self.records))
        self.records += map(self.record_for, strays[:room])
        for entry in strays[room:]:
            report.note("no-room-for-stray", name=entry.name)
        return [Message("did.enter", name=entry.name) for entry in strays[:room]]

    def free_name(self, extension: str, taken: set[str]) -> str:
        names = (f"{self.song_stem}{n:03}{extension}" for n in count(1))
        return next(name for name in names if name not in taken)

    def add(
        self, editor: StoreEditor, songs: list[NewSong], *, at: int | None, replace: bool
    ) -> list[int]:
        self.require_target(at, replace)
        first = len(self.songs) + 1 if at is None else at
        self.require_number(first, len(self.songs) + 1)
        if replace:
            self.displace(editor, self.songs[first - 1 : first - 1 + len(songs)])
        self.enter_strays(len(songs))
        self.format(editor)
        editor.require_room([len(data) for song in songs for data in song.files.values()])
        taken = {entry.short for entry in editor.root.live}
        taken |= {directory.short_name(record.name).upper() for record in self.records}
        for place, song in enumerate(songs, first - 1):
            self.records.insert(place, self.put_file(editor, song, taken))
            taken.add(directory.short_name(self.records[place].name))
        self.save(editor)
        return list(range(first, first + len(songs)))

    def move(self, editor: StoreEditor, song: Song, number: int) -> None:
        self.require_sound()
        if max(song.number, number) > len(self.records):
            self.enter_strays()
        self.require_number(number, len(self.records))
        self.records.insert(number - 1, self.records.pop(song.number - 1))
        self.save(editor)

    def drop_missing(self) -> list[str]:
        gone = catalogued_disk.droppable(self.missing())
        self.drop(list(gone))
        return list(gone.values())
