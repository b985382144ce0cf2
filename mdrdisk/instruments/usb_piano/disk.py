"""An album: a folder of numbered MIDI files, with no catalogue.

A song keeps its number when another goes, so no file is renamed for another's sake.
"""

import os
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace as replaced
from functools import cached_property
from pathlib import Path

from mdrdisk.basics import text
from mdrdisk.basics.errors import FormatError, MdrError
from mdrdisk.changes import index_files
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.song import NewSong, Song, entries_of
from mdrdisk.contracts.store import FOLDER, Store, StoreEditor
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.usb_piano import file_names
from mdrdisk.midi import smf, summary, title_places

_USUAL_WIDTH = 2


class AlbumFolder(InstrumentDisk):
    kind = "usbpiano"
    name = "USB Disklavier"
    capacity = 999
    sizes = (FOLDER,)
    effort = 20
    keeps_numbers = shows_long_names = is_named_by_album = True
    interface = ""
    marks = r".*\.MID$"

    @classmethod
    def claims(cls, store: Store) -> bool:
        """Many people number their files in this way, so the names must also be the songs' titles.

        On a stick, an album may have gained recordings; and on one that was packed for these
        pianos, any folder is an album. Elsewhere it must have no other song.
        """
        if not store.is_shared:
            return False
        stick, entries = Path(store.path).parent, _midi_files(store)
        is_on_a_stick = index_files.is_stick(stick)
        if is_on_a_stick and index_files.last_kind(stick) == cls.kind:
            return bool(entries) or not store.root.live
        if not any(file_names.parts_of(entry.name) for entry in entries):
            return False
        enough = any if is_on_a_stick else all
        return enough(_spells_its_title(store, entry) for entry in entries)

    @classmethod
    def is_given_away(cls, folder: Callable[[], Store]) -> bool:
        return cls.claims(folder())

    @property
    def album(self) -> str:
        return unicodedata.normalize("NFC", os.path.basename(self.store.path))

    def name_album(self, editor: StoreEditor, title: str) -> str:
        raise FormatError("album-is-folders-name")

    @cached_property
    def _numbered(self) -> dict[int, Entry]:
        """Of two files with one number, the second is listed with those that have none."""
        found: dict[int, Entry] = {}
        for entry in _midi_files(self.store):
            if parts := file_names.parts_of(entry.name):
                found.setdefault(int(parts[0]), entry)
        return dict(sorted(found.items()))

    def search(self, wants: Callable[[str], bool]) -> list[Song]:
        numbered = set(self._numbered.values())
        others = (entry for entry in _midi_files(self.store) if entry not in numbered)
        songs = []
        for number, entry in (
            *self._numbered.items(),
            *enumerate(others, max(self._numbered, default=0) + 1),
        ):
            title, slot = _title_of(self.store, entry), number if entry in numbered else None
            if wants(f"{title}/{entry.name}"):
                songs.append(
                    Song(number, title, (entry.name,), entry.size, slot, _entries=(entry,))
                )
        return songs

    def is_counted(self, song: Song) -> bool:
        return song.slot is not None

    def with_context(self, song_file: SongFile, song: Song) -> SongFile:
        return replaced(song_file, title=song.title, kind=self.kind)

    def format(self, editor: StoreEditor) -> None:
        if editor.size_name != FOLDER:
            raise FormatError("needs-folder", instrument=self.name)

    def _width_for(self, editor: StoreEditor, highest: int) -> int:
        """All numbers get as many digits, or 100 would sort before 11."""
        names = {n: file_names.parts_of(e.name) or ("", "") for n, e in self._numbered.items()}
        width = max(_USUAL_WIDTH, len(str(highest)), *(len(each[0]) for each in names.values()))
        for number, (digits, words) in names.items():
            entry = self._numbered[number]
            if (
                len(digits) < width
                and entry in editor.root.live
                and _spells_its_title(editor, entry)
            ):
                self._numbered[number] = _named(
                    editor, entry, file_names.name_for(number, width, words)
                )
        return width

    def add(
        self, editor: StoreEditor, songs: list[NewSong], *, at: int | None, replace: bool
    ) -> list[int]:
        self.format(editor)
        self.require_target(at, replace)
        first = max(self._numbered, default=0) + 1 if at is None else at
        numbers = list(range(first, first + len(songs)))
        if at is None and numbers[-1] > self.capacity:
            raise self.full(numbers[-1])
        for number in (numbers[0], numbers[-1]):
            self.require_number(number, self.capacity)
        taken = [song for song in self.songs if song.number in numbers and (song.slot or replace)]
        if taken and not replace:
            raise MdrError("number-taken", number=taken[0].number)
        self.displace(editor, taken)
        editor.require_room([len(data) for song in songs for data in song.files.values()])
        width = self._width_for(editor, numbers[-1])
        for number, song in zip(numbers, songs, strict=True):
            name = directory.fit_name("NEW.MID", {entry.short for entry in editor.root.live})
            entry = editor.create(name, song.files[file_names.EXTENSION])
            _named(
                editor, entry, file_names.name_for(number, width, file_names.spelled(song.title))
            )
        return numbers

    def remove(self, editor: StoreEditor, entries: list[Entry], songs: list[Song]) -> None:
        for entry in entries:
            editor.remove(entry)

    def move(self, editor: StoreEditor, song: Song, number: int) -> None:
        """The two songs swap."""
        self.require_number(number, self.capacity)
        if number in self._numbered and not song.slot:
            raise MdrError("number-taken", number=number)
        width = self._width_for(editor, number)
        moves = {number: self._numbered[song.slot] if song.slot else entries_of(song)[0]}
        if number in self._numbered:
            moves[song.number] = self._numbered[number]
        for place, entry in moves.items():
            editor.give_long_name(entry, file_names.name_for(place, width, _words_in(entry)))

    def rename(self, editor: StoreEditor, song: Song, title: str) -> int:
        (entry,), words = entries_of(song), file_names.spelled(title)
        if not words:
            raise FormatError("title-empty")
        self.write_title(editor, entry, inner_title(title))
        if song.slot:
            digits, _ = file_names.parts_of(entry.name) or ("", "")
            name = f"{digits} - {words}{file_names.EXTENSION}"
        else:
            name = text.file_name(words + file_names.EXTENSION)
        _named(editor, entry, name)
        return next(each.number for each in type(self)(editor).songs if each.files == (name,))


