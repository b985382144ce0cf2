"""The number at the start of a new disk's name, for an emulator that sorts names as text."""

import re
from collections.abc import Iterable, Iterator

PATTERN = r"([0-9]{1,6})[\W_].*"
_USUAL_WIDTH = 4


def after(names: Iterable[str]) -> Iterator[str]:
    """Yield numbers that sort after all those in these names, so that no disk's place shifts.

    They are as wide as the last of those. When narrow ones run out, 99 is followed by 990, since
    100 would sort before 11.
    """
    used = [found[1] for name in names if (found := re.fullmatch(PATTERN, name))]
    width = len(max(used, default="0" * _USUAL_WIDTH))
    number = max((int(digits) for digits in used if int(digits) < 10**width), default=0)
    while True:
        if number + 1 < 10**width:
            number += 1
        elif width < _USUAL_WIDTH:
            number, width = 10 * number, width + 1
        else:
            return
        yield f"{number:0{width}}"
