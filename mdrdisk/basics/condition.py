"""Whether a file is whole, as far as its own structure can tell."""

from typing import NamedTuple


class Condition(NamedTuple):
    code: str = ""  # the problem's code in `check`; empty for a sound file
    damage: str = ""  # completes "the file ..."
    end: int = 0  # where its own structure ends; 0 if that cannot be told
    padded: int = 0  # and where its padding would end
    title: str = ""
    proven: bool = False  # tidy enough to vouch for clusters that were only guessed
    seconds: float | None = None  # how long it plays, if asked; the title may then be left out


def blank_sector(data: bytes, start: int, end: int) -> int:
    """The offset of the first sector of zeros that lies wholly in this span, or -1."""
    zeros = bytes(512)
    while (start := data.find(zeros, start, end)) >= 0:
        if start % 512 == 0:
            break
        start += -start % 512
    return start
