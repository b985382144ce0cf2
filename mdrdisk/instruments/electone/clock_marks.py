"""An EVT's clocks as markers in a MIDI file, and back.

The clock ticks 24 times a beat from the song's start, and afresh from each rhythm start. Markers
say where it did otherwise: "clock off", "clock on", and "13 clocks", which are spread evenly from
there to the next "clock off". So every run of clocks comes back with its count.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mdrdisk.instruments.electone import evt, markers
from mdrdisk.instruments.electone.beatgrid import CLOCK_TICKS, CLOCKS_PER_BEAT
from mdrdisk.instruments.electone.markers import CLOCK_OFF, CLOCK_ON
from mdrdisk.midi.events import Event

SWITCHES = (evt.RHYTHM_START, evt.RHYTHM_STOP, evt.OTHER_STOP)


class RhythmSwitch(NamedTuple):
    """A rhythm start or stop."""

    clocks_before: int
    tick: int
    event: bytes


class _Marker:
    """Follows what the way back would do, and adds a marker wherever that would be wrong."""

    def __init__(self) -> None:
        self.marks: list[Event] = []
        self.implied: int | None = 0  # where the next clock would fall; None while it is off
        self.earliest = 0  # for the next marker

    def mark(self, tick: int, event: bytes) -> None:
        self.earliest = max(tick, self.earliest)
        self.marks.append((self.earliest, event))

    def silence_until(self, tick: int) -> None:
        if self.implied is not None and self.implied < tick:
            self.off(tick)

    def off(self, latest: int) -> None:
        if self.implied is not None:
            self.mark(min(latest, self.implied - CLOCK_TICKS // 2), CLOCK_OFF)
            self.implied = None

    def steady(self, first: int, count: int) -> None:
        if self.implied != first:
            self.silence_until(first)
            self.mark(first, CLOCK_ON)
        self.implied = max(first, self.earliest) + count * CLOCK_TICKS
        self.earliest = self.implied - CLOCK_TICKS + 1

    def loose(self, first: int, last: int, count: int) -> None:
        self.silence_until(first)
        self.mark(first, markers.clocks(count))
        self.mark(last, CLOCK_OFF)
        self.implied = None

    def switch(self, tick: int, event: bytes, next_clock: int | None) -> None:
        tick = max(self.earliest, tick if next_clock is None else min(tick, next_clock))
        self.silence_until(tick)
        if event == evt.RHYTHM_START and next_clock != tick:
            self.off(tick)
        self.mark(tick, event)
        if event == evt.RHYTHM_START and self.implied is not None:
            self.implied = tick


def marks(
    ticks: Sequence[int], on_grid: Sequence[int], switches: list[RhythmSwitch], end: int
) -> list[Event]:
    """The switches and the clock's markers, in order. `ticks` and `on_grid` have each clock's."""
    marker, done = _Marker(), 0
    for switch in (*switches, RhythmSwitch(len(ticks), end, b"")):
        # A rhythm start has to stay on its bar line, even if a clock was recorded just before it.
        shared = switch.event == evt.RHYTHM_START and done < switch.clocks_before
        shared = shared and ticks[switch.clocks_before - 1] >= switch.tick
        stop = switch.clocks_before - 1 if shared else switch.clocks_before
        for first, count in _runs(ticks, on_grid, done, stop):
            if on_grid[first]:
                marker.steady(ticks[first], count)
            else:
                marker.loose(ticks[first], ticks[first + count - 1], count)
        done = switch.clocks_before
        if shared:
            marker.loose(switch.tick, switch.tick, 1)
        if switch.event:
            marker.switch(switch.tick, switch.event, ticks[done] if done < len(ticks) else None)
    marker.silence_until(max(end, marker.earliest))
    if end < marker.earliest:
        marker.off(marker.earliest)
    return marker.marks


def _runs(
    ticks: Sequence[int], on_grid: Sequence[int], start: int, stop: int
) -> Iterator[tuple[int, int]]:
    """The first clock and the count of each run that is evenly spaced."""
    while start < stop:
        end = start + 1
        step = CLOCK_TICKS if on_grid[start] or end == stop else ticks[end] - ticks[start]
        slack = 0 if on_grid[start] else min(step // 4 + 2, CLOCK_TICKS // 4)
        while (
            end < stop
            and on_grid[end] == on_grid[start]
            and abs(ticks[end] - ticks[end - 1] - step) <= slack
        ):
            end += 1
        yield start, end - start
        start = end


def with_clocks(
    events: Iterable[Event], offs: Iterable[int], division: int, end: int
) -> Iterator[tuple[float, bytes]]:
    """The events with clocks in place of the clock's markers. `offs` are the ticks of "off"."""
    coming = iter(offs)
    next_off = next(coming, None)
    origin, made, span, parts = 0, 0, division, CLOCKS_PER_BEAT
    wanted: int | None = None  # None while the clock runs on

    def clocks_before(tick: float) -> Iterator[tuple[float, bytes]]:
        nonlocal made
        while made != wanted and (due := origin + made * span / parts) < tick:
            made += 1
            yield due, evt.CLOCK

    for tick, message in events:
        if made != wanted and origin + made * span / parts < tick:
            yield from clocks_before(tick)
        if message and message[0] >= 0x80:
            if message == evt.RHYTHM_START and wanted is None:
                origin, made = tick, 0
            yield tick, message
        elif message == CLOCK_OFF:
            yield from ((tick, evt.CLOCK) for _ in range(made, wanted or 0))
            made = wanted = 0
            next_off = next(coming, None)
        elif message:
            origin, made, span, parts = tick, 0, division, CLOCKS_PER_BEAT
            wanted = markers.count_of(message)
            if wanted and next_off is not None:
                span, parts = next_off - tick, max(1, wanted - 1)
    yield from clocks_before(end)
