"""The time and the clocks that an EVT lost in its gaps.

The rhythm counts clocks. If a gap took some away, the playing after it would be off the beat, so
they are put back at the tempo that the song has around the gap.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

from mdrdisk.instruments.electone import beatgrid, evt
from mdrdisk.instruments.electone.beatgrid import CLOCKS_PER_BEAT
from mdrdisk.midi import passages
from mdrdisk.midi.events import Track
from mdrdisk.midi.lost_time import Fitting, OtherTracks, Pulse
from mdrdisk.midi.passages import Passage


def placed(found: Sequence[Passage]) -> tuple[list[int], list[int]]:
    """Return the ms at which each passage starts, and those of the clocks that fill the gaps."""
    starts, filling = [0], list[int]()
    for before, after in pairwise(found):
        earlier, later = _times(before, evt.CLOCK), _times(after, evt.CLOCK)
        pause = passages.likely_pause(before, after)
        if not (_is_running(earlier, before.length) and _is_running(later, 0)):
            starts.append(starts[-1] + before.length + round(pause))
            continue
        period = (_period(earlier[-CLOCKS_PER_BEAT:]) + _period(later[:CLOCKS_PER_BEAT])) / 2
        known = before.length - earlier[-1] + later[0]  # of the time between the two clocks
        most = (after.span.start - before.span.stop) / len(evt.CLOCK)  # that the gap could hold
        likely = min((known + pause) / period, most)
        steps = _steps(before, after, int(known / period) + 1, likely)
        last = starts[-1] + earlier[-1]
        starts.append(last + round(steps * period) - later[0])
        # Rounding must not put a lost clock after an event that followed it.
        filling += (min(last + round(step * period), starts[-1]) for step in range(1, steps))
    return starts, filling


def _times(passage: Passage, opening: bytes) -> list[int]:
    return [ms for ms, message in passage.events if message.startswith(opening)]


def _is_running(clocks: list[int], edge: int) -> bool:
    """Tell whether the clock ticks at this time, which is a passage's start or its end."""
    near = clocks[:CLOCKS_PER_BEAT] if not edge else clocks[-CLOCKS_PER_BEAT:]
    is_steady = all(b - a <= beatgrid.GAP for a, b in pairwise(sorted([*near, edge])))
    return len(near) > 1 and is_steady and _period(near) >= 1


def _period(clocks: list[int]) -> float:
    return (clocks[-1] - clocks[0]) / (len(clocks) - 1)


def _steps(before: Passage, after: Passage, fewest: int, likely: float) -> int:
    """Return how many clocks the first one after the gap comes after the last one before it.

    Bar signals on both sides settle where in the bar that is. Otherwise the notes have to show it.
    """
    earlier, later = _in_clocks(before), _in_clocks(after)
    bars = [_times(passage, evt.BAR_SIGNAL) for passage in (earlier, later)]
    bar = CLOCKS_PER_BEAT * beatgrid.beats_per_bar(max(bars, key=len))
    if all(bars):
        fewest += -(earlier.length - bars[0][-1] + fewest + bars[1][0]) % bar
        return fewest + bar * max(0, round((likely - fewest) / bar))
    others = OtherTracks(Pulse(CLOCKS_PER_BEAT, bar))
    earlier = earlier._replace(length=earlier.length + fewest)
    start = Fitting(earlier, 0, later, others, 0).start(max(0, likely - fewest))
    return fewest + start - earlier.length


def _in_clocks(passage: Passage) -> Passage:
    """Return the passage with each event at its nearest clock, and ending at its last clock."""
    clocks = _times(passage, evt.CLOCK)
    lost = 2 * clocks[0] - clocks[1], 2 * clocks[-1] - clocks[-2]  # the two that lie in the gaps
    halves = [(a + b) / 2 for a, b in pairwise((lost[0], *clocks, lost[1]))]
    events = Track((bisect_left(halves, ms) - 1, m) for ms, m in passage.events if m != evt.CLOCK)
    return Passage(passage.span, events, len(clocks) - 1, is_ending=False)
