"""Moving an ordinary song's parts to an Electone's XG channels, 5 to 14."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from mdrdisk import report, text
from mdrdisk.formats import evt, midi, smf
from mdrdisk.formats.midi import Event
from mdrdisk.music import gm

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
_GS_PART = re.compile(rb"(?s)\xf0\x41.\x42\x12\x40([\x10-\x2f\x40-\x4f])..+.\xf7")


def assign(events: Sequence[Event], drums: set[int]) -> dict[int, int]:
    """The new channel of each part. Of more than ten, drums and then the busiest are kept."""
    played = Counter(message[0] & 15 for _, message in events if midi.is_note_on(message))
    ranked = sorted(played, key=lambda channel: (channel not in drums, -played[channel], channel))
    kept, dropped = sorted(ranked[: len(evt.BACKING)]), sorted(ranked[len(evt.BACKING) :])
    if dropped:
        report.note(
            f"an Electone has ten XG parts, so channel{'s' * (len(dropped) > 1)} "
            f"{', '.join(str(n + 1) for n in dropped)} "
            f"({text.count(sum(played[n] for n in dropped), 'note')}) had to be left out"
        )
    moves = {channel: channel for channel in kept if channel in evt.BACKING}
    free = sorted(set(evt.BACKING) - set(moves), key=lambda n: (n == gm.DRUM_CHANNEL, n))
    return moves | dict(zip((n for n in kept if n not in moves), free, strict=False))


def _readdress(message: bytes, moves: dict[int, int]) -> bytes:
    """Empty for a message to a part that is not kept."""
    new = bytearray(message)
    if found := next(filter(None, (pattern.match(message) for pattern in _XG_PARTS)), None):
        for group in range(1, found.re.groups + 1):
            if found[group][0] not in moves:
                return b""
            new[found.start(group)] = moves[found[group][0]]
        if message[2] < 0x10:
            new[-2] = -sum(new[4:-2]) % 128
    elif found := _GS_PART.fullmatch(message):
        channel = gm.GS_CHANNELS[found[1][0] & 15]
        if channel not in moves:
            return b""
        new[6] = new[6] & 0xF0 | gm.GS_CHANNELS.index(moves[channel])
        new[-2] = -sum(new[5:-2]) % 128
    return bytes(new)


def move(events: Sequence[Event]) -> Iterator[Event]:
    drums = gm.drum_channels(events)
    moves = assign(events, drums)
    # Every reset makes channel 10 the only drums, so any other arrangement is said after each.
    modes = [
        gm.xg_part_mode(new, old in drums)
        for old, new in moves.items()
        if (old in drums) != (new == gm.DRUM_CHANNEL)
    ]
    yield from ((0, mode) for mode in modes)
    for tick, message in events:
        if message[0] < 0xF0:
            if (channel := moves.get(message[0] & 15)) is not None:
                yield tick, gm.on_channel(message, channel)
        elif message[0] == 0xF0 and (sysex := _readdress(message, moves)):
            yield tick, sysex
            if smf.is_xg_on(sysex) or smf.is_gm_on(sysex) or gm.is_gs_reset(sysex):
                yield from ((tick, mode) for mode in modes)
