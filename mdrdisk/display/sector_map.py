"""A floppy's good and bad sectors, with one character for each track."""

from collections import Counter
from collections.abc import Collection

_LABEL_STEP = 10
_KEY = ". a good track    1-9 so many bad sectors    X more, or all"


def _mark(bad: int, per_track: int) -> str:
    return "X" if bad > 9 or bad == per_track else str(bad or ".")


def lines(sectors: int, per_track: int, bad: Collection[int]) -> list[str]:
    """The 80 cylinders and their labels are too wide for a terminal, so they make two halves."""
    bad_on = Counter(sector // per_track for sector in bad)
    cylinders = range(-(-sectors // (2 * per_track)))
    half = len(cylinders) // 2 // _LABEL_STEP * _LABEL_STEP
    shown = []
    for row in (cylinders[:half], cylinders[half:]):
        shown.append(
            "Track   " + "".join(f"{c:<{_LABEL_STEP}}" for c in row[::_LABEL_STEP]).rstrip()
        )
        for side in (0, 1):
            marks = (_mark(bad_on[2 * cylinder + side], per_track) for cylinder in row)
            shown.append(f"Side {side}  {''.join(marks)}")
    return [*shown, _KEY] if bad else shown
