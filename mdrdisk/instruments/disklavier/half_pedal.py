"""An early Disklavier takes any pedal value but 0 as fully down, so depths go on channel 3."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from mdrdisk.basics import report
from mdrdisk.midi import gm
from mdrdisk.midi.events import Event, Midi, is_note_on
from mdrdisk.midi.player_piano import DEPTH

# The value from which a pedal is pressed, and the one under which it is lifted again.
_LIKE_YAMAHA = {gm.HOLD: (84, 82), gm.SOFT: (64, 61)}
_LIKE_GM = (64, 64)


def split(song: Midi, keys: Collection[int]) -> Midi:
    """The pedals of the channels in `keys` become on/off."""
    values: dict[bytes, set[int]] = defaultdict(set)
    for message in song.messages:
        if message[0] >> 4 == 0xB and message[1] in gm.PEDALS:
            values[message[:2]].add(message[2])
    uneven = {p for p, seen in values.items() if p[0] & 15 in keys and not seen <= {0, 127}}
    if not uneven:
        return song
    gradual = {p for p in uneven if p[1] in _LIKE_YAMAHA and len(values[p] - {0}) > 1}
    with_depth = {p for p in gradual if bytes((0xB0 | DEPTH, p[1])) not in values}
    if gradual and any(m[0] == 0x90 | DEPTH and is_note_on(m) for m in song.messages):
        report.note("left-out-pedal-depth")
        with_depth = set()
    elif with_depth:
        report.note("pedal-depth-moved")
    points = dict.fromkeys(uneven, _LIKE_GM)
    for pedal in gradual:
        if max(values[pedal]) >= _LIKE_YAMAHA[pedal[1]][0]:  # or it would never be pressed
            points[pedal] = _LIKE_YAMAHA[pedal[1]]
    whole = replace(song, tracks=[song.events()])
    return whole.with_each_track(lambda events: _switched(events, points, with_depth))


def _switched(
    events: Sequence[Event], points: dict[bytes, tuple[int, int]], with_depth: set[bytes]
) -> Iterator[Event]:
    down: set[bytes] = set()
    for tick, message in events:
        if (pedal := message[:2]) not in points:
            yield tick, message
            continue
        press, lift = points[pedal]
        is_down = message[2] >= (lift if pedal in down else press)
        if is_down != (pedal in down):
            down ^= {pedal}
            yield tick, gm.switch(pedal[0] & 15, pedal[1], is_down)
        if pedal in with_depth:
            yield tick, gm.on_channel(message, DEPTH)
