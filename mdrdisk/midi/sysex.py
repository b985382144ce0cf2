"""SysEx as a cable carries it."""

from collections.abc import Iterator, Sequence

from mdrdisk.basics import report
from mdrdisk.midi.midifile import Event


def whole_sysex(track: Sequence[Event]) -> Iterator[Event]:
    """Join a SysEx that was sent in packets, and leave out one that no cable could carry."""
    begun, broken = b"", 0
    for tick, message in track:
        if message[0] == 0xF7 and (begun or message[1:2] == b"\xf0"):
            message, begun = begun + message[1:], b""
        elif begun and message[0] != 0xFF:
            yield tick, begun + b"\xf7"
            begun = b""
        if message[0] != 0xF0:
            yield tick, message
        elif not message[1:].removesuffix(b"\xf7").isascii():
            broken += 1
        elif message.endswith(b"\xf7"):
            yield tick, message
        else:
            begun = message
    if begun:
        yield track[-1][0], begun + b"\xf7"
    if broken:
        report.note("left-out-sysex", messages=broken)
