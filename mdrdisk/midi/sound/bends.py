"""Keeping notes low enough for the renderer, which runs off its samples far above the top key."""

from collections.abc import Sequence

from mdrdisk.midi import gm
from mdrdisk.midi.events import is_note_on

_HIGHEST = 143  # as a key. With the usual SoundFont, the first voice fails a few semitones higher
_MOST = 24  # semitones, as on an XG instrument
_ZEROS = {0: 0, 2: 64}  # of the registered parameters for the bend's range and the coarse tuning


def limit(messages: list[bytes], channels: Sequence[int]) -> None:
    """Lower the bend ranges and tunings that go too far. `channels` has the renderer's channels."""
    highest, distinct = [0] * 16, set(messages)
    if not any(message[0] >> 4 == 0xB and message[1] == gm.RPN_LOW for message in distinct):
        return
    for message in filter(is_note_on, distinct):
        channel = channels[message[0] & 15]
        highest[channel] = max(highest[channel], message[1])
    chosen: dict[int, int] = {}  # by channel, the parameter that data goes to
    for number, message in enumerate(messages):
        if message[0] >> 4 != 0xB:
            continue
        channel = channels[message[0] & 15]
        if message[1] == gm.RPN_LOW:
            chosen[channel] = message[2]
        elif message[1] == gm.DATA_HIGH and chosen.get(channel) in _ZEROS:
            most = _ZEROS[chosen[channel]] + min(_MOST, (_HIGHEST - highest[channel]) // 2)
            messages[number] = bytes((*message[:2], min(message[2], most)))
