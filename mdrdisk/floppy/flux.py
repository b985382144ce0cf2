"""From the times between changes of flux to a track's sectors, as a drive's controller gets them.

In MFM, one change follows another after 2, 3 or 4 cells. Each time is first rounded to one of those
on its own, which is done for a whole turn at once. Where that leaves a sector bad, a clock follows
the changes one by one, which is much slower and stands more jitter.
"""

import struct
from collections.abc import Iterable, Iterator
from functools import lru_cache
from statistics import median
from typing import NamedTuple

from mdrdisk.floppy import mfm
from mdrdisk.floppy.capture import CapturedTrack

_SHORTEST, _LONGEST = 2, 4  # cells from one change to the next
_SAMPLE_STEP = 211  # a prime, so that no pattern in the data falls in step with it
_THIRD_CELL = bytes.maketrans(b"\2\3\4", b"-00")
_FOURTH_CELL = bytes.maketrans(b"\2\3\4", b"--0")
_MOST_DRIFT = 0.2  # of the clock from a turn's usual speed


class _Rate(NamedTuple):
    nanoseconds: float  # to a cell
    sectors: int  # to a track


# A 720K and a 1.44M disk, in a drive that turns 300 times a minute and in one that turns 360 times.
_RATES = (_Rate(2000, 9), _Rate(1000, 18), _Rate(2000 / 1.2, 9), _Rate(1000 / 1.2, 18))


class _Clock(NamedTuple):
    """How much of each change's earliness or lateness a clock takes for its own fault."""

    phase: float
    speed: float


# The steady one averages jitter away. The lively one follows a drive whose speed jumps.
_CLOCKS = (_Clock(phase=0.09, speed=0.0008), _Clock(phase=0.5, speed=0.02))


class Turn(NamedTuple):
    """The times of one turn of the disk, in ticks, as big-endian numbers of `width` bytes."""

    raw: bytes
    width: int

    def times(self) -> tuple[int, ...]:
        """A zero would add to the next time. No sector survives so long a wait, so it stays."""
        count = len(self.raw) // self.width
        return struct.unpack(f">{count}{'BH'[self.width - 1]}", self.raw)

    def sample(self) -> Iterator[int]:
        starts = range(0, len(self.raw), _SAMPLE_STEP * self.width)
        return (int.from_bytes(self.raw[at : at + self.width]) for at in starts)


def _measured(turn: Turn, cell: float) -> float:
    """Return the ticks that a cell really has in this turn, given about how many it should."""
    runs = ((time, round(time / cell)) for time in turn.sample())
    cells = [time / run for time, run in runs if _SHORTEST <= run <= _LONGEST]
    return round(median(cells), 1) if cells else cell


@lru_cache(maxsize=64)
def _rounding(cell: float) -> bytes:
    """A table from a time's low byte to its cells. All usable times lie within 256 ticks."""
    first = max(0, round(3 * cell) - 128)
    times = (first + (low - first) % 256 for low in range(256))
    return bytes(min(max(round(time / cell), _SHORTEST), _LONGEST) for time in times)


def rounded(turn: Turn, cell: float) -> bytes:
    """Return the cells from each change to the next, judging each time on its own."""
    return turn.raw[turn.width - 1 :: turn.width].translate(_rounding(cell))


def _clocked(turn: Turn, usual: float, clock: _Clock) -> bytes:
    """Return the cells from each change to the next, by a clock that the changes pull along."""
    runs, late, cell = bytearray(), 0.0, usual
    slowest, fastest = usual * (1 + _MOST_DRIFT), usual * (1 - _MOST_DRIFT)
    kept, pull = 1 - clock.phase, clock.speed
    for time in turn.times():
        late += time
        run = int(late / cell + 0.5)
        if run < _SHORTEST:  # a spike, which belongs to the next time
            continue
        if run > _LONGEST:  # a dropout, which says nothing about the speed
            run, late = _LONGEST, 0.0
        else:
            late -= run * cell
            cell += late * pull
            late *= kept
            if not fastest < cell < slowest:
                cell = usual
        runs.append(run)
    return bytes(runs)


def cells_of(runs: bytes) -> bytes:
    """Write each run as a 1 and its 0s. All get four places, and the unused ones are deleted."""
    places = bytearray(b"10--") * len(runs)
    places[2::4], places[3::4] = runs.translate(_THIRD_CELL), runs.translate(_FOURTH_CELL)
    return bytes(places.translate(None, b"-"))


class _Gathered:
    """What the turns of one track have given so far. A good sector replaces a bad one."""

    def __init__(self) -> None:
        self.identities: dict[tuple[int, ...], None] = {}
        self.sectors: dict[tuple[int, int, int], mfm.Sector] = {}

    def take(self, runs: bytes, expected: int) -> bool:
        """Return whether these runs have any sector's ID."""
        cells = cells_of(runs)
        if len(cells) <= mfm.FIELD_CELLS:
            return False
        revolution = mfm.Revolution(int(cells[::-1], 2), len(cells))
        if not (identities := revolution.identities()):
            return False
        self.identities |= dict.fromkeys(identities)
        for sector in revolution.sectors(expected):
            known = self.sectors.get(sector[:3])
            if not (known and known.good):
                self.sectors[sector[:3]] = sector
        return True

    def is_whole(self, expected: int) -> bool:
        """A sector of another size can never be read, and so is not waited for."""
        wanted = [each for each in self.identities if each[3] == mfm.SIZE_CODE]
        good = sum(sector.good for sector in self.sectors.values())
        return good >= max(expected, len(wanted)) or (bool(self.identities) and not wanted)


class Separator:
    """Decodes one disk's tracks. It tries the rate of the last track first."""

    def __init__(self, tick_nanoseconds: float) -> None:
        self._tick = tick_nanoseconds
        self._rates = list(_RATES)

    def track(self, turns: Iterable[Turn]) -> CapturedTrack:
        """Take each sector from the first turn in which its CRC is good."""
        gathered, readable = _Gathered(), []
        for turn in turns:
            if cell := self._round(turn, gathered):
                readable.append((turn, cell))
            if gathered.is_whole(self._rates[0].sectors):
                break
        expected = self._rates[0].sectors
        for clock in _CLOCKS:
            for turn, cell in readable:
                if not gathered.is_whole(expected):
                    gathered.take(_clocked(turn, cell, clock), expected)
        return CapturedTrack(list(gathered.identities), list(gathered.sectors.values()))

    def _round(self, turn: Turn, gathered: _Gathered) -> float | None:
        """Gather what rounding gives. Return a cell's ticks, or None if the turn is only noise."""
        for rate in self._rates:
            cell = _measured(turn, rate.nanoseconds / self._tick)
            if gathered.take(rounded(turn, cell), rate.sectors):
                self._rates.sort(key=lambda each: each != rate)
                return cell
        return None
