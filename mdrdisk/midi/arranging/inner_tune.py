"""Finding the tune inside a part that also plays its own accompaniment, as a pianist does.

Each note gets a score from its signs, and each step from one note to another gets one too. The tune
is the line with the best sum. The weights in `inner_tune.json` were fitted to POP909.
"""

import json
from array import array
from bisect import bisect_left
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from operator import getitem
from pathlib import Path
from typing import NamedTuple

from mdrdisk.midi.arranging import note_signs
from mdrdisk.midi.arranging.note_signs import Texture
from mdrdisk.midi.arranging.notes import Line, Notes, line_of

TABLE = Path(__file__).with_suffix(".json")
REACH = 14  # notes. A longer step than this is a rest, after which the tune begins afresh
_LEAST_TOUCH = 2
_NONE = -1


class Weights(NamedTuple):
    """A sign's `edges` part its values into ranges, and each range has its own weights."""

    edges: dict[str, list[float]]
    notes: dict[str, list[list[int]]]  # what the range adds to each of a few sums
    output: list[int]  # what each sum counts, where it is above zero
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


def _ranges(edges: Sequence[float], values: Iterable[float]) -> bytes:
    return bytes(map(partial(bisect_left, edges), values))


def _scores(texture: Texture, weights: Weights) -> Iterator[int]:
    """A neural network with one hidden layer, whose input is the range that each sign lies in."""
    signs = note_signs.of_notes(texture)
    ranges = {name: _ranges(weights.edges[name], values) for name, values in signs}
    tables = [weights.notes[name] for name in ranges]
    for own in zip(*ranges.values(), strict=True):
        sums = map(sum, zip(*map(getitem, tables, own)))  # noqa: B905, as it is a third quicker
        yield weights.note + sum([n * by for n, by in zip(sums, weights.output) if n > 0])  # noqa: B905


def _best_path(texture: Texture, weights: Weights) -> list[int]:
    """Viterbi's method. A line is known by its score and its last note."""
    edges = [weights.edges[name] for name in note_signs.STEP_SIGNS]
    tables = [weights.steps[name] for name in note_signs.STEP_SIGNS]
    scores, came_from = (
        array("i", _scores(texture, weights)),
        array("i", [_NONE]) * len(texture.keys),
    )
    resting = (0, _NONE)  # the best of the lines that have come to a rest
    recent: deque[tuple[int, int]] = deque()
    for chord in texture.chords:
        reached = []
        for note in (note for note in chord if scores[note] > weights.hopeless):
            while recent and note - recent[0][1] > REACH:
                resting = max(resting, recent.popleft())
            best, came_from[note] = resting[0] + weights.rest, resting[1]
            for score, earlier in recent:
                ranges = map(bisect_left, edges, note_signs.of_step(texture, earlier, note))
                if (score := score + sum(map(getitem, tables, ranges))) > best:
                    best, came_from[note] = score, earlier
            reached.append((best + scores[note], note))
        recent += reached[-REACH:]
    found, (_, note) = [], max([resting, *recent])
    while note != _NONE:
        found.append(note)
        note = came_from[note]
    return found[::-1]
