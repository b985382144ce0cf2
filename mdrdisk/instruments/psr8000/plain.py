"""A disk that belongs to no instrument yet. Its MIDI files are its songs, wherever they lie."""

from collections.abc import Iterator
from dataclasses import replace

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError
from mdrdisk.contracts.disk import InstrumentDisk, Problem
from mdrdisk.contracts.song import Song, entries_of
from mdrdisk.contracts.store import Store, StoreEditor
from mdrdisk.contracts.stored_titles import ascii_title
from mdrdisk.floppy.directory import Entry
from mdrdisk.instruments.plain_midi.disk import MidiDisk
from mdrdisk.instruments.psr8000 import mng
from mdrdisk.instruments.psr8000.disk import Psr8000
from mdrdisk.midi import titles


class Plain(Psr8000):
    """Giving a song a place needs a catalogue, which makes it a PSR-8000 disk.

    A later keyboard's disk, which is known by its icon codes, never gets a catalogue.
    """

    kind = "plain"
    name = "Plain"
    is_plain = can_change_kind = shows_long_names = True

    @classmethod
    def claims(cls, store: Store) -> bool:
        return True

    def kept_kind(self) -> type[InstrumentDisk] | None:
        """Only later keyboards put an icon's code into a name, and they want no catalogue."""
        has_icons = any(titles.from_name(entry.name) != entry.name for entry in self.store.files())
        return MidiDisk if has_icons else None

    def is_catalogued(self, song: Song) -> bool:
        return True

    def problems(self) -> Iterator[Problem]:
        return iter(())

    def _file_in_root(self, song: Song) -> Entry:
        (entry,) = entries_of(song)
        if entry.folder:
            self._require_placed(song)
        return entry

    def rename(self, editor: StoreEditor, song: Song, title: str) -> int:
        """The title goes into the file. A later keyboard shows the file's name, so that follows."""
        title = ascii_title(title, mng.TITLE_LENGTH)
        if not self.kept_kind():
            self.write_title(editor, entries_of(song)[0], title)
            return song.number
        self.write_title(editor, entry := self._file_in_root(song), title)
        shown = titles.from_name(text.split_name(entry.name)[0])
        name = text.file_name(title.lstrip(".") + entry.name[len(shown) :])
        if name.upper() == entry.name.upper():
            return song.number
        if editor.find(name):
            raise MdrError("name-taken", name=name)
        editor.give_long_name(entry, name)
        return next(each.number for each in Plain(editor).songs if each.files == (name,))

    def move(self, editor: StoreEditor, song: Song, number: int) -> None:
        if kind := self.kept_kind():
            entry, disk = self._file_in_root(song), kind(editor)
            same = next(each for each in disk.songs if entry in entries_of(each))
            disk.move(editor, replace(same, number=song.number), number)
        else:
            super().move(editor, song, number)

    def rebuild(self, editor: StoreEditor, compact: bool, *, repairing: bool = False) -> list[str]:
        if self.kept_kind():
            return []
        return super().rebuild(editor, compact, repairing=repairing)
