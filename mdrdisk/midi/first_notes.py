"""The first notes of a MIDI file, found without reading the rest of it."""

from collections.abc import Iterable
from contextlib import suppress

from mdrdisk.midi import coding, smf
from mdrdisk.midi.events import Event

_NEVER = 1 << 62  # as a tick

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
        last = first[-1][0] if len(first) == count else _NEVER
        first = sorted(first + _in_track(data, start, min(end, layout.readable), count, last))[
            :count
        ]
    return first


def _in_track(data: bytes, at: int, end: int, count: int, last: int) -> list[Strike]:
    """Read a track up to the tick `last`, or up to that of its own note number `count`."""
    found: list[Strike] = []
    tick = status = 0
    with suppress(IndexError):
        while at < end:
            delta, at = (data[at], at + 1) if data[at] < 0x80 else smf.read_number(data, at)
            if (tick := tick + delta) > last:
                break
            if (byte := data[at]) >= 0xF0:
                at = _past_system_message(data, at, end)
                continue
            if byte >= 0x80:
                status, at = byte, at + 1
            elif not status:
                break
            at += 1 if 0xC0 <= status < 0xE0 else 2
            if 0x90 <= status < 0xA0 and at <= end and data[at - 1]:
                found.append((tick, min(data[at - 2], 127)))
                last = tick if len(found) == count else last
    return found


def _past_system_message(data: bytes, at: int, end: int) -> int:
    status = data[at]
    if status not in (0xF0, 0xF7, 0xFF):
        return at + 1 + smf.STRAY_DATA.get(status, 0)
    if status == 0xFF and data[at + 1] == smf.END_OF_TRACK:
        return end
    size, at = smf.read_number(data, at + (2 if status == 0xFF else 1))
    return at + size
