"""What has to be let go where a song breaks off, so that nothing goes on sounding."""

from collections.abc import Iterable

from mdrdisk.midi import gm

_CENTRE = b"\0\x40"  # of a pitch bend


def of_keys_and_pedals(messages: Iterable[bytes], *, each_stroke: bool = True) -> list[bytes]:
    """Return a release for each key and pedal that these messages leave down.

    With `each_stroke`, a key that was struck twice is released twice, since some instruments give
    each stroke a voice. A piano has only the one key.
    """
    down: dict[tuple[int, int], int] = {}
    for message in messages:
        status = message[0]
        if status < 0xA0:
            key = status | 0x10, message[1]
            if status >= 0x90 and message[2]:
                down[key] = down.get(key, 0) + 1 if each_stroke else 1
            else:
                down[key] = max(0, down.get(key, 0) - 1)
        elif status >> 4 == 0xB and message[1] in gm.PEDALS:
            down[status, message[1]] = int(message[2] > 0)
    return [bytes((*held, 0)) for held, count in down.items() for _ in range(count)]


def of_bends(messages: Iterable[bytes]) -> list[bytes]:
    """Return a centred pitch bend for each channel that these messages leave bent."""
    bends = {message[:1]: message[1:] for message in messages if message[0] >> 4 == 0xE}
    return [status + _CENTRE for status, bend in bends.items() if bend != _CENTRE]
