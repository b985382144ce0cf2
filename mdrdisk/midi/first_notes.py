"""The first notes of a MIDI file, found without reading the rest of it."""

from collections.abc import Iterable

from mdrdisk.midi import coding, smf
from mdrdisk.midi.events import Event

_FIRST_LOOK = 96  # bytes of a track, which is doubled until they are enough

Strike = tuple[int, int]
"""A note's tick and its key."""


def strikes(events: Iterable[Event]) -> list[Strike]:
    return [
        (tick, message[1]) for tick, message in events if 0x90 <= message[0] < 0xA0 if message[2]
    ]


def of_file(data: bytes, count: int) -> list[Strike]:
    """Return that many notes, or all that there are. Those of one tick go from low to high."""
    layout = smf.chunks(data)
    if layout.format == 2:  # its tracks follow one another
        return sorted(strikes(coding.read(data).events()))[:count]
    first: list[Strike] = []
    for start, end in layout.tracks:
        size, end = _FIRST_LOOK, min(end, layout.readable)
        while True:
            ticks, messages = coding.decode(data[start : min(start + size, end)], 0)
            found = sorted(first + strikes(zip(ticks, messages, strict=True)))[:count]
            is_past_them = len(found) == count and ticks and ticks[-1] > found[-1][0]
            if is_past_them or start + size >= end:
                break
            size *= 2
        first = found
    return first
