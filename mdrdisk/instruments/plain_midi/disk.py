"""Disks with MIDI files and no catalogue.

Nobody knows whether an instrument sorts them by name or by place, so the two are made to agree.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace as replaced
from functools import cached_property

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import DamagedError, FormatError, MdrError
from mdrdisk.basics.messages import Message
from mdrdisk.disks.instrument import InstrumentDisk, Problem, Wishes, ascii_title
from mdrdisk.disks.song import NewSong, Song, describe, entries_of
from mdrdisk.disks.store import Store, StoreEditor
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.geometry import OEM
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.plain_midi import file_names
from mdrdisk.instruments.plain_midi.file_names import EXTENSION, TITLE_LENGTH
from mdrdisk.midi import signatures, smf, titles
from mdrdisk.midi.summary import Summary, of_stored

_MARKER = "DISK.MNG"  # a PSR-740 writes one on every disk, and no catalogue


class MidiDisk(InstrumentDisk):
    kind = "midi"
    name = "MIDI"
    capacity = 99
    sizes = ("720k", "1440k")  # nearly every instrument reads the smaller one
    shows_long_names = can_change_kind = True
    oem = b"MIDIDISK"
    interface = ""
    marks = file_names.NUMBERED
    own_files = (_MARKER,)
    json_keys = ("slot", "smf", "standard", "channels")

    @classmethod
    def claims(cls, volume: Store) -> bool:
        """Any other disk of MIDI files may be a PSR-8000's that has yet to get its catalogues."""
        is_numbered = any(map(file_names.number_in, volume.root.live))
        return volume.boot[OEM] == cls.oem or is_numbered or bool(volume.find(_MARKER))

    @classmethod
    def inherits(cls, volume: Store) -> bool:
        """Only later keyboards put an icon's code into a name."""
        return any(titles.from_name(entry.name) != entry.name for entry in volume.files())

    @classmethod
    def prepare(cls, files: Sequence[SongFile], wishes: Wishes) -> NewSong:
        from mdrdisk.instruments.plain_midi import intake  # a listing needs no converter

        return intake.prepare(files, wishes)

    @cached_property
    def _files(self) -> list[Entry]:
        return [
            entry
            for entry in self.volume.files()
            if entry.short.endswith(EXTENSION) and not directory.is_litter(entry.path)
            if file_names.number_in(entry) or signatures.is_song(self.volume.head(entry))
        ]

    @cached_property
    def _in_root(self) -> list[Entry]:
        """They come first, and only they have a place that can be changed."""
        entries = [entry for entry in self._files if not entry.folder]
        if self.volume.is_shared:  # as they will be when the folder is next read
            entries.sort(key=lambda entry: text.natural(entry.name))
        return file_names.in_order(entries)

    def _summary(self, entry: Entry) -> Summary | None:
        with suppress(FormatError):
            return of_stored(self.volume.salvage(entry).data)
        return None

    def search(self, wants: Callable[[str], bool]) -> list[Song]:
        songs = []
        for number, entry in enumerate([*self._in_root, *(e for e in self._files if e.folder)], 1):
            found = self._summary(entry)
            title = (found and found.title) or file_names.title_in(entry.name)
            if wants(f"{title}/{entry.path}"):
                song = Song(number, title, (entry.path,), entry.size, _entries=(entry,))
                if found:
                    song = replaced(
                        song, smf=found.format, standard=found.standard, channels=found.channels
                    )
                songs.append(song)
        return songs

    def columns(self, song: Song) -> dict[str, str]:
        shown = titles.from_name(text.split_name(entries_of(song)[0].name)[0])
        return {"Shown as": shown[:24], "Type": "" if song.smf is None else f"SMF{song.smf}"}

    def with_context(self, song_file: SongFile, song: Song) -> SongFile:
        found = self._summary(entries_of(song)[0])
        return song_file if found and found.title else replaced(song_file, title=song.title)

    def add(
        self, editor: StoreEditor, songs: list[NewSong], *, at: int | None, replace: bool
    ) -> list[int]:
        self.require_target(at, replace)
        order = list(self._in_root)
        first = len(order) + 1 if at is None else at
        self.require_number(first, len(order) + 1)
        numbers = range(first, first + len(songs))
        going = [s for s in self.songs[: len(order)] if s.number in numbers] if replace else []
        if (wanted := len(order) - len(going) + len(songs)) > self.capacity:
            raise self.full(wanted)
        for song in going:
            editor.remove(entries_of(song)[0])
        editor.require_room([len(song.files[EXTENSION]) for song in songs])
        before = self._renumbered(editor, order[: first - 1], 1)
        after = self._renumbered(editor, order[first - 1 + len(going) :], numbers.stop)
        new = [
            editor.create(file_names.name_for(number, song.record.decode()), song.files[EXTENSION])
            for number, song in zip(numbers, songs, strict=True)
        ]
        self._settle(editor, [*before, *new, *after])
        if None in map(file_names.number_in, (*before, *after)):
            report.note("songs-not-numbered")
        return list(numbers)

    def _renumbered(self, editor: StoreEditor, entries: list[Entry], first: int) -> list[Entry]:
        """A file that has no number in its name keeps that name."""
        return [
            entry if file_names.number_in(entry) is None else self._named(editor, entry, number)
            for number, entry in enumerate(entries, first)
        ]

    def _named(self, editor: StoreEditor, entry: Entry, number: int, title: str = "") -> Entry:
        if number > self.capacity:
            raise self.full(number)
        letters = file_names.letters_of(title) if title else entry.short[2 : -len(EXTENSION)]
        name = file_names.name_for(number, letters)
        if name == entry.name.upper():
            return entry
        editor.rename(entry, directory.raw_name(name))
        return entry._replace(name=name, short=name)

    def _settle(self, editor: StoreEditor, order: list[Entry]) -> None:
        names = Counter(entry.short for entry in editor.root.live)
        if taken := next((entry for entry in order if names[entry.short] > 1), None):
            raise MdrError("name-taken", name=taken.name)
        editor.reorder([entry.offset for entry in order])

    def _numbered(self, editor: StoreEditor, song: Song, number: int) -> Entry:
        """A title that only the old name held is put into the file."""
        (entry,) = entries_of(song)
        if file_names.number_in(entry) is not None:
            return self._named(editor, entry, number)
        found = self._summary(entry)
        if not (found and found.title) and song.title != file_names.letters_of(song.title):
            self._retitle(editor, entry, ascii_title(song.title, TITLE_LENGTH))
        return self._named(editor, entry, number, song.title)

    def _retitle(self, editor: StoreEditor, entry: Entry, title: str) -> None:
        from mdrdisk.midi import retitling  # a listing reads no events

        data, damage = editor.salvage(entry)
        if damage:
            raise DamagedError("damaged-and-left", name=entry.name, damage=damage)
        editor.overwrite(entry, retitling.retitled(smf.unwrap(data), title))

    def remove(self, editor: StoreEditor, entries: list[Entry], songs: list[Song]) -> None:
        staying = [entry for entry in self._in_root if entry not in entries]
        for entry in entries:
            editor.remove(entry)
        if len(staying) < len(self._in_root) and len(staying) <= self.capacity:
            self._settle(editor, self._renumbered(editor, staying, 1))

    def move(self, editor: StoreEditor, song: Song, number: int) -> None:
        (entry,) = entries_of(song)
        if entry.folder:
            raise FormatError("song-in-subfolder", song=describe(song), path=entry.path)
        self.require_number(number, len(self._in_root))
        if number != song.number:
            others = [other for other in self._in_root if other != entry]
            before = self._renumbered(editor, others[: number - 1], 1)
            after = self._renumbered(editor, others[number - 1 :], number + 1)
            self._settle(editor, [*before, self._numbered(editor, song, number), *after])

    def rename(self, editor: StoreEditor, song: Song, title: str) -> int:
        (entry,), order = entries_of(song), self._in_root
        title = ascii_title(title, TITLE_LENGTH)
        self._retitle(editor, entry, title)
        if not entry.folder:
            before = self._renumbered(editor, order[: song.number - 1], 1)
            after = self._renumbered(editor, order[song.number :], song.number + 1)
            self._settle(editor, [*before, self._named(editor, entry, song.number, title), *after])
        return song.number

    def rebuild(self, editor: StoreEditor, compact: bool, *, repairing: bool = False) -> list[str]:
        """A repair leaves alone the names that the owner gave."""
        old, was_in_order = self._in_root, self._is_in_order()
        if repairing:
            new = self._renumbered(editor, old, 1)
        else:
            new = [self._numbered(editor, song, song.number) for song in self.songs[: len(old)]]
        self._settle(editor, new)
        pairs = ((a.name, b.name) for a, b in zip(old, new, strict=True) if a.name != b.name)
        done: list[str] = [Message("did.rename", path=a, name=b) for a, b in pairs]
        return done if was_in_order else [*done, Message("did.sort-directory")]

    def _is_in_order(self) -> bool:
        """The computer decides the order of a folder's directory."""
        return self.volume.is_shared or self._in_root == sorted(self._in_root)

    def problems(self) -> Iterator[Problem]:
        if not self._is_in_order():
            yield Problem.of(Message("song-order"), len(self._in_root) <= self.capacity)
