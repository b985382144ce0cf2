"""A picture of where a disk's songs lie."""

from collections.abc import Iterator, Sequence

from rich.text import Text

from mdrdisk.basics import text
from mdrdisk.display import console

_COLOURS = ("cyan", "green", "yellow", "magenta", "blue")
_MAP_WIDTH, _MAP_ROWS = 72, 10


def picture(uses: Sequence[str | int], cluster_size: int) -> Iterator[Text]:
    song, other, free = tuple(console.glyphs("█▒·", "#+."))
    marks = {
        "bad": ("X", "bold red"),
        "lost": ("?", "red"),
        "file": (other, ""),
        "free": (free, "dim"),
    }
    step = -(-len(uses) // (_MAP_WIDTH * _MAP_ROWS))
    yield console.heading(f"Map, {text.size(step * cluster_size)} to a mark")
    line, last = Text(), None
    for index, at in enumerate(range(0, len(uses), step)):
        group = uses[at : at + step]
        numbers = [use for use in group if isinstance(use, int)]
        if numbers and "bad" not in group:  # a song starts with its last digit, for lack of colour
            mark = song if numbers[-1] == last else str(numbers[-1] % 10)
            line.append(mark, _COLOURS[numbers[-1] % len(_COLOURS)])
            last = numbers[-1]
        else:
            line.append(*next(mark for use, mark in marks.items() if use in group))
        if (index + 1) % _MAP_WIDTH == 0 or at + step >= len(uses):
            yield line
            line = Text()
    yield Text(
        f"3{song} song 3, 13, ...  {other} other file  {free} free  ? lost  X unreadable", "dim"
    )
