"""A stick's index for a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Iterator

from mdrdisk.basics import text
from mdrdisk.sticks.ledger import DiskRecord

FIRST_COLUMNS = ("disk", "song", "title", "source")  # which every release has written
COLUMNS = (*FIRST_COLUMNS, "album")
FORMULA_SIGNS = ("=", "+", "-", "@")


def cell(value: object) -> str:
    """A spreadsheet runs what starts like a formula; an apostrophe keeps it text."""
    words = text.printable(str(value))
    return f"'{words}" if words.lstrip().startswith(FORMULA_SIGNS) else words


def first_line(columns: Iterable[str]) -> bytes:
    """With a byte-order mark, without which Excel misreads UTF-8."""
    return f"\ufeff{','.join(columns)}\r\n".encode()


def lines(rows: Iterable[Iterable[object]]) -> bytes:
    written = io.StringIO()
    csv.writer(written).writerows(map(cell, row) for row in rows)
    return written.getvalue().encode()


def as_bytes(disks: Iterable[DiskRecord]) -> Iterator[bytes]:
    yield first_line(COLUMNS)
    for disk in disks:
        yield lines(
            (disk.name, row.number, row.title, row.source, disk.album) for row in disk.songs
        )
