"""Several parts on one keyboard, which has each key and each pedal only once."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator

from mdrdisk.midi import gm
from mdrdisk.midi.arranging.notes import Line, Notes, line_of
from mdrdisk.midi.events import Event, Track


def share_keys(notes: Notes, line: Iterable[int], together: int = 0) -> Line:
    """The notes that remain when those that start on one key within `together` ticks are merged.

    A key is struck again for each new note, and let go only when the last one ends.
    """
    starts, ends, keys, velocities = notes.starts, notes.ends, notes.keys, notes.velocities
    releases, latest, kept = notes.releases, [-1] * 128, line_of()
    for note in line:
        start, earlier = starts[note], latest[keys[note]]
        if ends[note] <= start:
            ends[note] = start + 1
        if earlier >= 0 and ends[earlier] > start:
            released = max(releases[earlier], releases[note])
            if start - starts[earlier] <= together:
                releases[earlier] = released
                ends[earlier] = max(ends[earlier], ends[note])
                if velocities[note] > velocities[earlier]:
                    velocities[earlier] = velocities[note]
                    notes.programs[earlier] = notes.programs[note]
                continue
            releases[note] = released
            ends[note], ends[earlier] = max(ends[note], ends[earlier]), start
        latest[keys[note]] = note
        kept.append(note)
    return kept


def one_at_a_time(notes: Notes, line: Line, together: int = 0) -> None:
    """Each note ends where the next begins, if not before.

    Notes that start within `together` ticks are a chord, and do not end each other.
    """
    starts, ends, following = notes.starts, notes.ends, 0
    for note in line:
        while following < len(line) and starts[line[following]] <= starts[note] + together:
            following += 1
        if following < len(line) and ends[note] > starts[line[following]]:
            ends[note] = starts[line[following]]


def releases_and_strikes(notes: Notes, line: Line) -> tuple[Track, Track]:
    """Within a tick, the releases have to come first."""
    starts, ends, channels = notes.starts, notes.ends, notes.channels
    keys, velocities = notes.keys, notes.velocities
    ending = sorted(line, key=ends.__getitem__)
    releases = Track((ends[n], bytes((0x80 | channels[n], keys[n], 64))) for n in ending)
    strikes = Track((starts[n], bytes((0x90 | channels[n], keys[n], velocities[n]))) for n in line)
    return releases, strikes


def pedals_as_one(controls: Iterable[Event], channels: Container[int], end: int) -> Iterator[Event]:
    """On channel 1. Each is as far down as any of the parts has it, and is up at the `end`."""
    depths: dict[int, dict[int, int]] = defaultdict(dict)  # by pedal and then by channel
    for tick, message in controls:
        if message[0] >> 4 != 0xB or message[0] & 15 not in channels:
            continue
        channel, number, value = message[0] & 15, message[1], message[2]
        if number in gm.PEDALS:
            before = max(depths[number].values(), default=None)
            depths[number][channel] = value
            if len(depths[number]) == 1 or max(depths[number].values()) != before:
                yield tick, gm.control(0, number, max(depths[number].values()))
        elif number == gm.RESET:
            for pedal in (pedal for pedal, own in depths.items() if own.get(channel)):
                depths[pedal][channel] = 0
                yield tick, gm.control(0, pedal, max(depths[pedal].values()))
    for pedal, own in depths.items():
        if any(own.values()):
            yield end, gm.control(0, pedal, 0)
