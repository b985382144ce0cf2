"""Several parts on one keyboard, which has each key only once."""

from collections.abc import Iterable

from mdrdisk.midi.arranging.notes import Line, Notes


def share_keys(notes: Notes, line: Iterable[int]) -> Line:
    """The notes that remain when doubled ones are merged.

    A key is struck again for each new note, and let go only when the last one ends.
    """
    starts, ends, keys, velocities = notes.starts, notes.ends, notes.keys, notes.velocities
    latest, kept = [-1] * 128, []
    for note in line:
        start, earlier = starts[note], latest[keys[note]]
        if ends[note] <= start:
            ends[note] = start + 1
        if earlier >= 0 and ends[earlier] > start:
            if starts[earlier] == start:
                ends[earlier] = max(ends[earlier], ends[note])
                if velocities[note] > velocities[earlier]:
                    velocities[earlier] = velocities[note]
                    notes.programs[earlier] = notes.programs[note]
                continue
            ends[note], ends[earlier] = max(ends[note], ends[earlier]), start
        latest[keys[note]] = note
        kept.append(note)
    return kept
