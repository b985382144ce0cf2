"""Moving an ordinary song's parts to an Electone's XG channels, 5 to 14."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from mdrdisk.basics import report
from mdrdisk.instruments.electone import evt
from mdrdisk.midi import channels, gm
from mdrdisk.midi.events import Event, Midi, is_note_on, notes_by_channel


def has_too_many_parts(song: Midi) -> bool:
    return len({m[0] for m in song.messages if is_note_on(m)}) > len(evt.BACKING)


def assign(events: Sequence[Event], drums: set[int]) -> dict[int, int]:
    """The new channel of each part. Of more than ten, drums and then the busiest are kept."""
    played = notes_by_channel(events)
    ranked = sorted(played, key=lambda channel: (channel not in drums, -played[channel], channel))
    kept, dropped = sorted(ranked[: len(evt.BACKING)]), sorted(ranked[len(evt.BACKING) :])
    if dropped:
        notes = sum(played[channel] for channel in dropped)
        report.note("left-out-channels", channels=[n + 1 for n in dropped], notes=notes)
    moves = {channel: channel for channel in kept if channel in evt.BACKING}
    free = sorted(set(evt.BACKING) - set(moves), key=lambda n: (n == gm.DRUM_CHANNEL, n))
    return moves | dict(zip((n for n in kept if n not in moves), free, strict=False))


def move(events: Sequence[Event]) -> Iterator[Event]:
    drums = gm.drum_channels(events)
    return moved(events, assign(events, drums), drums)


def moved(events: Sequence[Event], moves: dict[int, int], drums: set[int]) -> Iterator[Event]:
    # Every reset makes channel 10 the only drums, so any other arrangement is said after each.
    modes = [
        gm.xg_part_mode(new, old in drums)
        for old, new in moves.items()
        if (old in drums) != (new == gm.DRUM_CHANNEL)
    ]
    stays = all(old == new for old, new in moves.items())
    opening = (message for _, message in takewhile(lambda event: event[0] == 0, events))
    if modes and stays and set(modes) <= set(opening):
        modes = []  # it has been moved before
    yield from ((0, mode) for mode in modes)
    for tick, message in events:
        if message[0] < 0xF0:
            if (channel := moves.get(message[0] & 15)) is not None:
                yield tick, gm.on_channel(message, channel)
        elif message[0] == 0xF0 and (sysex := channels.readdress(message, moves)):
            yield tick, sysex
            if gm.is_reset(sysex):
                yield from ((tick, mode) for mode in modes)
