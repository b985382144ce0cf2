"""What an instrument's package does for `convert`, `set`, `diff`, `play` and `recover`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol

from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.gaps import Bridged
from mdrdisk.formats.song_file import SongFile
from mdrdisk.midi import bridging, coding, smf, summary
from mdrdisk.midi.editable import Editable, of_midi
from mdrdisk.midi.events import Midi

if TYPE_CHECKING:
    from mdrdisk.formats.field_copying import GroupCopy
    from mdrdisk.formats.fields import FieldMap


class Handler:
    """A format overrides what it supports."""

    no_notes = "catalogue-has-no-notes"  # the code of its error, if it has none

    def to_midi(self, file: SongFile) -> Midi:
        raise FormatError(self.no_notes)

    def to_gm(self, song: Midi, file: SongFile) -> Midi | None:
        """What `to_midi` gave, for an ordinary synthesizer; None to go by the song's dialect."""
        return None

    def from_midi(self, song: Midi, title: str, extension: str) -> bytes:
        raise FormatError("cannot-become", extension=extension)

    def with_usual_waits(self, song: Midi) -> Midi:
        """Give an arranged song the silence that this format's own songs start and end with."""
        return song

    def tell_silent_parts(self, song: Midi) -> None:
        """For a song that `from_midi` is given with no model named."""

    def recode(self, file: SongFile, extension: str) -> bytes:
        """Into another container of the same format, losing nothing."""
        return file.data

    def comparable(self, file: SongFile, extension: str) -> bytes:
        """Its bytes, without a container that makes no difference."""
        return self.recode(file, extension)

    def bridged(self, data: bytes, unreadable: Sequence[range]) -> Bridged | None:
        """Return a sound file with the events before, between and after the unreadable spans.

        The spans are sorted and do not touch. `data` may be cut off, or run past the file's end.
        The result is None if no event is found beyond those that ordinary reading gives.
        """
        return None

    def can_retitle(self, file: SongFile) -> bool:
        return False

    def retitled(self, data: bytes, title: str) -> bytes:
        raise FormatError("title-not-changeable")

    def is_protected(self, file: SongFile) -> bool:
        return False

    def editable(self, file: SongFile) -> Editable:
        """Lend the events of an undamaged song, to be changed without converting it."""
        raise FormatError("not-editable")

    def insert(self, host: SongFile, data: bytes) -> bytes:
        """`host` with `data`, a file of this format, as its numbered part."""
        raise FormatError("has-no-parts")

    def count_parts(self, file: SongFile) -> int:
        """How many parts the file stands for, if it names none of them."""
        return 1

    def has_fields(self, file: SongFile) -> bool:
        return False

    def record(self, file: SongFile) -> "FieldMap":
        raise FormatError("has-no-fields")

    def sheet(self, file: SongFile, title: str, language: str) -> bytes:
        """Return its settings as a page of HTML, for printing."""
        raise FormatError("has-no-sheet")

    def with_copy(self, file: SongFile, source: SongFile, copy: "GroupCopy") -> bytes:
        """Return the file with one of the source's groups of fields in place of one of its own."""
        raise FormatError("has-no-fields")

    def tell_of_copies(
        self, result: SongFile, source: SongFile, copies: "Sequence[GroupCopy]"
    ) -> None:
        """Say what the copies rely on, if that is something else in their new file."""


class MidiHandler(Handler):
    """Plain MIDI files belong to no instrument."""

    def to_midi(self, file: SongFile) -> Midi:
        return coding.read(self.recode(file, ".mid"))

    def from_midi(self, song: Midi, title: str, extension: str) -> bytes:
        return coding.write(song)

    def recode(self, file: SongFile, extension: str) -> bytes:
        data = smf.unwrap(file.data)
        summary.inspect(data)
        return data

    def bridged(self, data: bytes, unreadable: Sequence[range]) -> Bridged | None:
        return bridging.bridged(data, unreadable)

    def editable(self, file: SongFile) -> Editable:
        return of_midi(file.data)


class Dialect(Protocol):
    """An instrument's own use of a MIDI file's channels and markers."""

    part_names: dict[int, str]  # for the channels that have no GM voices
    unpitched: set[int]

    def recognises(self, song: Midi) -> bool: ...

    def to_gm(self, song: Midi, file: SongFile) -> Midi: ...

    def on_cable(self, message: bytes) -> bytes:
        """What is sent for a meta event or an escape, if anything."""
