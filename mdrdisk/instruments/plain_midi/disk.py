"""Disks with MIDI files and no catalogue.

Nobody knows whether an instrument sorts them by name or by place, so the two are made to agree.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace as replaced
from functools import cached_property

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, MdrError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.disk import InstrumentDisk, Problem
from mdrdisk.contracts.song import NewSong, Song, describe, entries_of
from mdrdisk.contracts.store import Store, StoreEditor
from mdrdisk.contracts.stored_titles import ascii_title
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.geometry import OEM
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.plain_midi import file_names
from mdrdisk.instruments.plain_midi.file_names import EXTENSION, TITLE_LENGTH, Numbering
from mdrdisk.midi import smf, title_places, titles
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
    disk_file = _MARKER
    json_keys = ("slot", "smf", "standard", "channels")

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._summaries: dict[Entry, Summary | None] = {}

    @classmethod
    def claims(cls, store: Store) -> bool:
        """Any other disk of MIDI files may be a PSR-8000's that has yet to get its catalogues."""
        numbers = set(map(file_names.number_in, store.root.live)) - {None}
        if store.boot[OEM] == cls.oem or store.find(_MARKER) or 1 in numbers:
            return True
        return bool(numbers and cls(store)._numbering.numbered)

    @classmethod
    def is_given_away(cls, folder: Callable[[], Store]) -> bool:
        """One numbered name among other songs may be chance, unless it is just as we make them."""
        store = folder()
        if {1, 2} <= set(map(file_names.number_in, store.root.live)):
            return True
        numbering = cls(store)._numbering
        numbered = numbering.numbered
        if len(numbered) == 1 and len(numbering.order) > 1:
            return any(map(numbering.spells_its_title, numbered))
        return bool(numbered)

    def _is_song(self, entry: Entry) -> bool:
        if (
            entry.is_folder
            or not entry.short.endswith(EXTENSION)
            or directory.is_litter(entry.path)
        ):
            return False
        return bool(file_names.number_in(entry)) or smf.is_song(self.store.head(entry))

    @cached_property
    def _numbering(self) -> Numbering:
        entries = list(filter(self._is_song, self.store.root.live))
        if self.store.is_shared:  # as they will be when the folder is next read
            entries.sort(key=lambda entry: text.natural(entry.name))
        return Numbering(entries, self._titles_read)

    @property
    def _in_root(self) -> list[Entry]:
        """They come first, and only they have a place that can be changed."""
        return self._numbering.order

    def _summary(self, entry: Entry) -> Summary | None:
        if entry not in self._summaries:
            self._summaries[entry] = None
            with suppress(FormatError):
                self._summaries[entry] = of_stored(self.store.salvage(entry).data)
        return self._summaries[entry]

    def _own_title(self, entry: Entry) -> str:
        found = self._summary(entry)
        return found.title if found else ""

    def _chosen_title(self, entry: Entry) -> str:
        """Even 'Track 1' or 'Copyright Blues' is a title if the file was named after it."""
        found = self._summary(entry)
        if (own := self._own_title(entry)) or not found or file_names.number_in(entry) is None:
            return own
        name = title_places.title_in(found.captions, text.title_of)
        is_named_so = name and file_names.letters_of(name) == file_names.letters_in(entry)
        return name if is_named_so and name.isascii() else ""

    def _titles_read(self, entry: Entry) -> list[str]:
        captions = found.captions if (found := self._summary(entry)) else []
        return [title_places.title_in(captions), title_places.by_earlier_rules(captions)]

    def search(self, wants: Callable[[str], bool]) -> list[Song]:
        songs = []
        deeper = (entry for entry in self.store.files() if entry.folder and self._is_song(entry))
        for number, entry in enumerate([*self._in_root, *deeper], 1):
            found, is_numbered = self._summary(entry), entry in self._numbering.numbered
            title = self._chosen_title(entry) or file_names.title_in(
                entry.name, is_numbered=is_numbered or bool(entry.folder)
            )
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
        is_titled = self._own_title(entries_of(song)[0])
        return song_file if is_titled else replaced(song_file, title=song.title)

    def add(
        self, editor: StoreEditor, songs: list[NewSong], *, at: int | None, replace: bool
    ) -> list[int]:
        self.require_target(at, replace)
        old = self._in_root
        first = len(old) + 1 if at is None else at
        self.require_number(first, len(old) + 1)
        going = old[first - 1 : first - 1 + len(songs)] if replace else []
        if (wanted := len(old) - len(going) + len(songs)) > self.capacity:
            raise self.full(wanted)
        new = range(len(songs))
        order = self._numbering.laid_out([*old[: first - 1], *new, *old[first - 1 + len(going) :]])
        numbers = [order.index(index) + 1 for index in new]
        if at is not None:
            self._require_places(numbers, range(at, at + len(songs)))
        for entry in going:
            editor.remove(entry)
        editor.require_room([len(song.files[EXTENSION]) for song in songs])
        places = self._renumbered(editor, order)
        for number, song in zip(numbers, songs, strict=True):
            name = file_names.name_for(number, song.record.decode())
            places[number] = editor.create(name, song.files[EXTENSION])
        self._settle(editor, places)
        if set(old) - set(going) - self._numbering.numbered:
            report.note("songs-not-numbered")
        return numbers

    def _require_places(self, numbers: Sequence[int], wanted: Sequence[int]) -> None:
        if taken := [place for place in wanted if place not in numbers]:
            raise MdrError("place-held-by-name", number=taken[0])

    def _renumbered(self, editor: StoreEditor, order: Sequence[object]) -> dict[int, Entry]:
        """The files among `order`, by their places. Only a song's own number is ever changed."""
        return {
            number: self._named(editor, each, number) if each in self._numbering.numbered else each
            for number, each in enumerate(order, 1)
            if isinstance(each, Entry)
        }

    def _named(self, editor: StoreEditor, entry: Entry, number: int, title: str = "") -> Entry:
        if number > self.capacity:
            raise self.full(number)
        letters = file_names.letters_of(title) if title else file_names.letters_in(entry)
        name = file_names.name_for(number, letters)
        if name == entry.name.upper():
            return entry
        editor.rename(entry, directory.raw_name(name))
        return entry._replace(name=name, short=name)

    def _settle(self, editor: StoreEditor, places: dict[int, Entry]) -> None:
        order = [places[number] for number in sorted(places)]
        names = Counter(entry.short for entry in editor.root.live)
        if taken := next((entry for entry in order if names[entry.short] > 1), None):
            raise MdrError("name-taken", name=taken.name)
        editor.reorder([entry.offset for entry in order])

    def _numbered(self, editor: StoreEditor, song: Song, number: int) -> Entry:
        """A title that only the old name held is put into the file."""
        (entry,) = entries_of(song)
        if entry in self._numbering.numbered:
            return self._named(editor, entry, number)
        letters = file_names.letters_of(song.title).removeprefix("_")
        if not self._own_title(entry) and song.title != letters:
            self.write_title(editor, entry, ascii_title(song.title, TITLE_LENGTH))
        return self._named(editor, entry, number, song.title)

    def remove(self, editor: StoreEditor, entries: list[Entry], songs: list[Song]) -> None:
        staying = [entry for entry in self._in_root if entry not in entries]
        for entry in entries:
            editor.remove(entry)
        if len(staying) < len(self._in_root) and len(staying) <= self.capacity:
            self._settle(editor, self._renumbered(editor, self._numbering.laid_out(staying)))

    def move(self, editor: StoreEditor, song: Song, number: int) -> None:
        (entry,) = entries_of(song)
        if entry.folder:
            raise FormatError("song-in-subfolder", song=describe(song), path=entry.path)
        self.require_number(number, len(self._in_root))
        if number != song.number:
            others = [other for other in self._in_root if other != entry]
            others.insert(number - 1, entry)
            order = self._numbering.laid_out(others, freed=entry)
            self._require_places([order.index(entry) + 1], [number])
            places = self._renumbered(editor, [None if each == entry else each for each in order])
            self._settle(editor, places | {number: self._numbered(editor, song, number)})

    def rename(self, editor: StoreEditor, song: Song, title: str) -> int:
        (entry,), order = entries_of(song), self._numbering.order
        title = ascii_title(title, TITLE_LENGTH)
        self.write_title(editor, entry, title)
        if not entry.folder:
            renamed = self._named(editor, entry, self._numbering.digits_for(entry), title)
            self._settle(editor, dict(enumerate(order, 1)) | {song.number: renamed})
        return song.number

    def rebuild(self, editor: StoreEditor, compact: bool, *, repairing: bool = False) -> list[str]:
        """A repair leaves the names alone, and only sorts the directory."""
        old, was_in_order = self._in_root, self._is_in_order()
        new = old
        if not repairing:
            new = [self._numbered(editor, song, song.number) for song in self.songs[: len(old)]]
        self._settle(editor, dict(enumerate(new, 1)))
        pairs = ((a.name, b.name) for a, b in zip(old, new, strict=True) if a.name != b.name)
        done: list[str] = [Message("did.rename", path=a, name=b) for a, b in pairs]
        return done if was_in_order else [*done, Message("did.sort-directory")]

    def _is_in_order(self) -> bool:
        """The computer decides the order of a folder's directory."""
        return self.store.is_shared or self._in_root == sorted(self._in_root)

    def problems(self) -> Iterator[Problem]:
        if not self._is_in_order():
            yield Problem.of(Message("song-order"), len(self._in_root) <= self.capacity)
