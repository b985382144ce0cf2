"""Note names. Middle C, MIDI note 60, is C4."""

import re

from mdrdisk.basics import text
from mdrdisk.basics.errors import FormatError

NAMES = ("C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B")
_SHIFTS = {"": 0, "#": 1, "♯": 1, "B": -1, "♭": -1}


def name_of(note: int) -> str:
    return f"{NAMES[note % 12]}{note // 12 - 1}"


def number_of(name: str) -> int:
    """'C4', 'f#2', 'Bb3' or a MIDI note number."""
    note = text.whole_number(name)
    if found := re.fullmatch(r"([A-G])([#B♯♭]?)(-1|[0-9])", name.upper()):
        note = NAMES.index(found[1]) + _SHIFTS[found[2]] + 12 * (int(found[3]) + 1)
    if note is None or not 0 <= note <= 127:
        raise FormatError("not-a-note", typed=name)
    return note
