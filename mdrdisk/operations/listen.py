"""A song as sound, and as the notes of a piano roll."""

import threading
from dataclasses import dataclass, replace
from itertools import islice

from mdrdisk.basics.errors import MdrError, about
from mdrdisk.basics.workers import Worker
from mdrdisk.formats import conversion, registry
from mdrdisk.midi import gm, midifile, score, sound
from mdrdisk.midi.midifile import Midi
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


def as_heard(source: str, options: conversion.Options | None = None) -> Midi:
    """With a model in `options`, what that model would play."""
    file, options = reading.load(source), options or conversion.Options()
    if options.piano and not options.gm:
        return registry.piano_for(options.piano).recording_to_gm(conversion.arranged(file, options))
    return conversion.arranged(file, replace(options, gm=True), with_set_up=False)


@operation
def roll(source: str) -> Roll:
    song = as_heard(source)
    tempo, events = midifile.TempoMap(song), song.events()
    drums = gm.drum_channels(events)
    keys = []
    for note in islice(score.sounded(events), _MOST_NOTES):
        start, end = (round(tempo.seconds(tick), 3) for tick in (note.start, note.end))
        keys.append((start, end, note.key, -1 if note.channel in drums else note.channel))
    return Roll(tempo.seconds(song.length), tuple(keys))


@operation
def listen(
    source: str,
    *,
    seconds: float | None = None,
    normalise: bool = True,
    stop: threading.Event | None = None,
) -> Sound:
    """Render in another process, so that this one stays responsive. `seconds` is a limit."""
    font = sound.soundfont(None)
    with about(source), Worker() as worker:
        worker.send(sound.render, sound.plain(as_heard(source), seconds), font, normalise)
        return Sound(worker.answer(stop))
