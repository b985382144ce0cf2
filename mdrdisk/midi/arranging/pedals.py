"""Several parts' pedals as those of one piano."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator

from mdrdisk.midi import gm
from mdrdisk.midi.events import Event


def as_one(controls: Iterable[Event], channels: Container[int], end: int) -> Iterator[Event]:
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
