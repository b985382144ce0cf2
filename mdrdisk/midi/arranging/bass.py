"""Finding the bass line."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean

from mdrdisk.midi import gm
from mdrdisk.midi.arranging import following
from mdrdisk.midi.arranging.ensemble import Ensemble
from mdrdisk.midi.arranging.following import FoundLine
from mdrdisk.midi.arranging.notes import Line, line_of
from mdrdisk.midi.arranging.parts import Part

_HIGHEST = 55  # of a part that is no bass line as a whole
_DEEP = 48  # any lower note is a bass note, if nothing sounds beneath it
_MIDDLE = 62
_TUBA, _CONTRABASS = 58, 43
_BREAK_CHORDS = {*gm.PIANOS, *range(24, 32), 46}  # pianos, guitars and the harp
_NEARLY_AS_GOOD = 1.5


def find(ensemble: Ensemble, parts: Sequence[Part], taken: Line) -> FoundLine:
    """It has none of the notes that are `taken`, and rests wherever the song has no low notes."""
    notes, bar = ensemble.notes, ensemble.bar
    reasons = {part.channel: _reason(part) for part in parts}
    is_taken = notes.marks(taken)
    scores: following.Scores = defaultdict(dict)
    bottoms: dict[int, Line] = {}
    by_bar: dict[int, dict[int, float]] = {}
    for part in parts:
        is_marked = reasons[part.channel] != "why.lowest"
        if not (line := _bottom_line(ensemble, part, is_marked, is_taken)):
            continue
        bottoms[part.channel] = line
        lowest: dict[int, int] = {}
        for note in line:
            place = notes.starts[note] // bar
            lowest[place] = min(notes.keys[note], lowest.get(place, 127))
        bonus = 4 * is_marked - 3 * (part.program == gm.TIMPANI) - 0.5 * part.has_chords
        by_bar[part.channel] = {at: bonus + (_MIDDLE - key) / 5 for at, key in lowest.items()}
        for place, score in by_bar[part.channel].items():
            scores[place][part.channel] = score
    if not bottoms:
        return FoundLine([], reasons)
    usual = {channel: fmean(own.values()) for channel, own in by_bar.items()}
    best = max(usual, key=lambda channel: usual[channel] + 3 * len(by_bar[channel]) / len(scores))
    path = following.leaders(scores, best, usual[best] - _NEARLY_AS_GOOD)
    return FoundLine(following.joined(notes, path, bottoms, bar), reasons)


def _reason(part: Part) -> str:
    if part.height < _MIDDLE and part.program in (*gm.BASSES, _TUBA, _CONTRABASS):
        return "why.bass-voice"
    return "why.name" if "bass" in part.labels and part.height < _MIDDLE else "why.lowest"


def _bottom_line(ensemble: Ensemble, part: Part, is_marked: bool, is_taken: bytearray) -> Line:
    """A bass instrument's line goes whole. Of any other part, only the bass notes are picked."""
    notes = ensemble.notes
    is_one_line = not part.has_chords and part.program not in _BREAK_CHORDS
    is_a_bass = not part.has_chords and (
        is_marked or (part.height < _DEEP and not part.has_both_hands)
    )
    highest = 127 if is_a_bass or (is_one_line and part.height <= _HIGHEST) else _HIGHEST
    low = (note for note in part.line if notes.keys[note] <= highest and not is_taken[note])
    line = following.outline(notes, low, following.BOTTOM, ensemble.beat)
    return line if is_a_bass or is_one_line else line_of(_roots(ensemble, line))


def _roots(ensemble: Ensemble, line: Line) -> Iterator[int]:
    """Leave out the notes that only fill a chord above the last bass note.

    Such a note comes while the damper pedal still holds that bass, or goes on with its broken
    chord, or is the bottom of a chord that follows a deep note, as in a waltz.
    """
    notes, beat, bar = ensemble.notes, ensemble.beat, ensemble.bar
    starts, keys = notes.starts, notes.keys
    root = previous = -1
    for note in line:
        start, key = starts[note], keys[note]
        length = notes.ends[note] - start
        if root < 0 or start - starts[root] >= 0.95 * bar:
            if key > _DEEP + 4 and length < 0.7 * beat:  # a figure that only dips so low
                continue
        elif (rise := key - keys[root]) > 2:
            is_held = notes.ends[root] - start > length / 2
            is_broken = start - starts[previous] < 0.7 * beat and start - starts[root] < 1.9 * beat
            if is_held or (key >= _DEEP and (is_broken or rise > 8)):
                previous = note
                continue
        root = previous = note
        yield note
