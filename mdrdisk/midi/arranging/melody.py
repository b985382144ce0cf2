"""Finding the melody. Each part is scored as a whole, and again in each bar."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise

from mdrdisk.midi.arranging import following, labels
from mdrdisk.midi.arranging.following import FoundLine
from mdrdisk.midi.arranging.notes import Line
from mdrdisk.midi.arranging.parts import Ensemble, Part

_SOLO_VOICES = {21, 22, 23, 40, 52, 53, 54, 56, 57, 59, *range(64, 70), *range(71, 88), 109, 110}
_BACKING_VOICES = {*range(32, 40), 43, 45, 46, 47, 55, 58, *range(88, 96), *range(112, 128)}
_SAMPLE = 300  # notes, which are enough to judge a part's manner
_GOOD_ENOUGH = 4.8  # a part that scores this much may stand in while the best one rests
_NEARLY_AS_GOOD = 1.0
_LONG_REST = 6  # bars

_WEIGHTS = {
    "lyrics": 4.0,
    "name": 3.0,
    "voice": 0.7,
    "chords": -1.0,
    "steps": 2.0,
    "repeats": -1.0,
    "rhythm": 1.0,
    "invention": 1.0,
    "slow": -1.5,
    "loud": 2.5,
    "low": -1.5,
    "presence": 1.0,
}


def find(ensemble: Ensemble, parts: Sequence[Part]) -> FoundLine:
    """Score each part's top line for signs of a tune, and follow the best one from bar to bar."""
    if not parts:
        return FoundLine([], {})
    notes, bar = ensemble.notes, ensemble.bar
    tops = {part.channel: top_line(ensemble, part) for part in parts}
    keys_by_bar: dict[int, dict[int, bytearray]] = {}
    for channel, top in tops.items():
        by_bar = keys_by_bar[channel] = defaultdict[int, bytearray](bytearray)
        for note in top:
            by_bar[notes.starts[note] // bar].append(notes.keys[note])
    bars, loudest = len(set().union(*keys_by_bar.values())), max(p.loudness for p in parts)
    sung = labels.syllables(ensemble.metas)
    signs = {
        part.channel: _manner(ensemble, tops[part.channel])
        | _what_is_said(part, _fit(ensemble, tops[part.channel], sung))
        | {
            "loud": part.loudness / loudest if loudest else 1,
            "presence": min(1, 2 * len(keys_by_bar[part.channel]) / bars),
        }
        for part in parts
    }
    overall = {n: sum(_WEIGHTS[sign] * much for sign, much in signs[n].items()) for n in signs}
    scores = _scores(overall, keys_by_bar)
    best = max(overall, key=overall.__getitem__)
    for part in (part for part in parts if part.has_chords and part.channel != best):
        _mark_down_chords(scores, part, keys_by_bar[part.channel], bar)
    in_its_bars = sorted(scores[place][best] for place in keys_by_bar[best])
    at_least = min(_GOOD_ENOUGH, in_its_bars[len(in_its_bars) // 2] - _NEARLY_AS_GOOD)
    following.insist_on(scores, best, at_least)
    _mark_up_long_rests(scores, best)
    line = following.joined(notes, following.leaders(scores, at_least), tops, bar)
    return FoundLine(line, {part.channel: _reason(part, signs[part.channel]) for part in parts})


def top_line(ensemble: Ensemble, part: Part) -> Line:
    top = following.outline(part.notes, part.line, following.TOP, ensemble.beat)
    if not part.has_chords:
        return top
    return following.without_other_hand(part.notes, top, following.TOP, ensemble.bar)


def _manner(ensemble: Ensemble, top: Line) -> dict[str, float]:
    """A tune moves by steps, in a varied rhythm, and does not go round in a short circle."""
    middle = max(0, (len(top) - _SAMPLE) // 2)
    keys = [ensemble.notes.keys[note] for note in top[middle : middle + _SAMPLE]]
    starts = [ensemble.notes.starts[note] for note in top[middle : middle + _SAMPLE]]
    leaps = Counter(abs(b - a) for a, b in pairwise(keys))
    waits = [b - a for a, b in pairwise(starts)]
    count = max(1, len(waits))
    usual_wait = sorted(waits)[count // 2] / ensemble.beat if waits else 0
    return {
        "steps": (leaps[1] + leaps[2] + (leaps[3] + leaps[4]) / 2) / count,
        "repeats": leaps[0] / count,
        "rhythm": sum(3 * abs(a - b) > max(a, b) for a, b in pairwise(waits)) / count,
        "invention": min(1, len(set(keys)) / 12),
        "slow": min(1, max(0, usual_wait - 1) / 2),
        "low": max(0, 62 - sum(keys) / len(keys)) / 10,
    }


def _fit(ensemble: Ensemble, top: Line, sung: list[int]) -> float:
    """How nearly the part has a note for each syllable, and no others."""
    if not sung:
        return 0
    step = max(1, ensemble.beat // 8)
    struck = {ensemble.notes.starts[note] // step for note in top}
    met = sum(not struck.isdisjoint(range(tick // step - 1, tick // step + 2)) for tick in sung)
    return (met / len(sung)) ** 2 * min(1, met / len(struck))


def _what_is_said(part: Part, fit: float) -> dict[str, float]:
    names = {"melody": 1, "solo": 0.4, "right": 0.3, "backing": -0.5, "left": -0.5, "bass": -1}
    return {
        "lyrics": fit if fit > 0.5 else 0,  # any busy part meets many syllables by chance
        "name": max((names[label] for label in part.labels if label in names), default=0),
        "voice": (part.program in _SOLO_VOICES) - 2 * (part.program in _BACKING_VOICES),
        "chords": min(1.5, part.thickness - 1),
    }


def _scores(
    overall: dict[int, float], keys_by_bar: dict[int, dict[int, bytearray]]
) -> following.Scores:
    """Within a bar, a part gains by moving, and by lying above the others."""
    heights: dict[int, dict[int, float]] = defaultdict(dict)
    for channel, by_bar in keys_by_bar.items():
        for place, keys in by_bar.items():
            heights[place][channel] = min(80, sum(keys) / len(keys))
    scores: following.Scores = {}
    for place, playing in heights.items():
        highest = max(playing.values())
        scores[place] = {
            channel: overall[channel]
            + 0.3 * min(3, len(set(keys_by_bar[channel][place])))
            - 0.6 * min(2.5, (highest - height) / 6)
            for channel, height in playing.items()
        }
    return scores


def _mark_down_chords(
    scores: following.Scores, part: Part, top_by_bar: dict[int, bytearray], bar: int
) -> None:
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
                scores[place] = {channel: score + 2 for channel, score in scores[place].items()}


def _reason(part: Part, signs: dict[str, float]) -> str:
    if signs["lyrics"]:
        return "why.lyrics"
    if signs["name"] > 0:
        return "why.name"
    if part.has_chords:
        return "why.top-line"
    return "why.solo-voice" if signs["voice"] > 0 else "why.tune"
