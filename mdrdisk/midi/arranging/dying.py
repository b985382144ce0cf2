"""A piano's note dies away under the damper pedal, and an organ's does not.

So the organ holds what carries the harmony, and lets the other notes go. No step here ends a note
before its own key rises.
"""

from collections.abc import Sequence
from itertools import islice, pairwise

from mdrdisk.midi.arranging.notes import Line, Notes, line_of

_MOST_KEYS = 6  # on one keyboard, unless fingers hold more
_STEP = 2  # semitones. Notes that are so close clash, and the earlier one was only passing


def let_go(notes: Notes, keyboards: Sequence[Line], bass: Line, longest: int) -> None:
    """Shorten the notes that only a pedal holds. None is held for more than `longest` ticks.

    On each of the `keyboards`, no key may be struck while it is down.
    """
    everything = notes.union(*keyboards, bass)
    starts, releases, ends = notes.starts, notes.releases, notes.ends
    if not (held := line_of(note for note in everything if ends[note] > releases[note])):
        return
    for note in held:
        _let_go_at(notes, note, starts[note] + longest)
    _at_each_neighbour(notes, everything)
    for line in keyboards:
        _at_each_new_bass(notes, line, bass)
        _when_too_many(notes, line)


def _let_go_at(notes: Notes, note: int, tick: int) -> None:
    earliest = max(notes.releases[note], notes.starts[note] + 1)
    notes.ends[note] = min(notes.ends[note], max(tick, earliest))


def _at_each_neighbour(notes: Notes, line: Line) -> None:
    starts, ends, keys = notes.starts, notes.ends, notes.keys
    sounding: list[int] = []
    for note in line:
        start, key = starts[note], keys[note]
        sounding = [other for other in sounding if ends[other] > start]
        for other in sounding:
            if 0 < abs(keys[other] - key) <= _STEP:
                _let_go_at(notes, other, start)
                if ends[other] > notes.releases[note]:  # a finger holds it for longer
                    _let_go_at(notes, note, start)
        sounding.append(note)


def _at_each_new_bass(notes: Notes, line: Line, bass: Line) -> None:
    """A new bass note begins a new harmony, even where the pianist leaves the pedal down."""
    starts, keys = notes.starts, notes.keys
    changes = (starts[note] for before, note in pairwise(bass) if keys[note] != keys[before])
    change = next(changes, None)
    for note in line:
        while change is not None and change <= (starts[note] + notes.releases[note]) / 2:
            change = next(changes, None)
        if change is not None:
            _let_go_at(notes, note, change)


def _when_too_many(notes: Notes, line: Line) -> None:
    """The oldest go first, since they would have died away the most."""
    starts, releases, ends = notes.starts, notes.releases, notes.ends
    down: list[int] = []
    for note in line:
        start = starts[note]
        down = [other for other in down if ends[other] > start]
        ringing = (other for other in down if releases[other] <= start)
        for other in islice(ringing, max(0, len(down) + 1 - _MOST_KEYS)):
            _let_go_at(notes, other, start)
        down.append(note)
