"""Tables as plain lines, for listings. Loading Rich would take a quarter of their time."""

import io
import os
import shutil
import sys
import unicodedata
from collections.abc import Container, Iterator, Sequence
from typing import TextIO

from mdrdisk.basics import text

StyledCell = tuple[str, str]
"""Words and their style."""

_CODES = {"bold": 1, "dim": 2, "red": 31, "green": 32, "yellow": 33, "magenta": 35, "cyan": 36}


class Recoded(io.TextIOWrapper):
    """UTF-8 in place of Windows' code page. Its reader, such as `more`, may not know that."""


def _is_unicode() -> bool:
    return (sys.stdout.encoding or "").lower().startswith("utf")


def glyphs(fancy: str, simple: str) -> str:
    """`simple` wherever the reader may not take UTF-8."""
    return fancy if _is_unicode() and not isinstance(sys.stdout, Recoded) else simple


def _has_colour(stream: TextIO) -> bool:
    if os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    knows_codes = os.name != "nt" or "WT_SESSION" in os.environ
    return bool(os.environ.get("FORCE_COLOR")) or (stream.isatty() and knows_codes)


def styled(words: str, style: str = "", stream: TextIO | None = None) -> str:
    safe = text.printable(words)
    is_styled = style and safe and _has_colour(stream or sys.stdout)
    return f"\x1b[{_CODES[style]}m{safe}\x1b[0m" if is_styled else safe


def width(words: str) -> int:
    if words.isascii():
        return len(words)
    if not _is_unicode():
        return len(text.to_ascii(words))
    wide = sum(unicodedata.east_asian_width(sign) in "WF" for sign in words)
    return len(words) + wide - sum(bool(unicodedata.combining(sign)) for sign in words)


def _start(words: str, room: int) -> str:
    while width(words) > room:
        words = words[: min(room, len(words) - 1)]
    return words


def fold(words: str, room: int) -> Iterator[str]:
    while width(words) > room:
        line = _start(words, room) or words[0]
        line = line if words[len(line)] == " " else line.rpartition(" ")[0] or line
        yield line
        words = words[len(line) :].lstrip()
    yield words


def _room(columns: int) -> int:
    return shutil.get_terminal_size().columns - 2 * (columns - 1)


def _line(cells: Sequence[StyledCell], widths: Sequence[int], right: Container[int]) -> str:
    padded = []
    for index, (words, style) in enumerate(cells):
        space = " " * (widths[index] - width(words))
        padded.append(
            space + styled(words, style) if index in right else styled(words, style) + space
        )
    return "  ".join(padded).rstrip()


def table(
    headers: Sequence[str],
    rows: Sequence[Sequence[StyledCell]],
    *,
    right: Container[int],
    wrap: int,
) -> Iterator[str]:
    """Only the column `wrap` gives way when the screen is narrow."""
    cells = [[(text.printable(words), style) for words, style in row] for row in rows]
    cells.insert(0, [(header, "bold") for header in headers])
    widths = [max(width(words) for words, _ in column) for column in zip(*cells, strict=True)]
    widths[wrap] = min(widths[wrap], max(8, _room(len(widths)) - sum(widths) + widths[wrap]))
    for number, row in enumerate(cells):
        first, *more = fold(row[wrap][0], widths[wrap])
        yield _line([*row[:wrap], (first, row[wrap][1]), *row[wrap + 1 :]], widths, right)
        yield from (
            _line([("", "")] * wrap + [(rest, row[wrap][1])], widths, right) for rest in more
        )
        if number == 0:
            yield glyphs("─", "-") * (sum(widths) + 2 * (len(widths) - 1))


def overview(
    headers: Sequence[str], rows: Sequence[Sequence[str]], *, right: Container[int]
) -> Iterator[str]:
    """A row is one line. The last column is cut to fit, and then the first loses its start."""
    cells = [[text.printable(cell) for cell in row] for row in (headers, *rows)]
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]
    room = _room(len(widths))
    widths[-1] = max(min(widths[-1], 12), min(widths[-1], room - sum(widths[:-1])))
    widths[0] = max(min(widths[0], 12), min(widths[0], room - sum(widths[1:])))
    cells.insert(1, [glyphs("─", "-") * each for each in widths])
    for first, *middle, last in cells:
        while width(first) > widths[0]:
            first = "..." + first[max(4, len(first) - widths[0] + 3) :]
        yield _line(
            [(cell, "") for cell in (first, *middle, _start(last, widths[-1]))], widths, right
        )
