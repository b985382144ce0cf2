"""How hard the keys are struck."""

from collections.abc import Sequence

from mdrdisk.midi.arranging.notes import Notes


def apply_gains(notes: Notes, line: Sequence[int]) -> None:
    """For parts that lose their own volumes, so that their balance stays."""
    velocities, gains = notes.velocities, notes.gains
    levels = (velocities[note] * gains[note] / 127 for note in line)
    loudest = max(1.0, max(levels, default=1))
    for note in line:
        velocities[note] = max(1, round(velocities[note] * gains[note] / loudest))
