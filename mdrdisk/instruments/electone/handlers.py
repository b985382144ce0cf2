"""What `convert`, `set`, `diff`, `play` and `recover` do with an Electone's files."""

from collections.abc import Sequence

from mdrdisk.basics import report
from mdrdisk.basics.gaps import Bridged
from mdrdisk.contracts.stored_titles import ascii_title
from mdrdisk.formats.field_copying import GroupCopy
from mdrdisk.formats.fields import FieldMap
from mdrdisk.formats.handler import Handler
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electone import (
    b00,
    b00_copying,
    b00_fields,
    bridging,
    editable,
    evt,
    evt_midi,
    evt_text,
    markers,
)
from mdrdisk.midi.editable import Editable
from mdrdisk.midi.events import Midi


def load(file: SongFile) -> evt.Evt:
    """From an EVT file or its listing, with a warning if it is damaged."""
    data = evt_text.read(file.data).to_bytes() if evt.is_listing(file.data) else file.data
    song = evt.parse(data)
    if song.damage:
        report.note("plays-up-to-damage", damage=song.damage)
    return song


class EvtHandler(Handler):
    def to_midi(self, file: SongFile) -> Midi:
        return evt_midi.to_midi(load(file))

    def from_midi(self, song: Midi, title: str, extension: str) -> bytes:
        fitted = ascii_title(title, evt.TITLE_LENGTH) if evt.fit_title(title) else ""
        data = evt_midi.to_evt(song, fitted)
        return evt_text.write(evt.parse(data)) if extension == ".txt" else data

    def tell_silent_parts(self, song: Midi) -> None:
        if not markers.is_electone(song):
            report.note("only-with-xg")

    def recode(self, file: SongFile, extension: str) -> bytes:
        song = load(file)
        return evt_text.write(song) if extension == ".txt" else song.to_bytes()

    def bridged(self, data: bytes, unreadable: Sequence[range]) -> Bridged | None:
        return bridging.bridged(data, unreadable)

    def editable(self, file: SongFile) -> Editable:
        song, rewritten = editable.of(load(file))
        if evt.is_listing(file.data):
            return Editable(song, lambda changed: evt_text.write(evt.parse(rewritten(changed))))
        return Editable(song, rewritten)

    def can_retitle(self, file: SongFile) -> bool:
        return not evt.is_listing(file.data)

    def retitled(self, data: bytes, title: str) -> bytes:
        return evt.parse(data).titled(ascii_title(title, evt.TITLE_LENGTH)).to_bytes()


class B00Handler(Handler):
    no_notes = "b00-has-no-notes"

    def recode(self, file: SongFile, extension: str) -> bytes:
        b00.parse(file.data).note_faults()
        return file.data

    def has_fields(self, file: SongFile) -> bool:
        return b00.model_of(file.data) is not None

    def record(self, file: SongFile) -> FieldMap:
        return b00_fields.record(b00.parse(file.data))

    def sheet(self, file: SongFile, title: str, language: str) -> bytes:
        from mdrdisk.instruments.electone import b00_sheet  # which adding a song has no use for

        return b00_sheet.sheet(file.data, title, language)

    def with_copy(self, file: SongFile, source: SongFile, copy: GroupCopy) -> bytes:
        return b00_copying.copied(b00.parse(file.data), b00.parse(source.data), copy)

    def tell_of_copies(
        self, result: SongFile, source: SongFile, copies: Sequence[GroupCopy]
    ) -> None:
        b00_copying.tell_differences(b00.parse(result.data), b00.parse(source.data), copies)


class R00Handler(Handler):
    """The layout of the HS and HX series' settings is not known, so they are only carried."""

    no_notes = "r00-has-no-notes"
