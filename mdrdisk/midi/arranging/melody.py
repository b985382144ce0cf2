"""Finding the melody. Each part is judged as a whole, and again in each bar."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from statistics import fmean

from mdrdisk.midi.arranging import following, inner_tune, part_signs
from mdrdisk.midi.arranging.ensemble import Ensemble
from mdrdisk.midi.arranging.following import FoundLine
from mdrdisk.midi.arranging.notes import Line, line_of
from mdrdisk.midi.arranging.part_signs import Merit
from mdrdisk.midi.arranging.parts import Part

_GOOD_ENOUGH = 4.8  # a part that scores this much may stand in while the best one rests
_NEARLY_AS_GOOD = 1.0
_LOYALTY = 0.8  # what another part has to gain in a bar, to take it from the best one
_CLOSE_CALL = 1.5
_LONG_REST = 6  # bars

_Bars = Mapping[int, bytearray]
"""The keys of a part's top line, for each bar in which it plays."""


def find(ensemble: Ensemble, parts: Sequence[Part]) -> FoundLine:
    """Find the part that has the main tune, and those that take it up from bar to bar."""
    if not parts:
        return FoundLine([], {})
    tops = {part.channel: _top_line(ensemble, part) for part in parts}
    bars = {channel: _by_bar(ensemble, top) for channel, top in tops.items()}
    merits = part_signs.merits(ensemble, parts, tops)
    best = max(merits, key=lambda channel: merits[channel].as_the_main_tune)
    scores = _scores(merits, best, bars)
    for part in (part for part in parts if part.has_chords and part.channel != best):
        _mark_down_chords(scores, part, bars[part.channel], ensemble.bar)
    in_its_bars = sorted(scores[place][best] for place in bars[best])
    at_least = min(_GOOD_ENOUGH, in_its_bars[len(in_its_bars) // 2] - _NEARLY_AS_GOOD)
    _mark_up_long_rests(scores, best)
    path = following.leaders(scores, best, at_least)
    leaders = (part for part in parts if part.channel in path.values())
    tunes = {part.channel: _line_of(part, tops[part.channel]) for part in leaders}
    tunes[best] = tune_of(ensemble, ensemble.pitched[best], tops[best])
    line = following.joined(ensemble.notes, path, tunes, ensemble.bar)
    rival = _rival(ensemble, merits, best, tops, line)
    reasons = {channel: merit.reason for channel, merit in merits.items()}
    return FoundLine(line, reasons, None if rival is None else (best, rival))


def tune_of(ensemble: Ensemble, part: Part, top: Line | None = None) -> Line:
    """Return the notes of a part that are the main tune, if that part has it."""
    top = _top_line(ensemble, part) if top is None else top
    is_the_band = 2 * len(part.line) > sum(len(each.line) for each in ensemble.pitched.values())
    if is_the_band and part.has_both_hands and not _is_one_line(part, top):
        found = inner_tune.find(part.notes, part.line, ensemble.beat)
        return following.with_ornaments(part.notes, found, part.line, ensemble.beat) or top
    return _line_of(part, top)


def _is_one_line(part: Part, top: Line) -> bool:
    return len(top) >= 0.9 * len(part.line)


def _line_of(part: Part, top: Line) -> Line:
    """A single line keeps its ornaments and its odd chord. Of chords, there is only the top."""
    has_more = _is_one_line(part, top) and len(top) < len(part.line)
    return line_of(_within_a_hand(part, top)) if has_more else top


def _within_a_hand(part: Part, top: Line) -> Iterator[int]:
    """The notes that are at most an octave below the top line."""
    starts, keys = part.notes.starts, part.notes.keys
    for note in part.line:
        above = top[max(0, bisect_right(top, starts[note], key=starts.__getitem__) - 1)]
        if keys[above] - keys[note] <= 12:
            yield note


def _top_line(ensemble: Ensemble, part: Part) -> Line:
    top = following.outline(part.notes, part.line, following.TOP, ensemble.beat)
    if not part.has_chords:
        return top
    return following.without_other_hand(part.notes, top, ensemble.bar)


def _by_bar(ensemble: Ensemble, top: Line) -> _Bars:
    notes, bar, bars = ensemble.notes, ensemble.bar, defaultdict[int, bytearray](bytearray)
    for note in top:
        bars[notes.starts[note] // bar].append(notes.keys[note])
    return bars


def _scores(merits: Mapping[int, Merit], best: int, bars: Mapping[int, _Bars]) -> following.Scores:
    """Within a bar, a part gains by moving, and by lying above the others.

    While the best part rests, another only has to sound like a tune. While it plays, the other has
    to beat it as the main tune.
    """
    heights: dict[int, dict[int, float]] = defaultdict(dict)
    for channel, own in bars.items():
        for place, keys in own.items():
            heights[place][channel] = min(80, sum(keys) / len(keys))
    alone = {channel: merit.as_a_tune for channel, merit in merits.items()}
    handicap = merits[best].as_the_main_tune - alone[best]
    beside = {channel: merit.as_the_main_tune - handicap for channel, merit in merits.items()}
    beside = {n: score - _LOYALTY * (n != best) for n, score in beside.items()}
    scores: following.Scores = {}
    for place, playing in heights.items():
        highest, overall = max(playing.values()), beside if best in playing else alone
        scores[place] = {
            channel: overall[channel]
            + 0.3 * min(3, len(set(bars[channel][place])))
            - 0.6 * min(2.5, (highest - height) / 6)
            for channel, height in playing.items()
        }
    return scores


def _mark_down_chords(scores: following.Scores, part: Part, top_by_bar: _Bars, bar: int) -> None:
    """An accompaniment that goes on through the melody's rests is still the accompaniment."""
    struck = Counter(part.notes.starts[note] // bar for note in part.line)
    for place, top in top_by_bar.items():
        scores[place][part.channel] += 0.5 if struck[place] <= 1.2 * len(top) else -1.5


def _mark_up_long_rests(scores: following.Scores, best: int) -> None:
    """Once the tune has begun, it does not stop for long: some other part must have it."""
    runs = groupby(sorted(scores), lambda place: best in scores[place])
    for index, (is_playing, run) in enumerate(runs):
        if index and not is_playing and len(places := list(run)) >= _LONG_REST:
            for place in places:
                scores[place] = {channel: score + 1.5 for channel, score in scores[place].items()}


def _rival(
    ensemble: Ensemble, merits: Mapping[int, Merit], best: int, tops: Mapping[int, Line], line: Line
) -> int | None:
    """Return a part that was nearly chosen, unless the melody has most of its notes anyway.

    That is so if the two take turns, or if one doubles the other.
    """
    notes, least = ensemble.notes, merits[best].as_the_main_tune - _CLOSE_CALL
    ranked = sorted(merits, key=lambda channel: -merits[channel].as_the_main_tune)
    if not (close := [n for n in ranked if n != best and merits[n].as_the_main_tune > least]):
        return None

    def sound_of(note: int) -> tuple[int, int]:
        return round(4 * notes.starts[note] / ensemble.beat), notes.keys[note] % 12

    heard = set(map(sound_of, line))
    return next((n for n in close if fmean(sound_of(m) in heard for m in tops[n]) < 0.5), None)
