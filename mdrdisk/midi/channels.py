"""Moving a song's parts to other channels, with the messages that address them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from mdrdisk.basics import report
from mdrdisk.basics.messages import Message
from mdrdisk.midi import gm, smf
from mdrdisk.midi.events import Event, Midi, Track, is_meta, is_note_on

# In each pattern, every group is a byte that names a part or a channel.
_XG_PARTS = [
    re.compile(rb"\xf0\x43" + pattern, re.DOTALL)
    for pattern in (
        rb"[\x10-\x1f]\x4c\x08([\0-\x0f])\x04([\0-\x0f])",  # the channel that a part receives
        rb"[\x10-\x1f]\x4c[\x08\x0a]([\0-\x0f])",  # any other part parameter
        rb"[\x10-\x1f]\x4c(?:\x02\x01\x5b|\x03.\x0c)([\0-\x0f])",  # the part that an effect is on
        rb"[\0-\x0f]\x4c..\x08([\0-\x0f])\0.{4}([\0-\x0f])(?=..)",  # a part's bulk dump
        rb"[\0-\x0f]\x4c..[\x08\x0a]([\0-\x0f])(?=...)",
    )
]
_GS_PART = re.compile(rb"(?s)\xf0\x41.\x42\x12\x40([\x10-\x2f\x40-\x4f])(.)(.+).\xf7")
_GS_RECEIVE_CHANNEL = 2  # its address within a part


def readdress(message: bytes, moves: Mapping[int, int]) -> bytes:
    """A SysEx for the parts' new channels. Empty if it is for a part that is not kept."""
    new = bytearray(message)
    if found := next(filter(None, (pattern.match(message) for pattern in _XG_PARTS)), None):
        for group in range(1, found.re.groups + 1):
            if found[group][0] not in moves:
                return b""
            new[found.start(group)] = moves[found[group][0]]
        if message[2] < 0x10:
            new[-2] = -sum(new[4:-2]) % 128
    elif found := _GS_PART.fullmatch(message):
        block, address, values = found[1][0], found[2][0], found[3]
        channel = gm.GS_CHANNELS[block & 15]
        if channel not in moves:
            return b""
        new[found.start(1)] = block & 0xF0 | gm.GS_CHANNELS.index(moves[channel])
        at = _GS_RECEIVE_CHANNEL - address
        if block >> 4 == 1 and 0 <= at < len(values) and values[at] < 16:
            if values[at] not in moves:
                return b""
            new[found.start(3) + at] = moves[values[at]]
        new[-2] = -sum(new[5:-2]) % 128
    return bytes(new)


def _by_port(track: Sequence[Event]) -> Iterator[tuple[bytes, Event]]:
    port = smf.FIRST_PORT
    for event in track:
        if is_meta(event[1], smf.PORT):
            port = event[1][2:]
        else:
            yield port, event


def on_one_port(song: Midi) -> Midi:
    """Each port has 16 channels of its own. The later ports' parts go to those that are free."""
    marks = {m[2:] for track in song.asides for _, m in track if is_meta(m, smf.PORT)}
    if marks <= {smf.FIRST_PORT}:
        return song
    notes: dict[bytes, Counter[int]] = defaultdict(Counter)
    settings: dict[bytes, Track] = defaultdict(Track)
    for track in song.tracks:
        for port, event in _by_port(track):
            if event[1][0] >= 0xB0:
                settings[port].append(event)
            elif is_note_on(event[1]):
                notes[port][event[1][0] & 15] += 1
    if len(notes) < 2:
        return song
    played = dict(sorted(notes.items()))
    moves = _share_out(played, {port: gm.drum_channels(settings[port]) for port in played})
    return song.with_each_track(lambda track: _moved(track, moves))


def _share_out(
    played: dict[bytes, Counter[int]], drums: dict[bytes, set[int]]
) -> dict[bytes, dict[int, int]]:
    first, *later = played
    moves = {first: {channel: channel for channel in played[first]}}
    free = [n for n in range(16) if n not in played[first] and n != gm.DRUM_CHANNEL]
    kit = min(drums[first], default=gm.DRUM_CHANNEL)
    for number, port in enumerate(later, 2):
        moves[port] = {}
        for channel, notes in played[port].most_common():
            part = Message("thing.channel-of-port", channel=channel + 1, port=number)
            if channel in drums[port]:
                moves[port][channel] = kit
                report.note("drums-moved", part=part, channel=kit + 1)
            elif free:
                moves[port][channel] = free.pop(free.index(channel) if channel in free else 0)
                report.note("channel-moved", part=part, channel=moves[port][channel] + 1)
            else:
                report.note("left-out-part", part=part, notes=notes)
    taken = {channel for port in later for channel in moves[port].values()}
    moves[first] |= {n: n for n in range(16) if n not in taken or n == kit}
    return moves


def _moved(track: Sequence[Event], moves: dict[bytes, dict[int, int]]) -> Iterator[Event]:
    first = next(iter(moves))
    for port, (tick, message) in _by_port(track):
        own = moves.get(port, {})
        if message[0] < 0xF0:
            if message[0] & 15 in own:
                yield tick, gm.on_channel(message, own[message[0] & 15])
        elif message[0] != 0xF0 or port not in moves:
            yield tick, message
        elif (port == first or not gm.is_reset(message)) and (sysex := readdress(message, own)):
            yield tick, sysex
