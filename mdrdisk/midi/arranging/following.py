"""Following a line: the top or the bottom of a part, or one that passes between parts."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from itertools import chain, groupby, pairwise
from typing import NamedTuple

from mdrdisk.midi.arranging.notes import Line, Notes, line_of

NOBODY = -1
_CHANGE = 1.5  # what a change of part costs, in the units of the scores

Scores = dict[int, dict[int, float]]
"""By bar and then by channel, how well each part that plays in the bar suits."""


class FoundLine(NamedTuple):
    line: Line
    reasons: dict[int, str]  # by channel, the code of its strongest sign
    close_call: tuple[int, int] | None = None  # the channel that won, and one that nearly did


def leaders(scores: Scores, favourite: int, at_least: float) -> dict[int, int]:
    """The channel for each bar, by the best path. NOBODY scores `at_least`.

    Whatever the favourite plays is better than nothing, so NOBODY has none of its bars.
    """
    totals = {NOBODY: 0.0}
    steps: list[tuple[int, dict[int, int]]] = []
    for bar in sorted(scores):
        best = max(totals, key=totals.__getitem__)
        changing = totals[best] - _CHANGE
        playing, reached, came_from = scores[bar], {}, {}
        last_resort = favourite if favourite in playing else NOBODY
        floor = {last_resort: max(at_least, playing.get(last_resort, at_least))}
        for channel, score in (playing | floor).items():
            # Resting and coming in again are free, as is going back to the favourite,
            # or a short phrase would never pay.
            if channel == last_resort or best == NOBODY:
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
        if first == stop:
            continue
        found.extend(note for note in left_over if start_of(note) < start_of(line[first]))
        free_from = max(notes.releases[found[-1]], start_of(found[-1]) + 1) if found else 0
        found.extend(note for note in line[upbeat:first] if start_of(note) >= free_from)
        found.extend(line[first:stop])
        left_over = line[stop:beyond]
    found.extend(left_over)
    return found


TOP, BOTTOM = 1, -1


def outline(notes: Notes, line: Iterable[int], side: int, beat: int) -> Line:
    """Each chord's outermost note, unless one that is further out is still being held.

    A grace note is no chord with the next note, since its key rises as that one is struck.
    """
    starts, releases, keys = notes.starts, notes.releases, notes.keys
    together = beat // 16  # a chord that is played by hand is never quite at one time
    found = line_of()
    chord, edge, held_until = -together - 1, 0, 0
    for note in line:
        start, height = starts[note], side * keys[note]
        if start - chord <= together and (start == chord or held_until - start > start - chord):
            if height <= edge:
                continue
            found.pop()
        elif height < edge and held_until - start > max(together, (releases[note] - start) // 2):
            continue
        else:
            chord = start
        found.append(note)
        edge, held_until = height, releases[note]
    return found


def without_other_hand(notes: Notes, line: Line, bar: int) -> Line:
    """In a tune's rests, the top line falls to the accompaniment, which lies far below.

    A quick run stays whole, however far down it goes.
    """
    starts, keys = notes.starts, notes.keys
    edges: dict[int, int] = {}
    for note in line:
        place = starts[note] // bar
        edges[place] = max(keys[note], edges.get(place, 0))
    heights = sorted(edges.values())
    usual = heights[len(heights) // 2] if heights else 0

    def is_own(note: int) -> bool:
        key, edge = keys[note], edges[starts[note] // bar]
        return edge - key <= (12 if key >= 60 else 8) and usual - key <= (24 if key >= 60 else 13)

    found, latest = line_of(), -1
    for before, note in pairwise(chain([-1], line)):
        runs_on = before == latest >= 0 and 0 < abs(keys[note] - keys[before]) <= 2
        if is_own(note) or (runs_on and starts[note] - starts[before] <= bar // 8):
            found.append(latest := note)
    return found


def with_ornaments(notes: Notes, tune: Line, line: Line, beat: int) -> Line:
    """Add the quick notes of `line` that lead out of a note of the tune, or into one, by a step."""
    starts, releases, keys = notes.starts, notes.releases, notes.keys

    def leads_to(note: int, other: int) -> bool:
        is_next = starts[note] < starts[other] and abs(starts[other] - releases[note]) <= beat / 16
        return is_next and 0 < abs(keys[note] - keys[other]) <= 2

    found, coming = line_of(), iter(tune)
    following = next(coming, None)
    for note in line if tune else ():
        if note == following:
            found.append(note)
            following = next(coming, None)
        elif releases[note] - starts[note] <= beat / 6:
            leads_in = following is not None and leads_to(note, following)
            if leads_in or (found and leads_to(found[-1], note)):
                found.append(note)
    return found
