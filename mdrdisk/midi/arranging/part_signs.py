"""What speaks for a part's being the tune, and how much.

The weights were tuned on POP909's first 300 songs, and on the music of OpenMSX and Simutrans.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, pairwise, starmap
from statistics import fmean
from typing import NamedTuple

from mdrdisk.midi import gm
from mdrdisk.midi.arranging import labels
from mdrdisk.midi.arranging.ensemble import Ensemble
from mdrdisk.midi.arranging.notes import Line
from mdrdisk.midi.arranging.parts import Part

_SOLO_VOICES = {21, 22, 23, 40, 52, 53, 54, 56, 57, 59, *range(64, 70), *range(71, 88), 109, 110}
_BACKING_VOICES = {*gm.BASSES, 43, 45, 46, gm.TIMPANI, 55, 58, *range(88, 96), *range(112, 128)}
_SAMPLE = 300  # notes, which are enough to judge a part's manner
_EARLY = 2000  # notes, which are enough to compare it with the others

# How much a part sounds like a tune.
_OF_A_TUNE = {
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
# What more tells the main tune from a second lead line, which plays the introduction and the fills.
_OF_THE_MAIN_TUNE = {
    "lyrics": 2.0,
    "name": 2.0,
    "repeats": 0.7,
    "drone": -1.0,
    "slow": -0.4,
    "loud": 0.8,
    "low": -0.8,
    "presence": 0.8,
    "constancy": 1.4,
    "enters later": 1.7,
    "leaves earlier": 0.7,
    "busy": 0.5,
    "wide": -0.6,
    "leaps": -0.5,
    "overlaps": -1.2,
    "inner voice": -2.5,
}


class Merit(NamedTuple):
    as_a_tune: float
    as_the_main_tune: float
    reason: str  # the code of its strongest sign


def merits(ensemble: Ensemble, parts: Sequence[Part], tops: Mapping[int, Line]) -> dict[int, Merit]:
    """Judge each part, by its channel. `tops` has each one's top line."""
    starts = ensemble.notes.starts
    bars = {n: {starts[note] // ensemble.bar for note in top} for n, top in tops.items()}
    all_bars, loudest = set().union(*bars.values()), max(part.loudness for part in parts)
    sung, found = labels.syllables(ensemble.metas), {}
    covered = _covered(ensemble, [part for part in parts if not part.has_chords])
    for part in parts:
        top = tops[part.channel]
        signs = (
            _manner(ensemble, top)
            | _what_is_said(part, _fit(ensemble, top, sung))
            | _presence(bars[part.channel], all_bars, len(top))
            | {"loud": part.loudness / loudest if loudest else 1}
            | {"inner voice": min(1, max(0, covered.get(part.channel, 0) - 0.3) / 0.3)}
        )
        tune, main = (
            sum(weight * signs[sign] for sign, weight in weights.items())
            for weights in (_OF_A_TUNE, _OF_THE_MAIN_TUNE)
        )
        found[part.channel] = Merit(tune, tune + main, _reason(part, signs))
    return found


def _covered(ensemble: Ensemble, voices: Sequence[Part]) -> dict[int, float]:
    """The share of each part's notes with which one of its kind strikes a higher one, as in a hymn.

    To be doubled at the octave does not count.
    """
    starts, keys, step = ensemble.notes.starts, ensemble.notes.keys, max(1, ensemble.beat // 8)

    def struck(part: Part) -> Iterator[tuple[tuple[int, int], int]]:
        family = part.program // 8
        return (((family, round(starts[note] / step)), keys[note]) for note in part.line[:_EARLY])

    together: dict[tuple[int, int], bytearray] = defaultdict(bytearray)
    for moment, key in chain.from_iterable(map(struck, voices)):
        together[moment].append(key)

    def is_covered(moment: tuple[int, int], key: int) -> bool:
        return any(other > key and (other - key) % 12 for other in together[moment][:16])

    return {part.channel: fmean(starmap(is_covered, struck(part))) for part in voices}


def _presence(own: set[int], bars: set[int], notes: int) -> dict[str, float]:
    share = len(own) / len(bars)
    return {
        "presence": min(1, 2 * share),
        "constancy": min(1, max(0, share - 0.5) / 0.3),
        "enters later": min(1, (min(own) - min(bars)) / 3),
        "leaves earlier": min(1, (max(bars) - max(own)) / 2),
        "busy": min(1, notes / len(own) / 4),
    }


def _manner(ensemble: Ensemble, top: Line) -> dict[str, float]:
    """A tune moves by steps, in a varied rhythm, and does not go round in a short circle."""
    middle = max(0, (len(top) - _SAMPLE) // 2)
    keys = [ensemble.notes.keys[note] for note in top[middle : middle + _SAMPLE]]
    starts = [ensemble.notes.starts[note] for note in top[middle : middle + _SAMPLE]]
    leaps = Counter(abs(b - a) for a, b in pairwise(keys))
    waits = [b - a for a, b in pairwise(starts)]
    count = max(1, len(waits))
    usual_wait = sorted(waits)[count // 2] / ensemble.beat if waits else 0
    heights = sorted(keys)
    return {
        "steps": (leaps[1] + leaps[2] + (leaps[3] + leaps[4]) / 2) / count,
        "repeats": leaps[0] / count,
        "drone": 2 * max(0, leaps[0] / count - 0.35),
        "leaps": min(1, 5 * sum(n for size, n in leaps.items() if size > 9) / count),
        "wide": min(1.5, max(0, heights[len(keys) * 19 // 20] - heights[len(keys) // 20] - 15) / 8),
        "rhythm": sum(3 * abs(a - b) > max(a, b) for a, b in pairwise(waits)) / count,
        "invention": min(1, len(set(keys)) / 12),
        "slow": min(1, max(0, usual_wait - 1) / 2),
        "low": max(0, 62 - fmean(keys)) / 10,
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
        "overlaps": min(1, 8 * (part.thickness - 1)),
    }


def _reason(part: Part, signs: dict[str, float]) -> str:
    if signs["lyrics"]:
        return "why.lyrics"
    if signs["name"] > 0:
        return "why.name"
    if part.has_chords:
        return "why.top-line"
    return "why.solo-voice" if signs["voice"] > 0 else "why.tune"
