"""Several parts on one keyboard, which has each key only once."""

from collections.abc import Iterable
from itertools import pairwise

from mdrdisk.midi.arranging.notes import Line, Notes, line_of
from mdrdisk.midi.events import Track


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


def releases_and_strikes(notes: Notes, line: Line) -> tuple[Track, Track]:
    """Within a tick, the releases have to come first."""
    starts, ends, channels = notes.starts, notes.ends, notes.channels
    keys, velocities = notes.keys, notes.velocities
    ending = sorted(line, key=ends.__getitem__)
    releases = Track((ends[n], bytes((0x80 | channels[n], keys[n], 64))) for n in ending)
    strikes = Track((starts[n], bytes((0x90 | channels[n], keys[n], velocities[n]))) for n in line)
    return releases, strikes
