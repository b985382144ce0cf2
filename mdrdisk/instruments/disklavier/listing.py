"""What both kinds of Disklavier disk share: a list of files, in the order that they play."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Generic, Protocol, TypeVar

from mdrdisk.basics import report
from mdrdisk.basics.errors import DamagedError
from mdrdisk.disks import lost_songs
from mdrdisk.disks.instrument import InstrumentDisk, Problem
from mdrdisk.disks.song import Song, entries_of
from mdrdisk.disks.store import Store, StoreEditor
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.disklavier import pianodir, psong


class Named(Protocol):
    @property
    def name(self) -> bytes: ...


R = TypeVar("R", bound=Named)


def has_midi_songs(volume: Store) -> bool:
    names = (entry.short for entry in volume.root.live if not directory.is_litter(entry.name))
    return any(name.endswith((".MID", psong.NAME)) for name in names)


class ListedDisk(InstrumentDisk, Generic[R]):
    """Its catalogue is the first of `own_files`."""

    kind = pianodir.KIND
    name = "Disklavier"
    capacity = pianodir.SONGS
    sizes = ("720k",)
    interface = "ibmpc"
    json_keys = ("slot", "lines", "protected")

    records: list[R]
    is_garbled: bool

    def __init__(self, volume: Store) -> None:
        super().__init__(volume)
        self.files = {e.raw.upper(): e for e in reversed(volume.root.live) if not e.is_folder}
        self.file = self.files.pop(directory.raw_name(self.own_files[0]), None)

    @abstractmethod
    def is_song(self, head: bytes) -> bool: ...

    @abstractmethod
    def described(self, song: Song, record: R | None) -> Song:
        """With its title. A song without a record has a file."""

    @abstractmethod
    def save(self, editor: StoreEditor) -> None: ...

    def strays(self) -> list[Entry]:
        """Songs that no record names, in directory order."""
        named = {directory.NO_NAME, *(record.name.upper() for record in self.records)}
        return [
            entry
            for name, entry in reversed(self.files.items())
            if name not in named and not directory.is_litter(entry.name)
            if self.is_song(self.volume.head(entry))
        ]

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

    def is_catalogued(self, song: Song) -> bool:
        return song.slot is not None

    def with_context(self, song_file: SongFile, song: Song) -> SongFile:
        return replace(song_file, title=song.title, kind=self.kind) if song.slot else song_file

    def require_sound(self) -> None:
        if self.is_garbled:
            remedy = "'mdrdisk check' says whether it can be mended."
            raise DamagedError(f"the catalogue {self.own_files[0]} is damaged", remedy)

    def _drop(self, songs: list[Song]) -> None:
        slots = {song.slot for song in songs}
        self.records[:] = [r for slot, r in enumerate(self.records, 1) if slot not in slots]

    def remove(self, editor: StoreEditor, entries: list[Entry], songs: list[Song]) -> None:
        self._drop(songs)
        if any(song.slot for song in songs) and self.file not in entries:
            self.require_sound()
            self.save(editor)
        still_named = {record.name.upper() for record in self.records}
        for entry in entries:
            if entry.folder or entry.raw.upper() not in still_named:
                editor.remove(entry)
                if not entry.folder:
                    self.files.pop(entry.raw.upper(), None)

    def move(self, editor: StoreEditor, song: Song, number: int) -> None:
        self.require_sound()
        self.require_number(number, len(self.records))
        self.records.insert(number - 1, self.records.pop(song.number - 1))
        self.save(editor)

    def candidates(self, lost: Song) -> list[Entry]:
        """The unlisted files that a song whose file is gone could be."""
        return lost_songs.out_of_reach(self.volume, lost, self.songs, self.is_song)

    def drop_missing(self) -> list[str]:
        gone = []
        for song in (song for song in self.songs if not entries_of(song)):
            if candidates := self.candidates(song):
                report.note(lost_songs.kept(song, candidates))
            else:
                gone.append(song)
        self._drop(gone)
        return [f"dropped '{song.title}', whose file is gone" for song in gone]

    def song_problems(self, *, can_drop: bool, can_enter: bool) -> Iterator[Problem]:
        for song in self.songs:
            if not song.slot:
                yield lost_songs.uncatalogued(song, can_enter=can_enter)
            elif not entries_of(song):
                yield lost_songs.problem(song, self.candidates(song), can_drop=can_drop)
