"""What an instrument's package does to take a song onto one of its disks."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar, NamedTuple

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import NewSong
from mdrdisk.formats.file_format import Role
from mdrdisk.formats.piece import Piece
from mdrdisk.midi import smf, summary, title_places
from mdrdisk.midi.events import Midi
from mdrdisk.midi.summary import Summary

UNTITLED = "Untitled"  # until a typed title is written, so that no note is about the old one


class Form(NamedTuple):
    """What one file has to become."""

    extension: str = ""  # with none, only the song's events are wanted
    one_track: bool = False
    replaces_voices: bool = False  # with General MIDI's, unless a model's arranger sees to them
    keeps_notes: bool = False  # the song is not rearranged, even for a model
    is_sound: bool = False  # the events are for a synthesizer that stands in for the model
    title: str = ""  # for the file, where the intake sees to the title and to any note on it
    ready: bytes | None = None  # the result, if a quick look has shown that nothing is to be done


class Prepared(NamedTuple):
    """What the pipeline made of one file."""

    piece: Piece
    form: Form
    data: bytes
    events: Midi | None = None  # None if the file was kept

    @property
    def song(self) -> Midi:
        return self.events or self.piece.song


class Intake(ABC):
    """It says what each of a song's files must become, and makes the song from the results."""

    def __init__(self, pieces: Sequence[Piece], request: Request) -> None:
        """The first piece is the song's main file."""
        self.pieces, self.request = pieces, request

    @abstractmethod
    def form(self, piece: Piece) -> Form: ...

    @abstractmethod
    def new_song(self, prepared: Sequence[Prepared]) -> NewSong:
        """Give the files their names, their title and their entry for the catalogue."""


class OneFileIntake(Intake):
    """For an instrument that keeps no settings. Those among the files only lend their voices."""

    instrument: ClassVar[str]  # as messages name it

    def __init__(self, pieces: Sequence[Piece], request: Request) -> None:
        main, *others = pieces
        if main.format.role is Role.SETTINGS:
            kind, instrument = main.file.extension[1:].upper(), self.instrument
            raise FormatError(
                "settings-unusable", file=main.file.label, kind=kind, instrument=instrument
            )
        for other in (piece.file for piece in others):
            format = main.detection.named(other.extension)
            if format and format.role is Role.SETTINGS and not main.file.settings:
                main = Piece(replace(main.file, settings=other.data), main.detection)
            report.note("left-out-unusable", name=other.name, instrument=self.instrument)
        super().__init__([main], request)

    def form(self, piece: Piece) -> Form:
        return midi_form(piece, self.request, keeps_voices=self.request.midi)


class MidiSong(NamedTuple):
    data: bytes
    summary: Summary
    title: str  # its own, which may be none
    converted: bool


def midi_form(
    piece: Piece, request: Request, *, keeps_voices: bool, one_track: bool = False
) -> Form:
    """A MIDI file stays byte for byte as it is, unless it must be merged, arranged or revoiced.

    With `keeps_voices`, a MIDI file is taken to be meant for this instrument.
    """
    found, model, one_track = piece.summary, request.model, one_track or request.smf0
    if found is None:
        return Form(".mid", one_track, replaces_voices=piece.has_own_voices)
    may_be_foreign = not keeps_voices and piece.detection.may_have_dialect(b"".join(found.asides))
    is_foreign = may_be_foreign and piece.has_own_voices
    one_track = one_track and (is_foreign or not _is_one_track(found))
    data = smf.unwrap(piece.file.data)
    keeps_notes = keeps_voices and not (model and model.parts)
    may_not_suit = model and (not keeps_notes or model.needs_one_track(found.format, found.tracks))
    if not (is_foreign or one_track or may_not_suit):
        return Form(".mid", ready=data)
    return Form(".mid", one_track, replaces_voices=is_foreign, keeps_notes=keeps_notes)


def _is_one_track(found: Summary) -> bool:
    return found.format == 0 and found.tracks == 1 and not found.uncounted and len(found.ports) < 2


def checked_midi(prepared: Prepared, request: Request) -> MidiSong:
    """Say what the file has become, and warn of anything in it that an instrument may misread."""
    piece, form, data, events = prepared
    was_midi = piece.summary is not None
    found = piece.summary if piece.summary and data is form.ready else summary.inspect(data)
    if form.replaces_voices and not request.model:
        report.note("converted-to-gm")
    elif not was_midi:
        report.note("converted-to-midi")
    if len(found.ports) > 1:
        report.note("several-ports", count=len(found.ports))
    if found.uncounted:
        report.note("uncounted-tracks", tracks=found.uncounted)
    if found.format == 2:
        raise FormatError("midi-type-2")
    if not was_midi:
        return MidiSong(
            data, found, title_places.title_in(found.captions, text.title_of), converted=True
        )
    is_rewritten = events is not None and data != smf.unwrap(piece.file.data)
    converted = form.replaces_voices or form.one_track or is_rewritten
    return MidiSong(data, found, found.title, converted)
