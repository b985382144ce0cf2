"""The bass on the pedals, with the lower keyboard above it."""

from bisect import bisect_left
from collections.abc import Container, Iterator

from mdrdisk.midi.arranging import folding
from mdrdisk.midi.arranging.notes import Line, Notes, line_of
from mdrdisk.midi.arranging.repeats import AS_ONE
from mdrdisk.midi.events import TempoMap

KEYS = range(36, 56)  # that the pedals' bass voices are assumed to suit
_HIGHEST_DOUBLE = 67  # no bass is written higher
_MOST_COMPARED = 32  # pedal notes under one held key, or a song of drones would take for ever


class Pedals:
    """A bass line whose notes do not overlap."""

    def __init__(self, notes: Notes, line: Line, tempo: TempoMap) -> None:
        self._notes, self._line, self._tempo = notes, line, tempo
        self._together = tempo.division // 12

    def fold(self) -> None:
        folding.by_phrase(self._notes, self._line, KEYS, self._tempo.division)

    def without_doubles(self, harmony: Line, assigned: Container[int]) -> Line:
        """Leave out the low notes that only strike the bass again, in any octave.

        It goes by the keys as they were written, so it comes before any folding.
        """
        notes, written, seconds = self._notes, self._notes.keys, self._tempo.seconds

        def is_double(note: int) -> bool:
            if written[note] > _HIGHEST_DOUBLE or notes.channels[note] in assigned:
                return False
            start, key = notes.starts[note], written[note]
            return any(
                (key - written[pedal]) % 12 == 0
                and key <= max(KEYS[-1], written[pedal])
                and abs(seconds(notes.starts[pedal]) - seconds(start)) <= AS_ONE
                for pedal in self._during(start - self._together, start + self._together + 1)
            )

        return line_of(note for note in harmony if not is_double(note))

    def go_below(self, harmony: Line, assigned: Container[int]) -> None:
        """A pedal note goes down an octave if it can. Otherwise the note under it goes up."""
        notes, keys = self._notes, self._notes.keys
        low = line_of(note for note in harmony if keys[note] <= KEYS[-1])
        for note in low:
            for pedal in self._under(note):
                if keys[note] <= keys[pedal] and keys[pedal] - 12 in KEYS:
                    keys[pedal] -= 12
        for note in (note for note in low if notes.channels[note] not in assigned):
            highest = max((keys[pedal] for pedal in self._under(note)), default=0)
            keys[note] = folding.fold(keys[note], range(highest + 1, 128))

    def _under(self, note: int) -> Iterator[int]:
        """The pedal notes that sound while this key is down, for more than a moment."""
        start, release = self._notes.starts[note], self._notes.releases[note]
        moment = min(self._together, (release - start) // 4)
        return self._during(start + moment, max(start + 1, release - moment))

    def _during(self, start: int, end: int) -> Iterator[int]:
        notes, line = self._notes, self._line
        first = bisect_left(line, start + 1, key=notes.ends.__getitem__)
        stop = bisect_left(line, end, first, key=notes.starts.__getitem__)
        return iter(line[first : min(stop, first + _MOST_COMPARED)])
