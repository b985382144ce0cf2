"""From an EVT's clocks to bars, beats and a tempo map.

Each clock is a knot that ties a tick to a time. Straight lines through the knots are the tempos.
Events are then placed by the tempo map as it will be written, so the fit decides only how well
they sit on the grid, never when they sound.
"""

from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from mdrdisk.midi import smf

DIVISION = 960
CLOCKS_PER_BEAT = 24
GAP = 130  # ms between clocks, under 20 BPM, that means the clock had stopped

CLOCK_TICKS = DIVISION // CLOCKS_PER_BEAT
_SHORTEST_BEAT, _LONGEST_BEAT = 200, 3000  # ms, for the beats that fill a silence
_SIXTY_FOURTH = DIVISION // 16
_ROUNDING = 1.4  # ms: two clocks that were each rounded can be 1 ms out against each other
_SNAP = 1.6  # ms: the furthest that an event is moved to put it on the grid


class _Knots(NamedTuple):
    """Arrays, because a long performance has a hundred thousand."""

    ticks: "array[int]"
    times: "array[int]"


class _Section(NamedTuple):
    clocks: list[int]
    downbeat: bool


class Grid:
    def __init__(self, clocks: Sequence[int], starts: list[int], bar_signals: list[int]) -> None:
        clocks = [clock for clock, _ in groupby(clocks)]
        self.beats = beats_per_bar([bisect_left(clocks, time) for time in bar_signals])
        self.meters = {0: (self.beats, 4)}
        self._knots = _Knots(array("q", [0]), array("q", [0]))
        self._bar_line = 0
        self._lay(_sections(clocks, starts))
        self.tempos = _fit(self._knots, _tolerance(clocks))  # (tick, ms, microseconds per beat)

    def _lay(self, sections: list[_Section]) -> None:
        beat = smf.DEFAULT_TEMPO / 1000
        for index, (clocks, downbeat) in enumerate(sections):
            if len(sample := clocks[: 4 * CLOCKS_PER_BEAT + 1]) > 1:
                beat = (sample[-1] - sample[0]) / (len(sample) - 1) * CLOCKS_PER_BEAT
            if index + 1 < len(sections):
                following = sections[index + 1].clocks[0]
                if not downbeat and following - clocks[-1] <= GAP:  # count back from the start
                    clocks = clocks[len(clocks) % CLOCKS_PER_BEAT :]
                last = (len(clocks) - 1) // CLOCKS_PER_BEAT * CLOCKS_PER_BEAT
                while last > 0 and following - clocks[last] < beat / 2:
                    last -= CLOCKS_PER_BEAT
                clocks = clocks[: max(last, 0) + 1]
            if clocks:
                first = self._bridge(clocks[0], beat, downbeat)
                kept = len(self._knots.ticks) if first else 0  # a clock at tick 0 is the first knot
                ticks = range(first, first + len(clocks) * CLOCK_TICKS, CLOCK_TICKS)
                self._knots.ticks[kept:] = array("q", ticks)
                self._knots.times[kept:] = array("q", clocks)

    def _bridge(self, time: int, beat: float, downbeat: bool) -> int:
        """The tick for a section's first clock: on a beat, and for a downbeat on a bar line."""
        tick, gap = self._knots.ticks[-1], time - self._knots.times[-1]
        bar = self.beats * DIVISION
        if len(self._knots.ticks) == 1 and gap < _SHORTEST_BEAT:
            tick += _SIXTY_FOURTH * max(int(gap > 1), round(16 * gap / beat))
            downbeat = True
        else:
            beats = max(1, round(gap / beat), -(-gap // _LONGEST_BEAT))
            in_time = abs(gap - beats * beat) <= 2 + beats / 4
            if downbeat and not in_time:
                past = (tick - self._bar_line) // DIVISION
                whole = max(past // self.beats + 1, round((past + beats) / self.beats))
                if _SHORTEST_BEAT <= gap / (whole * self.beats - past) <= _LONGEST_BEAT:
                    beats = whole * self.beats - past
            tick += beats * DIVISION
        if downbeat:
            if short := (tick - self._bar_line) % bar:
                unit = next(n for n in (4, 8, 16, 32, 64) if short * n % (4 * DIVISION) == 0)
                self.meters[tick - short] = (short * unit // (4 * DIVISION), unit)
                self.meters[tick] = (self.beats, 4)
            self._bar_line = tick
        return tick

    def ticks(self, times: Iterable[int]) -> Iterator[int]:
        """The tick for each of these ascending times. One at a clock goes on the grid if it can."""
        knot_ticks, knot_times = self._knots
        index = knot = last = 0
        for time in times:
            while index + 1 < len(self.tempos) and self.tempos[index + 1][1] <= time:
                index += 1
            while knot + 1 < len(knot_times) and knot_times[knot] < time:
                knot += 1
            is_at_clock = knot_times[knot] == time
            if is_at_clock and abs(self._time(knot_ticks[knot], index) - time) <= _SNAP:
                tick = knot_ticks[knot]
            else:
                tick, start, tempo = self.tempos[index]
                tick += round((time - start) * 1000 * DIVISION / tempo)
            last = max(last, tick)
            yield last

    def clock_ticks(self, clocks: Sequence[int]) -> tuple["array[int]", bytearray]:
        """Each clock's tick, and whether it is one of the knots that the grid was laid through."""
        ticks, on_grid = array("q"), bytearray(len(clocks))
        knot_ticks, knot_times = self._knots
        knot = last = 0
        for index, (time, tick) in enumerate(zip(clocks, self.ticks(clocks), strict=True)):
            knot = bisect_left(knot_times, time, knot)
            if knot < len(knot_times) and knot_times[knot] == time and knot_ticks[knot] >= last:
                tick, on_grid[index] = knot_ticks[knot], True
                knot += 1
            last = max(last, tick)
            ticks.append(last)
        return ticks, on_grid

    def _time(self, tick: int, index: int) -> float:
        while index and self.tempos[index][0] > tick:
            index -= 1
        while index + 1 < len(self.tempos) and self.tempos[index + 1][0] <= tick:
            index += 1
        first, start, tempo = self.tempos[index]
        return start + (tick - first) * tempo / 1000 / DIVISION


def _sections(clocks: list[int], starts: list[int]) -> list[_Section]:
    """Runs of clocks, broken at each pause and each rhythm start."""
    downbeats = set()
    for start in starts:
        index = bisect_left(clocks, start - 1)
        following = clocks[index : index + 2]
        running = index and start - clocks[index - 1] <= GAP
        if not following or following[0] - start > GAP:
            downbeats.add(start)
        else:
            downbeats.add(start if not running and _leads(start, following) else following[0])
    extra = {0} if _leads(0, clocks[:2]) else set()
    sections: list[_Section] = []
    for clock, _ in groupby(sorted([*clocks, *downbeats, *extra])):
        if not sections or clock in downbeats or clock - sections[-1].clocks[-1] > GAP:
            sections.append(_Section([], clock in downbeats or not (starts or sections)))
        sections[-1].clocks.append(clock)
    return sections


def _leads(time: int, clocks: list[int]) -> bool:
    """Whether `time` lies one clock before these two, as if its own clock went unrecorded."""
    return len(clocks) == 2 and clocks[0] - time > 2 and abs(2 * clocks[0] - time - clocks[1]) <= 1


def beats_per_bar(places: list[int]) -> int:
    """The usual distance between bar signals, which are given in clocks.

    Nothing else in the file hints at the meter.
    """
    distances = Counter(round((b - a) / CLOCKS_PER_BEAT) for a, b in pairwise(places))
    usual = max(distances, key=distances.__getitem__, default=4)
    return usual if 2 <= usual <= 7 else 4


def _tolerance(clocks: list[int]) -> float:
    """More than rounding's share for a clock that jitters throughout."""
    intervals = [b - a for a, b in pairwise(clocks)]
    uneven = sum(abs(b - a) > 1 for a, b in pairwise(intervals))
    return 3.0 if uneven > len(intervals) / 10 else _ROUNDING


def _fit(knots: _Knots, tolerance: float) -> list[tuple[int, float, int]]:
    tempos: list[tuple[int, float, int]] = []
    first, time = 0, 0.0
    while first + 1 < len(knots.ticks):
        last = _reach(knots, first, tolerance)
        beats, span = (knots.ticks[last] - knots.ticks[first]) / DIVISION, knots.times[last] - time
        tempo = round(min(max(span * 1000 / beats, 6000), 3_300_000))
        simple = round(60e6 / round(60e6 / tempo))
        for candidate in (tempos[-1][2] if tempos else simple, simple):
            ends = (span, knots.times[last] - knots.times[first])
            errors = [abs(candidate * beats / 1000 - end) for end in ends]
            if min(errors) <= tolerance - 0.4 and max(errors) <= 2 * tolerance:
                tempo = candidate
                break
        if not tempos or tempo != tempos[-1][2]:
            tempos.append((knots.ticks[first], time, tempo))
        first, time = last, time + tempo * beats / 1000
    return tempos or [(0, 0.0, smf.DEFAULT_TEMPO)]


def _reach(knots: _Knots, first: int, tolerance: float) -> int:
    """The furthest knot that one tempo reaches, passing near all the knots between."""
    origin, start = knots.ticks[first], knots.times[first]
    low, high, last = 0.0, float("inf"), first + 1
    for index in range(first + 1, len(knots.ticks)):
        ticks, time = knots.ticks[index] - origin, knots.times[index] - start
        if low <= time / ticks <= high:
            last = index
        low, high = max(low, (time - tolerance) / ticks), min(high, (time + tolerance) / ticks)
        if low > high or index - last > 200:
            break
    # A small change of tempo shows a few clocks late. It was most likely made on the beat.
    if last + 1 < len(knots.ticks):
        for index in range(last, max(last - 8, first + CLOCKS_PER_BEAT - 1), -1):
            if (knots.ticks[index] - origin) % DIVISION == 0:
                return index
    return last
