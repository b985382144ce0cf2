"""Making the known tunes as likely as possible among all the lines through their songs.

The model is a conditional random field, and its weights are found by Adam's gradient descent.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdrdisk.midi.arranging import note_signs
from mdrdisk.midi.arranging.inner_tune import REACH, STEP_SIGNS, Weights
from mdrdisk.midi.arranging.note_signs import Texture
from scripts.fit_tune import examples
from scripts.fit_tune.examples import BEAT, Note

Floats, Whole = NDArray[np.float64], NDArray[np.int64]

_SUMS, _RANGES = 24, 10  # the hidden layer's size, and about how many ranges a sign has
_PIECE, _BATCH, _ROUNDS = 80, 120, 24  # a longer piece of a song would overflow a float
_RATE, _DECAY = 0.03, 0.3
_EAGERNESS = 0.9  # added to each note's score, since a gap in the tune is worse than a stray note
_HOPELESS = -4
_SCALE = 100  # the table has whole numbers, so that every computer finds the same tune
_OUTPUT = np.repeat([1.0, -1.0], _SUMS // 2)
_BACK = np.arange(1, REACH + 1)


class _Pieces(NamedTuple):
    """The first two axes are the piece and the note. A step's third is how far back it starts."""

    notes: Whole  # each sign's range, as a row of `_Model.notes`
    steps: Whole  # the same for `_Model.steps`
    may_step: NDArray[np.bool_]
    leads: NDArray[np.bool_]


@dataclass
class _Model:
    notes: Floats
    steps: Floats
    constants: Floats  # for any note, and for a rest


class _Measured:
    def __init__(self, song: list[Note]) -> None:
        texture = Texture(examples.as_columns(song), range(len(song)), BEAT)
        self.notes = {name: np.array(list(own)) for name, own in note_signs.of_notes(texture)}
        self.leads = np.array([note.leads for note in song])
        later = np.arange(len(song))[:, None]
        earlier = (later - _BACK).clip(0)
        chords = np.array([n for n, chord in enumerate(texture.chords) for _ in chord])
        self.may_step = chords[earlier] != chords[later]
        keys, velocities, starts, releases = (
            np.array(list(column), np.int32)
            for column in (texture.keys, texture.velocities, texture.starts, texture.releases)
        )
        self.steps = {
            "leap": keys[later] - keys[earlier],
            "accent": velocities[later] - velocities[earlier],
            "wait": starts[later] - starts[earlier],
            "rest": starts[later] - releases[earlier],
        }


def fit(songs: Sequence[list[Note]]) -> Weights:
    measured = [_Measured(song) for song in songs]
    of_notes = {
        name: _edges([song.notes[name] for song in measured], _RANGES) for name in measured[0].notes
    }
    of_steps = {
        name: _edges([song.steps[name][:, :6] for song in measured], 2 * _RANGES)
        for name in STEP_SIGNS
    }
    chance = np.random.default_rng(0)
    model = _Model(
        notes=chance.normal(0, 0.1, (_firsts(of_notes)[-1], _SUMS)),
        steps=np.zeros(_firsts(of_steps)[-1]),
        constants=np.zeros(2),
    )
    _descend(model, _pieces(measured, of_notes, of_steps), chance)
    note, rest = model.constants
    return Weights(
        edges={name: edges.tolist() for name, edges in (of_notes | of_steps).items()},
        notes=_by_sign(model.notes * _SCALE, of_notes),
        steps=_by_sign(model.steps * _SCALE, of_steps),
        note=round((note + _EAGERNESS) * _SCALE),
        rest=round(rest * _SCALE),
        hopeless=_HOPELESS * _SCALE,
    )


def _edges(values: list[Whole], ranges: int) -> Whole:
    """The ranges are equally common, except for two rare ones at the ends."""
    shares = [0.02, *np.linspace(0, 1, ranges + 1)[1:-1], 0.98]
    sample = np.concatenate([each.ravel()[::7] for each in values])
    edges = np.unique(np.quantile(sample, shares, method="lower"))
    return edges[edges < sample.max()]


def _firsts(edges: dict[str, Whole]) -> Whole:
    """Each sign's first row in the model, and then the number of rows."""
    return np.cumsum([0, *(len(own) + 1 for own in edges.values())])


def _by_sign(rows: Floats, edges: dict[str, Whole]) -> dict[str, list]:
    parts = np.split(np.rint(rows).astype(int), _firsts(edges)[1:-1])
    return {name: part.tolist() for name, part in zip(edges, parts, strict=True)}


def _rows(signs: dict[str, Whole], edges: dict[str, Whole]) -> Whole:
    firsts = zip(edges, _firsts(edges), strict=False)
    rows = [first + np.searchsorted(edges[name], signs[name]) for name, first in firsts]
    return np.stack(rows, axis=-1).astype(np.int16)


