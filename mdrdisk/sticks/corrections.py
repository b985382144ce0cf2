"""Reading a stick's `index.csv` back, as a spreadsheet has saved it."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from typing import NamedTuple

from mdrdisk.basics import limits, report, text
from mdrdisk.basics.errors import FormatError, about
from mdrdisk.computer import files
from mdrdisk.sticks import index_csv

_NEEDED = ("disk", "song", "title")
_SEPARATORS, _QUOTES = ",;\t|", "\"'"


class Correction(NamedTuple):
    """One row, with our apostrophes taken off. A column that the file lacks gives None."""

    row: int  # as the spreadsheet numbers it
    disk: str
    song: str
    title: str
    source: str | None
    album: str | None
    id: str | None


def _decoded(data: bytes, known: Collection[str]) -> str:
    """A plain CSV file is in its computer's code page. The names that we wrote may show which."""
    usual = text.decode_file(data)
    with suppress(UnicodeDecodeError):
        return usual if 0 in data[:4] else data.decode("utf-8-sig")
    readings = [usual]
    for code_page in text.CODE_PAGES:
        with suppress(UnicodeDecodeError):
            readings.append(data.decode(code_page))
    samples = [name for name in known if not name.isascii()][:200]
    best = max(readings, key=lambda reading: sum(name in reading for name in samples))
    if not any(name in best for name in samples):
        report.note("code-page-assumed")
    return best


def _tables(words: str) -> Iterator[list[list[str]]]:
    """Yield the text as a table, for each way in which its cells may be parted and quoted."""
    for quote in _QUOTES:
        for separator in _SEPARATORS:
            with suppress(csv.Error):
                lines = io.StringIO(words, newline="")
                rows = csv.reader(
                    lines, delimiter=separator, quotechar=quote, skipinitialspace=True
                )
                yield list(map(_spread, rows))


def _spread(cells: list[str]) -> list[str]:
    """A spreadsheet that expects semicolons shows each of our lines as one cell."""
    if cells and "," in cells[0] and not any(cells[1:]):
        return next(csv.reader([" ".join(cells[0].splitlines())]))
    return cells


def _columns(cells: list[str]) -> dict[str, int] | None:
    names = [cell.strip("\ufeff \u00a0").casefold() for cell in cells]
    if not set(names).issuperset(_NEEDED):
        return None
    if twice := [name for name in index_csv.COLUMNS if names.count(name) > 1]:
        raise FormatError("column-twice", name=twice[0])
    return {name: names.index(name) for name in index_csv.COLUMNS if name in names}


def read(path: str, known: Collection[str]) -> list[Correction]:
    """Return the rows that name a song. `known` are words that the file is likely to have in it."""
    with about(path):
        data = files.read_file(path, limits.TABLE_BYTES)
        if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
            raise FormatError("not-csv")
        for table in _tables(_decoded(data, known).replace("\0", "").rstrip("\x1a")):
            # Sorting may have put the headings anywhere.
            if columns := next(filter(None, map(_columns, table)), None):
                return list(_corrections(table, columns))
        raise FormatError("columns-lacking", names=_NEEDED)


def _corrections(table: list[list[str]], columns: dict[str, int]) -> Iterator[Correction]:
    for number, cells in enumerate(table, 1):
        values = {
            name: index_csv.value_of(cells[at]) for name, at in columns.items() if at < len(cells)
        }
        disk, song, title = (values.get(name, "") for name in _NEEDED)
        if re.search("[0-9]", song) or (disk and title and not _columns(cells)):
            rest = (values.get(name) for name in ("source", "album", "id"))
            yield Correction(number, disk, song, title, *rest)
