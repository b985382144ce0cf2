"""A song as sound: for a listener, as the notes of a piano roll, or as a WAV file."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import Unpack

from mdrdisk.basics.errors import MdrError, about
from mdrdisk.computer import files, saving
from mdrdisk.contracts.request import Request
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import model_names
from mdrdisk.midi import gm, score
from mdrdisk.midi.adjusting.adjustments import Adjustments
from mdrdisk.midi.events import Midi, TempoMap
from mdrdisk.midi.sound import renderer, wav
from mdrdisk.midi.sound.stream import Stream
from mdrdisk.midi.sound.timeline import Timeline
from mdrdisk.operations.result import Result, operation
from mdrdisk.pipeline import adjustment_options, preparing
from mdrdisk.pipeline.adjustment_options import AdjustmentOptions
from mdrdisk.sources import reading

_MOST_NOTES = 100_000


@dataclass(frozen=True)
class Listening(Result):
    """A song that is ready to be heard from anywhere. It has to be closed."""

    _song: Midi
    _sound: Stream | MdrError  # or why there is none
    pace: float = 1  # how many times as fast as the stored song it goes

    @property
    def skipped(self) -> float:
        """The seconds of silence that were trimmed from its start."""
        return sum(note.values["before"] for note in self.coded_notes if note.code == "trimmed")

    @property
    def seconds(self) -> float:
        return TempoMap(self._song).seconds(self._song.length)

    def keys(self) -> Iterator[tuple[float, float, int, int]]:
        """Each note's start, end, key and channel. Drums have channel -1."""
        tempo, drums = TempoMap(self._song), gm.drum_channels_of(self._song)
        seconds = cache(lambda tick: round(tempo.seconds(tick), 3))  # most notes share their ticks
        for start, end, channel, key, _ in islice(score.sounded(self._song.events()), _MOST_NOTES):
            yield seconds(start), seconds(end), key, -1 if channel in drums else channel

    def window(self, seconds: float, until: float, turn: int) -> bytes:
        """As `Stream.window`. It is not normalised, since the loudest moment may be to come."""
        if isinstance(self._sound, MdrError):
            raise self._sound
        return self._sound.window(seconds, until, turn)

    def close(self) -> None:
        if isinstance(self._sound, Stream):
            self._sound.close()


def as_stored(source: str | SongFile, model: str | None, wanted: Adjustments | None = None) -> Midi:
    """The song is played as it is stored, so what the model cannot sound is not heard."""
    file = source if isinstance(source, SongFile) else reading.load(source)
    named = model_names.named(model) if model else None
    request = Request(model=named, as_is=True, adjustments=wanted or Adjustments())
    return preparing.for_sound(file, request)


@operation
def listen(
    source: str | SongFile, model: str | None = None, **given: Unpack[AdjustmentOptions]
) -> Listening:
    wanted = adjustment_options.read(given)
    song = as_stored(source, model, wanted)
    try:
        with about(source if isinstance(source, str) else source.label):
            font = renderer.soundfont(None)
            return Listening(song, Stream(Timeline(song), font), wanted.tempo)
    except MdrError as error:
        return Listening(song, error, wanted.tempo)


@contextmanager
def recorder(
    soundfont: str | None, request: Request
) -> Iterator[Callable[[SongFile], saving.Content]]:
    font = renderer.soundfont(soundfont)

    def record(song: SongFile) -> saving.Content:
        timeline, start = Timeline(preparing.for_sound(song, request)), spool.seek(0, os.SEEK_END)
        size = wav.append(spool, timeline, font, lambda *_: None)
        return files.Window(spool, start, size).pieces

    with wav.spool() as spool:
        yield record
