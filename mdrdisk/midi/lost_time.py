"""How much time a gap swallowed, judged by where the music after it fits best.

The starts that are tried come from the beat, from the other tracks' notes and from their ends.
Each is then scored by several kinds of evidence, whose weights were fitted to real songs.
"""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from mdrdisk.midi import gm
from mdrdisk.midi.events import Event, is_note_on
from mdrdisk.midi.passages import Passage, likely_pause

_SAMPLE = 120  # notes that stand for a passage
_HISTORY = 1000  # events on each side of a gap that show where in the bar a track plays
_VOTERS, _VOTES = 32, 200  # notes that propose starts, and how many each of them may propose
_PROPOSED = 30  # starts that are taken from the notes, and as many from the ends
_PHASES = 2  # places within the beat that are tried
_BEATS = 40  # that are tried on each side of the likely start
_CELLS = 12  # to a beat: notes in one cell are at the same place in the bar
_PHRASE = 4  # bars
_SHARPNESS = 10  # how soon a pause that is unlike the likely one is a surprise
_UNPITCHED = 12  # stands beside the twelve pitch classes
_NO_KEY = (0x90 | gm.DRUM_CHANNEL) << 8  # for an event that stands in for a note

Onset = tuple[int, int]
"""A tick, and the note's status byte and key as one number."""


class Pulse(NamedTuple):
    """The ticks to a beat and to a bar."""

    beat: int
    bar: int


class _Evidence(NamedTuple):
    """What speaks for a start. Most are shares of the passage's notes."""

    on_own_beat: float  # where in the beat the track played before
    in_own_bar: float  # where in the bar it played the same key before
    in_own_phrase: float  # the same for four bars
    with_others: float  # at the very tick of another track's note
    in_harmony: float  # in a beat where another track has its pitch class
    clashing: float  # in a beat where the others have only one that is a semitone away
    ends_with_others: float
    ends_on_bar: float
    overhang: float  # how far it outlasts all the other tracks
    surprise: float  # how far it is from what the density suggests


_WEIGHTS = _Evidence(10, 13, 8, 8, 11, -21, 7, 1.5, -1, -2)


def _onsets(events: Iterable[Event]) -> list[Onset]:
    return [(tick, message[0] << 8 | message[1]) for tick, message in events if is_note_on(message)]


