"""Moving notes by octaves into an instrument's range."""

from collections.abc import Iterable

from mdrdisk.midi.arranging.notes import Notes


def fold(key: int, compass: range) -> int:
    while key < compass.start:
        key += 12
    while key >= compass.stop:
        key -= 12
    return key


def each_note(notes: Notes, line: Iterable[int], compass: range) -> int:
    """Returns how many moved."""
    keys = notes.keys
    outside = [note for note in line if keys[note] not in compass]
    for note in outside:
        keys[note] = fold(keys[note], compass)
    return len(outside)
