"""A piano's hammer needs time to return, or the next note on its key is lost."""

import math
from collections.abc import Callable

from mdrdisk.midi.arranging.notes import Line, Notes, line_of
from mdrdisk.midi.events import TempoMap

_MARGIN = 0.005  # seconds that a new gap has to spare, for formats with coarser ticks
_SHORTEST = 0.015  # that a key must be down
AS_ONE = 0.035  # two notes on one key that start this close are heard as one
_MOST_LOST = 0.08  # of the notes


class Repeats:
    def __init__(self, notes: Notes, tempo: TempoMap, gap: float) -> None:
        """`gap` is in seconds."""
        self._notes, self._tempo, self._gap = notes, tempo, gap
        self._quickest = gap + _MARGIN + _SHORTEST
        # At the song's fastest tempo. Notes that are further apart need no closer look.
        self._reach = math.ceil(self._quickest * 1e6 * tempo.division / min(tempo.tempos)) + 2
        self.doubled = self.lost = 0

    def _between(self, earlier: int, later: int) -> float:
        if later - earlier > self._reach:
            return math.inf
        return self._tempo.seconds(later) - self._tempo.seconds(earlier)

    def spread(self, line: Line, compass: range) -> int:
        """If many notes repeat too quickly, they take another octave. Returns how many did."""
        starts, keys = self._notes.starts, self._notes.keys
        struck = [-self._reach - 1] * 128
        too_quick = 0
        for note in line:
            wait = self._between(struck[keys[note]], starts[note])
            if wait >= self._quickest:
                struck[keys[note]] = starts[note]
            elif wait > AS_ONE:
                too_quick += 1
        return self._to_other_octaves(line, compass) if too_quick > _MOST_LOST * len(line) else 0

    def _to_other_octaves(self, line: Line, compass: range) -> int:
        starts, keys = self._notes.starts, self._notes.keys
        struck, moved = dict.fromkeys(compass, -self._reach - 1), 0
        for note in line:
            key, start = keys[note], starts[note]
            if self._between(struck[key], start) <= AS_ONE:
                continue
            for other in (key + shift for shift in (0, 12, -12, 24, -24)):
                if other in compass and self._between(struck[other], start) >= self._quickest:
                    keys[note], struck[other] = other, start
                    moved += other != key
                    break
        return moved

    def leave_gaps(self, line: Line, may_stay: Callable[[int, int], bool] | None = None) -> Line:
        """Earlier notes are shortened, and starts stay. Returns the notes that can be played.

        `may_stay` says of a note and the next on its key that they need no gap.
        """
        starts, ends, keys = self._notes.starts, self._notes.ends, self._notes.keys
        velocities, latest, kept = self._notes.velocities, [-1] * 128, line_of()
        for note in line:
            earlier, start = latest[keys[note]], starts[note]
            is_near = earlier >= 0 and start - ends[earlier] <= self._reach
            needs_gap = is_near and not (may_stay and may_stay(earlier, note))
            if needs_gap and not self._make_way(earlier, start):
                ends[earlier] = max(ends[earlier], ends[note])
                velocities[earlier] = max(velocities[earlier], velocities[note])
                if self._between(starts[earlier], start) <= AS_ONE:
                    self.doubled += 1
                else:
                    self.lost += 1
                continue
            latest[keys[note]] = note
            kept.append(note)
        return kept

    def _make_way(self, earlier: int, start: int) -> bool:
        notes, tempo = self._notes, self._tempo
        now = tempo.seconds(start)
        if now - tempo.seconds(notes.ends[earlier]) >= self._gap - 1e-9:
            return True
        if now - tempo.seconds(notes.starts[earlier]) < self._quickest:
            return False
        end = math.floor(tempo.tick(now - self._gap - _MARGIN))
        if end <= notes.starts[earlier]:
            return False
        notes.ends[earlier] = end
        return True
