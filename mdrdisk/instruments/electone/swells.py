"""A song's swells on the expression pedal, which is one pedal for the whole organ."""

import math
from collections.abc import Iterator
from heapq import merge
from statistics import fmean

from mdrdisk.instruments.electone import evt
from mdrdisk.midi import gm
from mdrdisk.midi.arranging.ensemble import Ensemble
from mdrdisk.midi.events import Event, TempoMap, Track

_FULL = 127
_LEAST_SWELL, _LEAST_MOVE = 10, 2  # of the pedal
_RINGING = 3  # seconds in which the last note dies away


def on_the_pedal(ensemble: Ensemble) -> Track:
    """Return the pedal's moves, or none if the pitched parts keep their levels.

    Once all is quiet the pedal opens fully, lest a fade leave the organ silent for the next song.
    """
    moves, latest = Track(), -_FULL
    for tick, position in _positions(ensemble):
        if abs(position - latest) >= _LEAST_MOVE:
            moves.append((tick if moves else 0, gm.control(evt.CONTROL, gm.EXPRESSION, position)))
            latest = position
    positions = [message[2] for message in moves.messages]
    if max(positions, default=0) - min(positions, default=0) < _LEAST_SWELL:
        return Track()
    if latest != _FULL:
        tempo, length = TempoMap(ensemble.song), ensemble.song.length
        quiet = math.ceil(tempo.tick(tempo.seconds(max(ensemble.notes.ends)) + _RINGING))
        moves.append((max(length, quiet), gm.control(evt.CONTROL, gm.EXPRESSION, _FULL)))
    return moves


def _positions(ensemble: Ensemble) -> Iterator[tuple[int, int]]:
    """The mean of the playing parts' levels, each as a share of its own loudest.

    A part counts until it has rested for a bar, so the pedal does not jump between its notes.
    """
    levels = list(_levels(ensemble))
    loudest = [1] * 16
    for _, channel, level, _ in levels:
        loudest[channel] = max(loudest[channel], level)
    playing: dict[int, tuple[float, int]] = {}
    for number, (tick, channel, level, until) in enumerate(levels, 1):
        playing[channel] = level / loudest[channel], until + ensemble.bar
        if number == len(levels) or levels[number][0] > tick:
            yield (
                tick,
                round(_FULL * fmean([share for share, end in playing.values() if end >= tick])),
            )


def _levels(ensemble: Ensemble) -> Iterator[tuple[int, int, int, int]]:
    """Each time that a sounding part is struck or set: its tick, channel, level and last end."""
    notes, changes = ensemble.notes, list(filter(_sets_a_level, ensemble.controls))
    firsts = [notes.starts[part.line[0]] for part in ensemble.pitched.values()]
    if not firsts or not changes or changes[-1][0] <= min(firsts):
        return
    volumes, expressions, ends = [100] * 16, [_FULL] * 16, [0] * 16
    strikes = ((notes.starts[note], note) for note in ensemble.notes_of(ensemble.pitched.values()))
    timed: Iterator[tuple[int, bytes | int]] = merge(changes, strikes, key=lambda each: each[0])
    for tick, what in timed:
        if isinstance(what, int):
            channel = notes.channels[what]
            ends[channel] = max(ends[channel], notes.ends[what])
        else:
            channel = what[0] & 15
            if what[1] == gm.VOLUME:
                volumes[channel] = what[2]
            else:
                expressions[channel] = what[2] if what[1] == gm.EXPRESSION else _FULL
        if ends[channel] > tick:
            yield tick, channel, volumes[channel] * expressions[channel], ends[channel]


def _sets_a_level(event: Event) -> bool:
    message = event[1]
    return message[0] >> 4 == 0xB and message[1] in (gm.VOLUME, gm.EXPRESSION, gm.RESET)
