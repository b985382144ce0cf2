"""How hard the keys are struck."""

from array import array
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate, groupby
from statistics import fmean

from mdrdisk.midi.arranging.notes import Line, Notes

# Of the tune's velocity, what its accompaniment may have: on average, and in any one note.
_USUAL_SHARE, _LARGEST_SHARE = 0.8, 0.9
_LEAST_KEPT = 0.85  # of the accompaniment's own velocity, if the tune has room to rise


def usual_gain(notes: Notes, line: Sequence[int]) -> float:
    """The one that three quarters of the notes do not pass."""
    gains, counts = zip(*sorted(Counter(map(notes.gain, line)).items()), strict=True)
    usual: float = gains[bisect_right(list(accumulate(counts)), 3 * len(line) // 4)]
    return usual


def apply_gains(notes: Notes, line: Sequence[int], usual: float = 1) -> None:
    """For parts that lose their own volumes, so that their balance stays.

    A note whose gain is the `usual` one keeps its velocity.
    """
    velocities = notes.velocities
    levels = array("d", (velocities[note] * notes.gain(note) for note in line))
    loudest = max(usual, max(levels, default=127) / 127)
    for note, level in zip(line, levels, strict=True):
        velocities[note] = max(1, round(level / loudest))


def bring_out(notes: Notes, tune: Line, line: Line, bar: int, allowed: range) -> None:
    """Make the tune louder than the rest of `line`, where it is not so already.

    The whole tune rises halfway if it has the room, and the rest gives way bar by bar. Where the
    tune is nearly muted, it rises further, lest the rest fade too. A bar without it stays as it is.
    """
    if not 0 < len(tune) < len(line):
        return
    is_tune = notes.marks(tune)
    rest = _mean(notes, (note for note in line if not is_tune[note]))
    wanted = rest / _USUAL_SHARE / _mean(notes, tune)
    _raise(notes, tune, wanted**0.5, allowed)
    for _, of_one_bar in groupby(line, lambda note: notes.starts[note] // bar):
        together = list(of_one_bar)
        own, others = ([n for n in together if is_tune[n] == is_it] for is_it in (True, False))
        if own and others:
            least = _LEAST_KEPT * _mean(notes, others) / _USUAL_SHARE
            _raise(notes, own, least / _mean(notes, own), allowed)
            _keep_under(notes, others, _mean(notes, own))


def _mean(notes: Notes, line: Iterable[int]) -> float:
    return fmean([notes.velocities[note] for note in line])


def _raise(notes: Notes, tune: Line, factor: float, allowed: range) -> None:
    """By that factor, or as far as there is room."""
    velocities = notes.velocities
    factor = max(1, min(factor, allowed[-1] / max(velocities[note] for note in tune)))
    softest = round(allowed.start / _USUAL_SHARE)  # since the rest cannot go under the floor
    for note in tune:
        velocities[note] = max(softest, round(velocities[note] * factor))


def _keep_under(notes: Notes, line: Line, level: float) -> None:
    velocities, scale = notes.velocities, min(1, _USUAL_SHARE * level / _mean(notes, line))
    for note in line:
        velocities[note] = max(1, round(min(scale * velocities[note], _LARGEST_SHARE * level)))


def fit(notes: Notes, line: Sequence[int], allowed: range) -> bool:
    """By scaling, since subtracting would silence the soft notes. Returns whether any changed."""
    velocities = notes.velocities
    used = set(map(velocities.__getitem__, line))
    if all(velocity in allowed for velocity in used):
        return False
    low, high, top = min(used), max(used), allowed[-1]
    scaled = {velocity: max(allowed.start, velocity) for velocity in used}
    if high > top:
        bottom = max(allowed.start, low * top / high)
        slope = (top - bottom) / (high - low) if high > low else 0
        scaled = {velocity: round(bottom + (velocity - low) * slope) for velocity in used}
    for note in line:
        velocities[note] = scaled[velocities[note]]
    return True
