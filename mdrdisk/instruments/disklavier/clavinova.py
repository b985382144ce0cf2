"""Clavinova disks: E-SEQ songs, numbered by MUSIC.DIR. They are only read."""

from collections.abc import Callable, Iterator
from dataclasses import replace as replaced

from mdrdisk.basics import text
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts import catalogued_disk
from mdrdisk.contracts.disk import InstrumentDisk, Problem
from mdrdisk.contracts.song import NewSong, Song, entries_of
from mdrdisk.contracts.store import Store, StoreEditor
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.disklavier import eseq, music_dir
from mdrdisk.instruments.disklavier.listing import has_midi_songs
from mdrdisk.instruments.disklavier.music_dir import NAME


def only_read() -> FormatError:
    return FormatError("clavinova-read-only")


def _song_files(store: Store) -> list[Entry]:
    named = (e for e in store.root.live if e.short.endswith(".MDA") and not e.is_folder)
    return [e for e in named if eseq.variant_of(store.head(e)) and not directory.is_litter(e.name)]


class Clavinova(InstrumentDisk):
    kind = music_dir.KIND
    name = "Clavinova"
    capacity = music_dir.SONGS
    sizes = ("720k", "1440k")
    interface = "ibmpc"
    marks = r"MUSIC\.DIR$"
    own_files = (NAME,)

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._file = store.find(NAME)
        self._catalogue = music_dir.MusicDir(store.salvage(self._file).data if self._file else b"")

    @classmethod
    def claims(cls, store: Store) -> bool:
        """Other programs use the catalogue's name too, and a disk may have lost its catalogue."""
        file = store.find(NAME) if super().claims(store) else None
        if file and music_dir.matches(store.head(file), ""):
            return True
        return bool(_song_files(store)) and not has_midi_songs(store)

    def search(self, wants: Callable[[str], bool]) -> list[Song]:
        listed = self._catalogue.names
        songs = [self._song(number, name, slot=number) for number, name in listed.items()]
        owned = {entry for song in songs for entry in entries_of(song)}
        strays = (entry for entry in _song_files(self.store) if entry not in owned)
        after = max(listed, default=0) + 1
        songs += (self._song(n, entry.name, slot=None) for n, entry in enumerate(strays, after))
        return [song for song in songs if wants(f"{song.title}/{song.files[0]}")]

    def _song(self, number: int, name: str, slot: int | None) -> Song:
        entry, title = self.store.find(name), text.split_name(name)[0]
        if entry is None or entry.is_folder:
            return Song(number, title, (name,), 0, slot)
        return Song(number, title, (entry.name,), entry.size, slot, _entries=(entry,))

    def is_catalogued(self, song: Song) -> bool:
        return song.slot is not None

    def with_context(self, song_file: SongFile, song: Song) -> SongFile:
        return replaced(song_file, title=song.title, kind=self.kind)

    def add(
        self, editor: StoreEditor, songs: list[NewSong], *, at: int | None, replace: bool
    ) -> list[int]:
        raise only_read()

    def remove(self, editor: StoreEditor, entries: list[Entry], songs: list[Song]) -> None:
        """Only what the catalogue does not name can go."""
        if any(song.slot for song in songs):
            raise only_read()
        for entry in entries:
            editor.remove(entry)

    def move(self, editor: StoreEditor, song: Song, number: int) -> None:
        raise only_read()

    def rename(self, editor: StoreEditor, song: Song, title: str) -> int:
        raise only_read()

    def rewrite(self, editor: StoreEditor, entry: Entry, data: bytes) -> None:
        raise only_read()

    def rebuild(self, editor: StoreEditor, compact: bool, *, repairing: bool = False) -> list[str]:
        raise only_read()

    def problems(self) -> Iterator[Problem]:
        if not self._file:
            yield Problem.of(Message("catalogue-absent", name=NAME), False)
        elif self._catalogue.is_garbled:
            yield Problem.of(Message("catalogue-garbled", name=NAME), False)
        for song in self.songs:
            if not entries_of(song):
                yield catalogued_disk.missing_problem(song, (), can_drop=False)
            elif self._file and not song.slot:
                yield catalogued_disk.stray_problem(song, can_enter=False)
