"""Printing. Every string goes through `plain`, so no text from a disk is markup or a control."""

from collections.abc import Callable, Container, Iterable, Sequence
from typing import NamedTuple

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from mdrdisk.basics import text
from mdrdisk.display.plain_tables import glyphs

Cell = str | int | Text
Parts = Iterable[RenderableType]


__all__ = ["Cell", "Parts", "facts", "glyphs", "heading", "plain", "show", "table"]


def plain(value: Cell, style: str = "") -> Text:
    return value if isinstance(value, Text) else Text(text.printable(str(value)), style)


def heading(words: str) -> Text:
    return Text.assemble("\n", plain(words, "bold"))


def table(
    headers: Sequence[str],
    rows: Iterable[Sequence[Cell]],
    *,
    right: Container[int] = (),
    wrap: Container[int] = (),
    tight: bool = False,
) -> Table:
    """Only the columns in `wrap` give way when the screen is narrow."""
    underlined = box.Box(str(box.SIMPLE_HEAD).replace("─", glyphs("─", "-")))
    result = Table(
        box=underlined if headers else None,
        show_header=bool(headers),
        show_edge=False,
        pad_edge=False,
        padding=(0, int(not tight), 0, 0) if headers else (0, 2, 0, 0),
    )
    cells = [[plain(cell) for cell in row] for row in rows]
    for index, header in enumerate(headers or [""] * len(cells[0] if cells else ())):
        result.add_column(
            plain(header),
            justify="right" if index in right else "left",
            no_wrap=index not in wrap,
            overflow="fold",
        )
    for row in cells:
        result.add_row(*row)
    return result


def facts(*pairs: tuple[str, Cell]) -> Table:
    return table(
        (), ((plain(name, "dim"), value) for name, value in pairs if value != ""), wrap=[1]
    )


def show(parts: Parts) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    for part in parts:
        console.print(part)


class Details(NamedTuple):
    all: bool = False
    registration: tuple[int, ...] = ()
    buttons: bool = False
    pattern: str | None = None
    block: str | None = None
    part: int | None = None


class View(NamedTuple):
    json: dict[str, object]
    parts: Callable[[], Parts]
