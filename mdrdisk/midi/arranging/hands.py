"""Finding a song's piano, and which of its notes each hand plays."""

from itertools import groupby
from typing import NamedTuple

from mdrdisk.midi import gm, player_piano
from mdrdisk.midi.arranging.ensemble import Ensemble
from mdrdisk.midi.arranging.notes import Line, Notes, line_of
from mdrdisk.midi.arranging.parts import Part
from mdrdisk.midi.player_piano import Hands

MIDDLE_C = 60
_ACOUSTIC = range(4)  # among the programs
_APART = 5  # semitones between two parts that are a left and a right hand


class FoundPiano(NamedTuple):
    reasons: dict[int, str]  # by each of its channels, the code of why it is one
    hands: Hands | None  # if it has one channel for each


def find(ensemble: Ensemble) -> FoundPiano:
    """The surest sign decides, so an electric piano counts only where there is no other."""
    parts, named = list(ensemble.pitched.values()), player_piano.named_hands(ensemble.controls)
    if named and (playing := named.channels & set(ensemble.pitched)):
        reasons = dict.fromkeys(sorted(playing), "why.part-event")
        return FoundPiano(reasons, named if len(playing) == 2 else None)
    signs = {
        "why.piano-voice": [part for part in parts if part.program in _ACOUSTIC],
        "why.keyboard-voice": [part for part in parts if part.program in gm.PIANOS],
        "why.name": [part for part in parts if "piano" in part.labels],
    }
    why = next((why for why, found in signs.items() if found), "why.name")
    return FoundPiano({part.channel: why for part in signs[why]}, _hands(signs[why]))


def _hands(parts: list[Part]) -> Hands | None:
    if len(parts) != 2:
        return None
    low, high = sorted(parts, key=lambda part: part.height)
    for left, right in ((low, high), (high, low)):
        if "left" in left.labels or "right" in right.labels:
            return Hands(left.channel, right.channel)
    return Hands(low.channel, high.channel) if high.height - low.height >= _APART else None


def left_hand(notes: Notes, line: Line, beat: int) -> Line:
    """Of a part for both hands. The point at which they part follows the music."""
    left = line_of()
    low, high = MIDDLE_C - 12.0, MIDDLE_C + 12.0
    for _, together in groupby(line, lambda note: notes.starts[note] * 4 // beat):
        middle = (low + high) / 2
        for note in together:
            if (key := notes.keys[note]) < middle:
                left.append(note)
                low += (key - low) / 4
            else:
                high += (key - high) / 4
    return left