def inner_title(title: str) -> str:
    """Inside a MIDI file, only ASCII is safe. The file's name has the title as it is."""
    return text.to_ascii(title)[: file_names.TITLE_LENGTH].strip() or "?"


def _named(editor: StoreEditor, entry: Entry, name: str) -> Entry:
    others = (each for each in editor.root.live if each.offset != entry.offset)
    if any(each.name.casefold() == name.casefold() for each in others):
        raise MdrError("name-taken", name=name)
    editor.give_long_name(entry, name)
    return next(each for each in editor.root.live if each.offset == entry.offset)


def _midi_files(store: Store) -> list[Entry]:
    return [
        e
        for e in store.root.live
        if e.name.lower().endswith(file_names.EXTENSION) and not e.is_folder
    ]


def _own_titles(store: Store, entry: Entry) -> list[str]:
    """Even 'Track 1' counts here, since a file may have been named after it."""
    with suppress(FormatError):
        captions = summary.of_stored(store.salvage(entry).data).captions
        names = title_places.of_kind(captions, smf.TRACK_NAME)[:1]
        found = (title_places.title_in(captions), *(text.title_of(name.data) for name in names))
        return list(map(str, filter(None, found)))
    return []


def _words_in(entry: Entry) -> str:
    parts = file_names.parts_of(entry.name)
    return unicodedata.normalize("NFC", parts[1] if parts else text.split_name(entry.name)[0])


def _spells_its_title(store: Store, entry: Entry) -> bool:
    own = _own_titles(store, entry) if file_names.parts_of(entry.name) else []
    return any(file_names.agree(_words_in(entry), title) for title in own)


def _title_of(store: Store, entry: Entry) -> str:
    """It is in the file's name, but only the file itself can hold such signs as ? and /."""
    words = _words_in(entry)
    own = _own_titles(store, entry) if "_" in words else []
    return next((title for title in own if file_names.spelled(title) == words), words)
