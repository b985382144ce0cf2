"""Finding the bass line."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean

from mdrdisk.midi.arranging import following
from mdrdisk.midi.arranging.following import FoundLine
from mdrdisk.midi.arranging.notes import Line
from mdrdisk.midi.arranging.parts import Ensemble, Part

_BASSES, _TUBA, _CONTRABASS, _TIMPANI = range(32, 40), 58, 43, 47
_HIGHEST = 62  # for a part that nothing marks as a bass
_NEARLY_AS_GOOD = 1.5


def _reason(part: Part) -> str:
    if part.height < _HIGHEST and part.program in (*_BASSES, _TUBA, _CONTRABASS):
        return "why.bass-voice"
    return "why.name" if "bass" in part.labels else "why.lowest"


def find(ensemble: Ensemble, parts: Sequence[Part], taken: Line) -> FoundLine:
    """It has none of the notes that are `taken`."""
    notes, beat, bar = ensemble.notes, ensemble.beat, ensemble.bar
    reasons = {part.channel: _reason(part) for part in parts}
    is_taken = notes.marks(taken)
    scores: following.Scores = defaultdict(dict)
    bottoms: dict[int, Line] = {}
    by_bar: dict[int, dict[int, float]] = {}
    for part in parts:
        is_marked = reasons[part.channel] != "why.lowest"
        highest = 127 if is_marked else _HIGHEST
        low = (note for note in part.line if notes.keys[note] <= highest and not is_taken[note])
        line = following.outline(notes, low, following.BOTTOM, beat)
        if part.has_chords:
            line = following.without_other_hand(notes, line, following.BOTTOM, bar)
        if not line:
            continue
        bottoms[part.channel] = line
        lowest: dict[int, int] = {}
        for note in line:
            place = notes.starts[note] // bar
            lowest[place] = min(notes.keys[note], lowest.get(place, 127))
        bonus = 4 * is_marked - 3 * (part.program == _TIMPANI) - 0.5 * part.has_chords
        by_bar[part.channel] = {at: bonus + (_HIGHEST - key) / 5 for at, key in lowest.items()}
        for place, score in by_bar[part.channel].items():
            scores[place][part.channel] = score
    if not bottoms:
        return FoundLine([], reasons)
    usual = {channel: fmean(own.values()) for channel, own in by_bar.items()}
    best = max(usual, key=lambda channel: usual[channel] + 3 * len(by_bar[channel]) / len(scores))
    at_least = usual[best] - _NEARLY_AS_GOOD
    path = following.leaders(scores, best, at_least)
    return FoundLine(following.joined(notes, path, bottoms, bar), reasons)
