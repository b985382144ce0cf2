"""On a piano with a tone generator, the other parts leave the keys' channels, with their voices."""

import math
from collections.abc import Iterator

from mdrdisk.instruments.disklavier.to_midi import DEPTH, is_pedal
from mdrdisk.midi import channels, gm, player_piano
from mdrdisk.midi.arranging.parts import Ensemble
from mdrdisk.midi.events import Event


def new_channels(ensemble: Ensemble, others: set[int]) -> dict[int, int]:
    """A part for which no channel is free stays where it is, except that drums join channel 10."""
    moves = {channel: channel for channel in others}
    taken = {*others, *player_piano.KEYS, gm.DRUM_CHANNEL}
    free = sorted(set(range(16)) - taken, key=lambda channel: (channel == DEPTH, channel))
    for channel in sorted(others.intersection(player_piano.KEYS)):
        if channel in ensemble.drums and not (free and gm.DRUM_CHANNEL in moves.values()):
            moves[channel] = gm.DRUM_CHANNEL
        elif free:
            moves[channel] = free.pop(0)
    return moves


def moved(
    ensemble: Ensemble, others: dict[int, int], pianos: dict[int, int], on_keys: set[int]
) -> Iterator[Event]:
    """All but the metas, and the keys' notes and pedals. `pianos` keep their other settings."""
    busy = {*others, *others.values(), *on_keys, *player_piano.KEYS}
    moves = {n: n for n in range(16) if n not in busy} | others | pianos
    unmarked = set(others).intersection(ensemble.drums) - ensemble.marked_drums
    modes = [gm.xg_part_mode(others[n], True) for n in sorted(unmarked)]
    yield from ((0, mode) for mode in modes)
    pedalled = (t for t, m in ensemble.controls if m[0] & 15 in on_keys and is_pedal(m, m[0] & 15))
    first_pedal = next(pedalled, math.inf)
    for tick, message in ensemble.events:
        if message[0] < 0xF0:
            old = message[0] & 15
            if old in pianos and not _suits_keys(message, len(on_keys) == 1, tick >= first_pedal):
                continue
            if old in moves:
                yield tick, gm.on_channel(message, moves[old])
        elif message[0] == 0xF7:
            yield tick, message
        elif message[0] == 0xF0 and (sysex := channels.readdress(message, moves)):
            yield tick, sysex
            yield from ((tick, mode) for mode in modes if gm.is_reset(sysex))


def _suits_keys(message: bytes, is_alone: bool, has_pedalled: bool) -> bool:
    """'All notes off' from one part would lift another's keys, and the pedals have their resets."""
    kind, number = message[0] >> 4, message[1]
    if kind == 0xB and number == gm.RESET and has_pedalled:
        return False
    if kind == 0xB:
        return number not in gm.PEDALS and (is_alone or number < gm.SOUND_OFF)
    return number in gm.PIANOS if kind == 0xC else kind > 9
