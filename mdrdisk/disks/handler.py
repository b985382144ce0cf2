"""What each format can do for `convert`, `set`, `diff`, `check` and `recover`."""

from typing import TYPE_CHECKING

from mdrdisk.condition import Condition
from mdrdisk.disks.listed import Listed
from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import FormatError

if TYPE_CHECKING:
    from mdrdisk.disks.fields import Record
    from mdrdisk.midi.midifile import Midi


class Handler:
    """A format overrides what it supports. Handlers import their converters only when used."""

    signature = ""
    has_parts = False  # FILE:12 can name something in it
    no_notes = ("it holds no notes", "")

    def to_midi(self, song_file: SongFile) -> "Midi":
        raise FormatError(*self.no_notes)

    def from_midi(self, song: "Midi", title: str, extension: str) -> bytes:
        raise FormatError(f"a song cannot become a {extension} file")

    def recode(self, song_file: SongFile, extension: str) -> bytes:
        """Into another container of the same format, losing nothing."""
        return song_file.data

    def insert(self, host: SongFile, data: bytes) -> bytes:
        """`host` with `data`, a file of this format, as its numbered part."""
        raise FormatError("it has no numbered parts")

    def count_parts(self, song_file: SongFile) -> int:
        """How many things the song_file stands for, if it names none of them."""
        return 1

    def has_fields(self, song_file: SongFile) -> bool:
        return False

    def record(self, song_file: SongFile) -> "Record":
        raise FormatError("it has no table of fields", "B00 files and Electribe patterns do.")

    def condition(self, data: bytes, *, timed: bool = False) -> Condition:
        return Condition()

    def listed(self, data: bytes) -> list[Listed]:
        """The songs, if it is a catalogue."""
        return []
