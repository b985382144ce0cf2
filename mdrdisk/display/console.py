"""Printing. Every string goes through `plain`, so no text from a disk is markup or a control."""

import shutil
import sys
from collections.abc import Container, Iterable, Iterator, Sequence

from rich import box
from rich.cells import cell_len, set_cell_size
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from mdrdisk import text

Cell = str | int | Text
Parts = Iterable[RenderableType]


def plain(value: Cell, style: str = "") -> Text:
    return value if isinstance(value, Text) else Text(text.printable(str(value)), style)


def glyphs(fancy: str, simple: str) -> str:
    """`simple` for a console that is not UTF-8."""
    return fancy if (sys.stdout.encoding or "").lower().startswith("utf") else simple


def heading(words: str) -> Text:
    return Text.assemble("\n", plain(words, "bold"))


def table(
    headers: Sequence[str], rows: Iterable[Sequence[Cell]], right: Container[int] = (),
    wrap: Container[int] = (), *, tight: bool = False,
) -> Table:  # fmt: skip
    """Only the columns in `wrap` give way when the screen is narrow."""
    result = Table(
        box=box.SIMPLE_HEAD if headers else None, show_header=bool(headers), show_edge=False,
        pad_edge=False, padding=(0, int(not tight), 0, 0) if headers else (0, 2, 0, 0),
    )  # fmt: skip
    cells = [[plain(cell) for cell in row] for row in rows]
    for index, header in enumerate(headers or [""] * len(cells[0] if cells else ())):
        result.add_column(
            plain(header), justify="right" if index in right else "left",
            no_wrap=index not in wrap, overflow="fold",
        )  # fmt: skip
    for row in cells:
        result.add_row(*row)
    return result


def lines(
    headers: Sequence[str], rows: Sequence[Sequence[str]], right: Container[int] = ()
) -> Iterator[str]:
    """A table of thousands of rows, which Rich would take seconds over.

    A row is one line. The last column is cut to fit, and then the first loses its start.
    """
    table = [[text.printable(cell) for cell in row] for row in (headers, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*table, strict=True)]
    screen = shutil.get_terminal_size().columns - 2 * (len(widths) - 1)
    widths[-1] = max(min(widths[-1], 12), min(widths[-1], screen - sum(widths[:-1])))
    widths[0] = max(min(widths[0], 12), min(widths[0], screen - sum(widths[1:])))
    table.insert(1, [glyphs("─", "-") * width for width in widths])
    for first, *rest in table:
        while cell_len(first) > widths[0]:
            first = "..." + first[max(4, len(first) - widths[0] + 3) :]
        cells = enumerate(zip((first, *rest), widths, strict=True))
        yield "  ".join(
            c.rjust(w) if n in right else set_cell_size(c, w) for n, (c, w) in cells
        ).rstrip()


def facts(*pairs: tuple[str, Cell]) -> Table:
    return table(
        (), ((plain(name, "dim"), value) for name, value in pairs if value != ""), wrap=[1]
    )


def show(parts: Parts) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    for part in parts:
        console.print(part)
