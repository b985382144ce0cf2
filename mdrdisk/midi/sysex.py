"""SysEx as a cable carries it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mdrdisk.basics import report
from mdrdisk.midi.events import Event, Midi, Track


def is_whole(message: bytes) -> bool:
    return message[0] == 0xF0 and message.endswith(b"\xf7") and message[1:-1].isascii()


def made_whole(song: Midi) -> Midi:
    """Each track as `whole_sysex` gives it. Most songs are so already."""
    begun = (m for track in song.asides for _, m in track if m.startswith((b"\xf0", b"\xf7\xf0")))
    if all(map(is_whole, begun)):
        return song
    return replace(song, tracks=[Track(whole_sysex(track)) for track in song.tracks])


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
