"""A stick's index for a spreadsheet.

A row's id lets `rename --from` see whether the row still stands for its song. It has a letter,
which keeps it from being taken for a number, and checksums of the notes, the title and the album.
"""

import csv
import io
import re
import zlib
from collections.abc import Iterable, Iterator

from mdrdisk.basics import text
from mdrdisk.sticks.ledger import DiskRecord, Row

FIRST_COLUMNS = ("disk", "song", "title", "source")  # which every release has written
COLUMNS = (*FIRST_COLUMNS, "album", "id")
_FORMULA_SIGNS = ("=", "+", "-", "@")
_NOTES, _TITLE, _ALBUM = slice(1, 7), slice(7, 13), slice(13, 19)


def cell(value: object) -> str:
    """A spreadsheet runs what starts like a formula; an apostrophe keeps it text."""
    words = text.printable(str(value))
    return f"'{words}" if words.lstrip().startswith(_FORMULA_SIGNS) else words


def value_of(written: str) -> str:
    """Return a cell's words without the apostrophe that `cell` gave them."""
    words = written.strip()
    has_ours = words.startswith("'") and words[1:].lstrip().startswith(_FORMULA_SIGNS)
    return words[1:].strip() if has_ours else words


def _checksum(words: str) -> str:
    return f"{zlib.crc32(text.printable(words).strip().encode(errors='replace')) >> 8:06x}"


def is_id(cell: str | None) -> bool:
    return re.fullmatch("(?i)s[0-9a-f]{18}", cell or "") is not None


def _had(cell: str | None, part: slice, words: str) -> bool:
    return is_id(cell) and (cell or "")[part].lower() == _checksum(words)


def had_notes(cell: str | None, row: Row) -> bool:
    return _had(cell, _NOTES, row.opening)


def had_title(cell: str | None, title: str) -> bool:
    """Whether the row with this id was written with this title."""
    return _had(cell, _TITLE, title)


def had_album(cell: str | None, album: str) -> bool:
    return _had(cell, _ALBUM, album)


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
        album = _checksum(disk.album)
        ids = (f"s{_checksum(row.opening)}{_checksum(row.title)}{album}" for row in disk.songs)
        rows = zip(disk.songs, ids, strict=True)
        yield lines((disk.name, r.number, r.title, r.source, disk.album, mark) for r, mark in rows)
