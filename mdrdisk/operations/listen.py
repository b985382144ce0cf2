"""A song as sound, and as the notes of a piano roll."""

import threading
from dataclasses import dataclass, replace
from itertools import islice

from mdrdisk.basics.errors import MdrError, about
from mdrdisk.basics.workers import Worker
from mdrdisk.formats import conversion, registry
from mdrdisk.formats.song_file import SongFile
from mdrdisk.midi import gm, midifile, score, sound
from mdrdisk.midi.midifile import Midi
from mdrdisk.model import names
from mdrdisk.model.target import Target
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import reading

_MOST_NOTES = 100_000


@dataclass(frozen=True)
class Sound(Result):
    wav: bytes


@dataclass(frozen=True)
class Roll(Result):
    seconds: float
    keys: tuple[tuple[float, float, int, int], ...]  # start, end, key and channel; drums have -1


def why_no_sound() -> MdrError | None:
    return sound.missing()


def as_heard(source: str | SongFile, options: conversion.Options | None = None) -> Midi:
    """With a model in `options`, what that model would play."""
    file = source if isinstance(source, SongFile) else reading.load(source)
    options = options or conversion.Options()
    if options.piano and not options.gm:
        return registry.piano_for(options.piano).recording_to_gm(conversion.arranged(file, options))
    return conversion.arranged(file, replace(options, gm=True), with_set_up=False)


def _on(model: str | None) -> conversion.Options:
    """The song is played as it is stored, so what the model cannot sound is not heard."""
    return conversion.Options(target=Target(names.named(model), as_is=True) if model else None)


@operation
def roll(source: str | SongFile, model: str | None = None) -> Roll:
    song = as_heard(source, _on(model))
    tempo, events = midifile.TempoMap(song), song.events()
    drums = gm.drum_channels(events)
    keys = []
    for note in islice(score.sounded(events), _MOST_NOTES):
        start, end = (round(tempo.seconds(tick), 3) for tick in (note.start, note.end))
        keys.append((start, end, note.key, -1 if note.channel in drums else note.channel))
    return Roll(tempo.seconds(song.length), tuple(keys))


@operation
def listen(
    source: str | SongFile,
    model: str | None = None,
    *,
    seconds: float | None = None,
    normalise: bool = True,
    stop: threading.Event | None = None,
) -> Sound:
    """Render in another process, so that this one stays responsive. `seconds` is a limit."""
    font = sound.soundfont(None)
    with about(source if isinstance(source, str) else source.label), Worker() as worker:
        song = sound.plain(as_heard(source, _on(model)), seconds)
        worker.send(sound.render, song, font, normalise)
        return Sound(worker.answer(stop))
