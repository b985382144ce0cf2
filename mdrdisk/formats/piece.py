"""A song's file on its way through the pipeline or into a view."""

from functools import cached_property
from typing import TYPE_CHECKING, Protocol

from mdrdisk.basics import report
from mdrdisk.formats.file_format import SMF, Format
from mdrdisk.formats.song_file import SongFile
from mdrdisk.midi import channels, smf, summary
from mdrdisk.midi.events import Midi

if TYPE_CHECKING:
    from mdrdisk.formats.handler import Dialect


class Detection(Protocol):
    """What all the instruments together know about files."""

    def identify(self, file: SongFile) -> Format: ...

    def named(self, extension: str) -> Format | None: ...

    def may_have_dialect(self, data: bytes) -> bool: ...

    def dialect_of(self, song: Midi) -> "Dialect | None": ...


class Piece:
    """Each fact is worked out when it is first needed, so the file is read once or not at all."""

    def __init__(self, file: SongFile, detection: Detection) -> None:
        self.file, self.detection = file, detection
        self.told = report.Report()  # of the reading. It matters only if the events are used

    @cached_property
    def format(self) -> Format:
        return self.detection.identify(self.file)

    @cached_property
    def summary(self) -> summary.Summary | None:
        """A MIDI file's facts, which take far less time than its events. Damage is noted."""
        return summary.inspect(smf.unwrap(self.file.data)) if self.format is SMF else None

    @cached_property
    def as_read(self) -> Midi:
        with report.collecting(self.told):
            return self.format.handler.to_midi(self.file)

    @cached_property
    def song(self) -> Midi:
        """The events, with the parts of any later MIDI port on channels of their own."""
        with report.collecting(self.told):
            return channels.on_one_port(self.as_read)

    @cached_property
    def dialect(self) -> "Dialect | None":
        return self.detection.dialect_of(self.as_read)

    @property
    def has_own_voices(self) -> bool:
        """Whether the song would sound wrong on any instrument but the one that it was made for."""
        return self.format.needs_gm or (self.format is SMF and self.dialect is not None)
