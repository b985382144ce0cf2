"""Several parts on one keyboard, which has each key only once."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from mdrdisk.midi import midifile
from mdrdisk.midi.arranging.notes import Line, Notes, line_of
from mdrdisk.midi.midifile import Event

_SORTED_AT_ONCE = 50_000


def share_keys(notes: Notes, line: Iterable[int], together: int = 0) -> Line:
    """The notes that remain when those that start on one key within `together` ticks are merged.

    A key is struck again for each new note, and let go only when the last one ends.
    """
    starts, ends, keys, velocities = notes.starts, notes.ends, notes.keys, notes.velocities
    latest, kept = [-1] * 128, line_of()
    for note in line:
        start, earlier = starts[note], latest[keys[note]]
        if ends[note] <= start:
            ends[note] = start + 1
        if earlier >= 0 and ends[earlier] > start:
            if start - starts[earlier] <= together:
                ends[earlier] = max(ends[earlier], ends[note])
                if velocities[note] > velocities[earlier]:
                    velocities[earlier] = velocities[note]
                    notes.programs[earlier] = notes.programs[note]
                continue
            ends[note], ends[earlier] = max(ends[note], ends[earlier]), start
        latest[keys[note]] = note
        kept.append(note)
    return kept


def one_at_a_time(notes: Notes, line: Line) -> None:
    """Each note ends where the next begins, if not before. No two of them start together."""
    starts, ends = notes.starts, notes.ends
    for note, following in pairwise(line):
        if ends[note] > starts[following]:
            ends[note] = starts[following]


def by_end(notes: Notes, line: Line) -> Line:
    """Sorted a stretch at a time, since sorting takes 80 bytes for each note."""
    end_of, ended = notes.ends.__getitem__, line_of()
    sounding: list[int] = []
    for at in range(0, len(line), _SORTED_AT_ONCE):
        over = bisect_right(sounding, notes.starts[line[at]], key=end_of)
        ended.extend(sounding[:over])
        sounding = sorted([*sounding[over:], *line[at : at + _SORTED_AT_ONCE]], key=end_of)
    ended.extend(sounding)
    return ended


def releases_and_strikes(notes: Notes, line: Line) -> tuple[Sequence[Event], Sequence[Event]]:
    """Within a tick, the releases have to come first. These notes must not change afterwards."""
    starts, ends, channels = notes.starts, notes.ends, notes.channels
    keys, velocities = notes.keys, notes.velocities
    ending = by_end(notes, line)

    def releases() -> Iterator[Event]:
        return ((ends[n], bytes((0x80 | channels[n], keys[n], 64))) for n in ending)

    def strikes() -> Iterator[Event]:
        return ((starts[n], bytes((0x90 | channels[n], keys[n], velocities[n]))) for n in line)

    return midifile.made_by(releases, 2 * len(notes)), midifile.made_by(strikes, 2 * len(notes))
