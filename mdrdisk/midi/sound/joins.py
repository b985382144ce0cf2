"""Windows of sound, one after another.

Neighbours agree unless the renderer ran out of voices or a note was struck late. So each runs on
a little into the next, and fades into it.
"""

import math
from array import array
from operator import mul

from mdrdisk.midi.sound.renderer import BLOCK_BYTES, SECOND

OVERLAP = SECOND // 25
_ENDING_BYTES = SECOND // 50 * BLOCK_BYTES


class Joiner:
    def __init__(self) -> None:
        self._overlap = b""

    def next(self, window: bytes, *, is_last: bool) -> bytes:
        """Each window comes with `OVERLAP` blocks more than it gives."""
        size = len(window) - OVERLAP * BLOCK_BYTES
        earlier, self._overlap = self._overlap, window[size:]
        joined = bytearray(window)
        joined[: len(earlier)] = _cross_faded(earlier, window[: len(earlier)])
        del joined[size:]
        if is_last:  # a note that is cut off would click
            ending = array("h", joined[-_ENDING_BYTES:])
            faded = (each * (1 - n / len(ending)) for n, each in enumerate(ending, 1))
            joined[-_ENDING_BYTES:] = array("h", map(round, faded)).tobytes()
        return bytes(joined)


def _cross_faded(earlier: bytes, later: bytes) -> bytes:
    """Sounds that are out of step partly cancel, so the fade makes up for that."""
    if earlier == later:
        return later
    old, new = array("h", earlier), array("h", later)
    power = math.hypot(*old) * math.hypot(*new)
    likeness = max(-0.8, sum(map(mul, old, new)) / power) if power else 1
    mixed = array("h")
    for n, (going, coming) in enumerate(zip(old, new, strict=True)):
        share = n / len(old)
        level = math.sqrt(1 - 2 * share * (1 - share) * (1 - likeness))
        sample = round((going + share * (coming - going)) / level)
        mixed.append(max(-32768, min(32767, sample)))
    return mixed.tobytes()
