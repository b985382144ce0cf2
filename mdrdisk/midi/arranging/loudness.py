"""How hard the keys are struck."""

from array import array
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from mdrdisk.midi.arranging.notes import Notes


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
