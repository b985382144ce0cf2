"""Following a line that may pass from one part to another, such as the melody."""

from bisect import bisect_left
from collections.abc import Mapping
from itertools import groupby
from typing import NamedTuple

from mdrdisk.midi.arranging.notes import Line, Notes, line_of

NOBODY = -1
_CHANGE = 1.5  # what a change of part costs, in the units of the scores

Scores = dict[int, dict[int, float]]
"""By bar and then by channel, how well each part that plays in the bar suits."""


class FoundLine(NamedTuple):
    line: Line
    reasons: dict[int, str]  # by channel, the code of its strongest sign


def insist_on(scores: Scores, channel: int, at_least: float) -> None:
    """Whatever the best part plays is better than nothing."""
    for playing in scores.values():
        if channel in playing:
            playing[channel] = max(playing[channel], at_least + 0.1)


def leaders(scores: Scores, at_least: float) -> dict[int, int]:
    """The channel for each bar, by the best path. NOBODY scores `at_least`."""
    totals = {NOBODY: 0.0}
    steps: list[tuple[int, dict[int, int]]] = []
    for bar in sorted(scores):
        best = max(totals, key=totals.__getitem__)
        changing = totals[best] - _CHANGE
        reached, came_from = {}, {}
        for channel, score in (*scores[bar].items(), (NOBODY, at_least)):
            # Resting and coming in again are free, or a short phrase would never pay.
            if channel == NOBODY or best == NOBODY:
                came_from[channel], total = best, totals[best]
            elif totals.get(channel, changing) > changing:
                came_from[channel], total = channel, totals[channel]
            else:
                came_from[channel], total = best, changing
            reached[channel] = total + score
        totals = reached
        steps.append((bar, came_from))
    path, channel = {}, max(totals, key=totals.__getitem__)
    for bar, came_from in reversed(steps):
        path[bar], channel = channel, came_from[channel]
    return dict(reversed(path.items()))


def joined(notes: Notes, path: Mapping[int, int], lines: Mapping[int, Line], bar: int) -> Line:
    """The leaders' notes. A new leader takes over at its own first note, with its upbeat."""
    start_of = notes.starts.__getitem__
    found = line_of()
    left_over: Line = []  # what the last leader still plays in the bar after its turn
    for channel, turn in groupby(path, path.__getitem__):
        if channel == NOBODY:
            continue
        line, bars = lines[channel], list(turn)
        begin, end = bars[0] * bar, (bars[-1] + 1) * bar
        ticks = (begin - bar // 2, begin, end, end + bar)
        upbeat, first, stop, beyond = (bisect_left(line, tick, key=start_of) for tick in ticks)
        found.extend(note for note in left_over if start_of(note) < start_of(line[first]))
        free_from = max(notes.releases[found[-1]], start_of(found[-1]) + 1) if found else 0
        found.extend(note for note in line[upbeat:first] if start_of(note) >= free_from)
        found.extend(line[first:stop])
        left_over = line[stop:beyond]
    found.extend(left_over)
    return found