def _pieces(
    songs: list[_Measured], of_notes: dict[str, Whole], of_steps: dict[str, Whole]
) -> _Pieces:
    pieces = []
    for song in songs:
        whole = _rows(song.notes, of_notes), _rows(song.steps, of_steps), song.may_step, song.leads
        for start in range(0, len(song.leads) - _PIECE, _PIECE):
            pieces.append([column[start : start + _PIECE] for column in whole])
    notes, steps, may_step, leads = map(np.stack, zip(*pieces, strict=True))
    return _Pieces(notes, steps, may_step & (np.arange(_PIECE)[:, None] >= _BACK), leads)


def _descend(model: _Model, pieces: _Pieces, chance: np.random.Generator) -> None:
    count = len(pieces.leads) // _BATCH * _BATCH
    rounds = (chance.permutation(len(pieces.leads))[:count] for _ in range(_ROUNDS))
    batches = np.concatenate(list(rounds)).reshape(-1, _BATCH)
    means, squares = ({name: 0 * own for name, own in vars(model).items()} for _ in range(2))
    for step, batch in enumerate(batches, 1):
        rate = _RATE * min(1, step / 20) * (1 - step / len(batches))
        slopes = _slopes(model, _Pieces(*(column[batch] for column in pieces)))
        for name, slope in vars(slopes).items():
            means[name] = 0.9 * means[name] + 0.1 * slope
            squares[name] = 0.99 * squares[name] + 0.01 * slope**2
            spread = np.sqrt(squares[name] / (1 - 0.99**step)) + 1e-6
            vars(model)[name] -= rate * means[name] / spread


def _slopes(model: _Model, pieces: _Pieces) -> _Model:
    """A weight's slope is how much more the model expects to use it than the true tunes do."""
    chosen = np.zeros((_BATCH * _PIECE, len(model.notes)))
    np.put_along_axis(chosen, pieces.notes.reshape(len(chosen), -1).astype(int), 1, axis=1)
    sums = np.maximum(chosen @ model.notes, 0)
    note, rest = model.constants
    notes, steps = _expected(
        (sums @ _OUTPUT + note).reshape(_BATCH, _PIECE),
        np.where(pieces.may_step, model.steps[pieces.steps].sum(axis=3), -np.inf),
        rest,
    )
    places = np.arange(_PIECE)
    latest = np.maximum.accumulate(np.where(pieces.leads, places, -_PIECE), axis=1)
    since = places - np.pad(latest[:, :-1], ((0, 0), (1, 0)), constant_values=-_PIECE)
    notes = (notes - pieces.leads).ravel()
    steps = steps - ((since[..., None] == _BACK) & pieces.leads[..., None])
    each_sign = np.repeat(steps.ravel(), len(STEP_SIGNS))
    return _Model(
        notes=chosen.T @ ((sums > 0) * notes[:, None] * _OUTPUT) + _DECAY * model.notes,
        steps=np.bincount(pieces.steps.ravel(), each_sign, len(model.steps)) + _DECAY * model.steps,
        constants=np.array([notes.sum(), notes.sum() - steps.sum()]),
    )


def _expected(notes: Floats, steps: Floats, rest: float) -> tuple[Floats, Floats]:
    """From scores to the chance that each note, and each step, is in the tune.

    This is the forward-backward method. Both of its arrays begin with REACH unused rows.
    """
    notes, steps, rest = (
        np.exp(notes.T.clip(-30, 6)),
        np.exp(steps.transpose(1, 2, 0)),
        np.exp(rest),
    )
    leading_to, resting = np.zeros((REACH + _PIECE, _BATCH)), np.ones(_BATCH)
    for n in range(_PIECE):
        resting = resting + leading_to[n - 1] * (n > REACH)
        stepping = (leading_to[n : n + REACH][::-1] * steps[n]).sum(axis=0)
        leading_to[REACH + n] = notes[n] * (stepping + resting * rest)
    total = 1 + leading_to.sum(axis=0)
    going_on, starting = np.ones((REACH + _PIECE, _BATCH)), np.zeros((_PIECE + REACH + 1, _BATCH))
    after_a_rest = np.zeros(_BATCH)
    for n in reversed(range(_PIECE)):
        after_a_rest += starting[n + REACH + 1] * rest
        going_on[REACH + n] += after_a_rest
        starting[n] = going_on[REACH + n] * notes[n]
        going_on[n : n + REACH] += (steps[n] * starting[n])[::-1]
    earlier = REACH + np.arange(_PIECE)[:, None] - _BACK
    of_steps = leading_to[earlier] * steps * (starting[:_PIECE] / total)[:, None]
    return (leading_to * going_on / total)[REACH:].T, of_steps.transpose(2, 0, 1)
