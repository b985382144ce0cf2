"""What an instrument's package does to take a song onto one of its disks."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar, NamedTuple

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import NewSong
from mdrdisk.formats.file_format import Role
from mdrdisk.formats.piece import Piece
from mdrdisk.midi.events import Midi


class Form(NamedTuple):
    """What one file has to become."""

    extension: str = ""  # with none, only the song's events are wanted
    one_track: bool = False
    replaces_voices: bool = False  # with General MIDI's, unless a model's arranger sees to them
    keeps_notes: bool = False  # the song is not rearranged, even for a model
    is_sound: bool = False  # the events are for a synthesizer that stands in for the model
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
            raise FormatError("settings-unusable", kind=kind, instrument=instrument)
        for other in (piece.file for piece in others):
            format = main.detection.named(other.extension)
            if format and format.role is Role.SETTINGS and not main.file.settings:
                main = Piece(replace(main.file, settings=other.data), main.detection)
            report.note("left-out-unusable", name=other.name, instrument=self.instrument)
        super().__init__([main], request)