def _cell(tick: int, beat: int) -> int:
    return (tick * _CELLS + beat // 2) // beat


def _pitch_class(note: int) -> int:
    return _UNPITCHED if note >> 8 & 15 == gm.DRUM_CHANNEL else (note & 0x7F) % 12


def _spread(notes: Sequence[Onset], count: int) -> Sequence[Onset]:
    return notes[:: len(notes) // count + 1]


def _neighbours(pitch: int) -> int:
    """Return the bits of the pitch classes that are a semitone away."""
    return 0 if pitch == _UNPITCHED else 1 << (pitch + 1) % 12 | 1 << (pitch - 1) % 12


class OtherTracks:
    """The other tracks of a song, as far as their timing is known."""

    def __init__(self, pulse: Pulse) -> None:
        self.pulse = pulse
        self.ticks: set[int] = set()
        self.in_beat: dict[int, int] = defaultdict(int)  # a bit for each pitch class
        self.by_pitch: dict[int, list[int]] = defaultdict(list)
        self.phases: Counter[int] = Counter()
        self.ends: Counter[int] = Counter()

    def add(self, events: Iterable[Event], end: int | None) -> None:
        """`end` is None for a track whose end is not known."""
        notes, beat = _onsets(events), self.pulse.beat
        for tick, note in notes:
            pitch = _pitch_class(note)
            self.in_beat[_cell(tick, beat) // _CELLS] |= 1 << pitch
            self.by_pitch[pitch].append(tick)
        for ticks in self.by_pitch.values():
            ticks.sort()
        self.ticks.update(tick for tick, _ in notes)
        self.phases.update(tick % beat for tick, _ in _spread(notes, _HISTORY))
        if end:
            self.ends[end] += 1


class Fitting:
    """The search for the tick at which the events after one gap start."""

    def __init__(
        self, before: Passage, offset: int, after: Passage, others: OtherTracks, remaining: int
    ) -> None:
        """`before` starts at `offset`. The passages from `after` on last for `remaining` ticks."""
        self._others, self._remaining, self._is_ending = others, remaining, after.is_ending
        self._earliest = offset + before.length
        beat, bar = others.pulse
        self._bar_cells = _cell(bar, beat)
        earlier = [(offset + tick, note) for tick, note in _marks(before.events[-_HISTORY:])]
        cells = [(_cell(tick, beat), note) for tick, note in earlier]
        self._in_bar = {(cell % self._bar_cells, note) for cell, note in cells}
        self._in_phrase = {(cell % (_PHRASE * self._bar_cells), note) for cell, note in cells}
        self._phases = Counter(tick % beat for tick, _ in earlier)
        self._first = _spread(_marks(after.events[:_HISTORY]), _SAMPLE)
        notes = _spread(_marks(after.events), _SAMPLE) if others.ticks else []
        self._pitches = [(tick, _pitch_class(note)) for tick, note in notes]

    def start(self, expected: float) -> int:
        """Return the best start, given the pause that the density of the events suggests."""
        likely = self._earliest + round(expected)
        tried = {likely, *self._on_the_beat(likely), *self._with_others(likely)}
        if self._is_ending:
            tried |= {end - self._remaining for end, _ in self._others.ends.most_common(_PROPOSED)}

        def score(start: int) -> float:
            evidence = self._evidence(start, expected)
            return sum(weight * value for weight, value in zip(_WEIGHTS, evidence, strict=True))

        return max(sorted(start for start in tried if start >= self._earliest), key=score)

    def _on_the_beat(self, likely: int) -> list[int]:
        """Return the starts near the likely one that keep the notes' places in the beat."""
        beat = self._others.pulse.beat
        usual = (self._phases or self._others.phases or Counter([0])).most_common(_VOTERS)
        votes: Counter[int] = Counter()
        for own, count in Counter(tick % beat for tick, _ in self._first).most_common(_VOTERS):
            for phase, weight in usual:
                votes[(phase - own) % beat] += count * weight
        beats = range(likely // beat - _BEATS, likely // beat + _BEATS)
        return [n * beat + phase for phase, _ in votes.most_common(_PHASES) for n in beats]

    def _with_others(self, likely: int) -> list[int]:
        """Return the starts that put most notes on the same pitch class in other tracks."""
        votes: Counter[int] = Counter()
        for tick, pitch in _spread(self._pitches, _VOTERS):
            ticks = self._others.by_pitch[pitch]
            around = bisect_left(ticks, likely + tick) - _VOTES // 2
            first = max(bisect_left(ticks, self._earliest + tick), around)
            votes.update({other - tick for other in ticks[first : first + _VOTES]})
        return [start for start, _ in votes.most_common(_PROPOSED)]

    def _evidence(self, start: int, expected: float) -> _Evidence:
        beat, bar = self._others.pulse
        phases = [(start + tick) % beat for tick, _ in self._first]
        end, ends = start + self._remaining, self._others.ends
        agreeing = ends[end] / ends.total() if self._is_ending and ends else 0
        misjudged = math.log((start - self._earliest + beat) / (expected + beat))
        in_own_bar, in_own_phrase = self._repeated(start)
        with_others, in_harmony, clashing = self._together(start)
        return _Evidence(
            on_own_beat=_likeness(phases, self._phases),
            in_own_bar=in_own_bar,
            in_own_phrase=in_own_phrase,
            with_others=with_others,
            in_harmony=in_harmony,
            clashing=clashing,
            ends_with_others=math.sqrt(agreeing),
            ends_on_bar=self._is_ending and end % bar == 0,
            overhang=math.log1p(max(0, end - max(ends, default=end)) / bar),
            surprise=math.log1p(_SHARPNESS * misjudged**2),
        )

    def _repeated(self, start: int) -> list[float]:
        """Return the evidence from the keys that the track played before the gap."""
        beat, bar = self._others.pulse.beat, self._bar_cells
        in_bar = in_phrase = 0
        for tick, note in self._first:
            cell = _cell(start + tick, beat)
            if (cell % bar, note) in self._in_bar:
                in_bar += 1
                in_phrase += (cell % (_PHRASE * bar), note) in self._in_phrase
        return [count / (len(self._first) or 1) for count in (in_bar, in_phrase)]

    def _together(self, start: int) -> list[float]:
        """Return the evidence from the other tracks' notes."""
        others, beat = self._others, self._others.pulse.beat
        exact = in_harmony = clashing = 0
        for tick, pitch in self._pitches:
            exact += start + tick in others.ticks
            chord = others.in_beat.get(_cell(start + tick, beat) // _CELLS, 0)
            if chord >> pitch & 1:
                in_harmony += 1
            elif chord & _neighbours(pitch):
                clashing += 1
        counts = exact, in_harmony, clashing
        return [count / (len(self._pitches) or 1) for count in counts]


def starts(track: Sequence[Passage], others: OtherTracks) -> list[int]:
    """Return the tick at which each of a track's passages starts."""
    found, remaining = [0], sum(passage.length for passage in track[1:])
    for before, after in pairwise(track):
        fitting = Fitting(before, found[-1], after, others, remaining)
        found.append(fitting.start(likely_pause(before, after)))
        remaining -= after.length
    return found


def _marks(events: Sequence[Event]) -> list[Onset]:
    """Return the onsets. In a track with no notes, such as one of tempos, each event counts."""
    return _onsets(events) or [(tick, _NO_KEY) for tick, _ in events]


def _likeness(phases: list[int], usual: Counter[int]) -> float:
    """Return how usual these places in the beat are, from 0 to 1."""
    if not (phases and usual):
        return 0
    return sum(usual.get(phase, 0) for phase in phases) / len(phases) / max(usual.values())
