"""Finding the tune inside a part that also plays its own accompaniment, as a pianist does.

Each note gets a score from its signs, and each step from one note to another gets one too. The tune
is the line with the best sum. The weights in `inner_tune.json` were fitted to POP909.
"""

import json
from array import array
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from mdrdisk.midi.arranging import note_signs
from mdrdisk.midi.arranging.note_signs import Texture
from mdrdisk.midi.arranging.notes import Line, Notes, line_of

TABLE = Path(__file__).with_suffix(".json")
REACH = 14  # notes. A longer step than this is a rest, after which the tune begins afresh
STEP_SIGNS = ("leap", "accent", "wait", "rest")
_LEAST_TOUCH = 2
_NONE = -1
_BITS = 16  # for each of a note's sums, when they are packed into one number


class Weights(NamedTuple):
    """A sign's `edges` part its values into ranges, and each range has its own weights."""

    edges: dict[str, list[int]]  # the highest value of each range but the last
    notes: dict[str, list[list[int]]]  # what the range adds to each of a few sums
    steps: dict[str, list[int]]
    note: int  # for any note
    rest: int
    hopeless: int  # a note that scores less is not considered


@cache
def shipped() -> Weights:
    return Weights(**json.loads(TABLE.read_text(encoding="utf-8"))["weights"])


def find(notes: Notes, line: Line, beat: int, weights: Weights | None = None) -> Line:
    """Return the notes of `line` that are its tune, of which no two start together.

    It is empty if all the keys of a chord are struck alike. A written score's tune is its top line.
    """
    texture, weights = Texture(notes, line, beat), weights or shipped()
    if texture.touch < _LEAST_TOUCH:
        return []
    return line_of(line[place] for place in _best_path(texture, weights))


class _ByValue(dict[int, int]):
    """A sign's weight for each value. A value's range is looked up only once."""

    def __init__(self, edges: Sequence[int], weights: Sequence[int]) -> None:
        self._edges, self._weights = edges, weights

    def __missing__(self, value: int) -> int:
        weight = self[value] = self._weights[bisect_left(self._edges, value)]
        return weight


@cache
def _packed(row: tuple[int, ...]) -> int:
    return sum(weight << _BITS * place for place, weight in enumerate(row))


def scores(texture: Texture, weights: Weights) -> Iterator[int]:
    """Score each note, by a neural network with one hidden layer.

    Of a note's sums, only those above zero count: the first half for it, and the rest against it.
    They lie side by side in one long number, so that one addition does them all. Each starts from
    its top bit, which therefore stays set unless the sum is below zero.
    """
    columns = []
    for name, values in note_signs.of_notes(texture):
        rows = [_packed(tuple(row)) for row in weights.notes[name]]
        columns.append(map(_ByValue(weights.edges[name], rows).__getitem__, values))
    half = len(weights.notes[name][0]) // 2
    ones, top_bit, casting_out = _packed((1, 1) * half), _BITS - 1, (1 << _BITS) - 1
    zeros, first_half, below_top = ones << top_bit, (1 << half * _BITS) - 1, (1 << top_bit) - 1
    for added in map(sum, zip(*columns, strict=True)):
        sums = zeros + added
        sums &= (sums >> top_bit & ones) * below_top
        # As in casting out nines, the remainder is the sum of the digits.
        good, bad = (sums & first_half) % casting_out, (sums >> half * _BITS) % casting_out
        yield weights.note + good - bad


def _best_path(texture: Texture, weights: Weights) -> list[int]:
    """Viterbi's method, which keeps the best line that ends with each note."""
    leap, accent, wait, rest = (_ByValue(weights.edges[n], weights.steps[n]) for n in STEP_SIGNS)
    keys, velocities, starts = texture.keys, texture.velocities, texture.starts
    own, came_from = array("i", scores(texture, weights)), array("i", [_NONE]) * len(keys)
    resting = (0, _NONE)  # the best of the lines that have come to a rest: its score and last note
    recent: list[tuple[int, int, int, int, int, int]] = []  # with that note's columns
    for chord in texture.chords:
        reached = []
        for note in chord:
            if own[note] <= weights.hopeless:
                continue
            while recent and note - recent[0][1] > REACH:
                resting = max(resting, recent.pop(0)[:2])
            key, velocity, start = keys[note], velocities[note], starts[note]
            best, came_from[note] = resting[0] + weights.rest, resting[1]
            for score, earlier, its_key, its_velocity, its_start, its_release in recent:
                score += leap[key - its_key] + accent[velocity - its_velocity]
                score += wait[start - its_start] + rest[start - its_release]
                if score > best:
                    best, came_from[note] = score, earlier
            reached.append((best + own[note], note, key, velocity, start, texture.releases[note]))
        recent += reached[-REACH:]
    found, (_, note) = [], max([resting, *(line[:2] for line in recent)])
    while note != _NONE:
        found.append(note)
        note = came_from[note]
    return found[::-1]
