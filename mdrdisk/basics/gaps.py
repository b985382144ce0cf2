"""The places where a file could not be read, and a song that was taken up again after them."""

from collections.abc import Sequence
from typing import NamedTuple


class Gap(NamedTuple):
    offset: int  # of the first unreadable byte in the file
    size: int
    seconds: float  # how far into the song it begins
    is_resumed: bool  # events after it were found and kept


class Bridged(NamedTuple):
    """A well-formed file that has all the events which could be read."""

    data: bytes
    gaps: tuple[Gap, ...]


def within(span: range, unreadable: Sequence[range]) -> list[range]:
    """Return the parts of `span` that are unreadable."""
    parts = (range(max(bad.start, span.start), min(bad.stop, span.stop)) for bad in unreadable)
    return [part for part in parts if part]


def stretches(span: range, unreadable: Sequence[range]) -> list[range]:
    """Return the part of `span` before its first gap, and the part after each. Any may be empty."""
    gaps = within(span, unreadable)
    starts = [span.start, *(gap.stop for gap in gaps)]
    return list(map(range, starts, [*(gap.start for gap in gaps), span.stop]))
