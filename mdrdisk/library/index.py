"""What is on a packed stick: for a spreadsheet, for printing, and for the next `pack`."""

import csv
import html
import io
import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from mdrdisk import text
from mdrdisk.errors import FormatError, about

FORMAT = 1
CSV_HEADER = ("disk", "song", "title", "source")
PAGE_MARK = '<meta name="generator" content="mdrdisk">'

_PAGE = f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
{PAGE_MARK}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Song index</title>
<style>
body {{ font: 11pt/1.35 system-ui, sans-serif; margin: 1.5em; color: #111; background: #fff }}
main {{ columns: 21em; column-gap: 2.5em }}
table {{ width: 100%; border-collapse: collapse; margin-bottom: 1.2em; break-inside: avoid }}
thead th {{ text-align: left; font-size: 1.15em; border-bottom: 2px solid }}
tr {{ break-inside: avoid }}
td {{ padding: .1em .4em; vertical-align: baseline; overflow-wrap: anywhere }}
tbody tr:nth-child(even) {{ background: #f0f0f0 }}
td:first-child {{ width: 1.5em; text-align: right; font-weight: bold; white-space: nowrap }}
td:last-child {{ width: 28%; font-size: .75em; color: #555 }}
@media print {{ body {{ margin: 0; font-size: 9.5pt }} }}
</style>
<h1>Song index</h1>
<main>
"""


class Row(NamedTuple):
    disk: str
    number: int
    title: str
    source: str
    digest: str  # of the title and the stored files, by which a second `pack` knows the song


def _cell(value: str) -> str:
    """A spreadsheet runs what starts like a formula; an apostrophe keeps it text."""
    value = text.printable(value)
    return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value


def as_csv(rows: Sequence[Row]) -> Iterator[bytes]:
    """With a byte-order mark, without which Excel misreads UTF-8."""
    yield f"\ufeff{','.join(CSV_HEADER)}\r\n".encode()
    for _, disk in groupby(rows, key=lambda row: row.disk):
        lines = io.StringIO()
        cells = ((_cell(r.disk), r.number, _cell(r.title), _cell(r.source)) for r in disk)
        csv.writer(lines).writerows(cells)
        yield lines.getvalue().encode()


def as_page(rows: Sequence[Row]) -> Iterator[bytes]:
    def escaped(value: str) -> str:
        return html.escape(text.printable(value))

    yield _PAGE.encode()
    for name, disk in groupby(rows, key=lambda row: row.disk):
        lines = [f'<table>\n<thead><tr><th colspan="3">{escaped(name)}</th></tr></thead>\n<tbody>']
        for row in disk:
            source = row.source.replace("\\", "/").rpartition("/")[2]
            cells = (str(row.number), escaped(row.title), escaped(source))
            lines.append(f"<tr><td>{'</td><td>'.join(cells)}</td></tr>")
        yield "\n".join((*lines, "</tbody>\n</table>\n")).encode()
    yield b"</main>\n</html>\n"


def as_ledger(rows: Sequence[Row]) -> Iterator[bytes]:
    yield json.dumps({"mdrdisk-pack": FORMAT, "columns": Row._fields}).encode() + b"\n"
    yield from (json.dumps(row).encode() + b"\n" for row in rows)


def read_ledger(path: Path) -> list[Row]:
    if not path.exists():
        return []
    with about(path), suppress(ValueError, TypeError, KeyError), path.open("rb") as lines:
        if json.loads(lines.readline(4096))["mdrdisk-pack"] == FORMAT:
            rows = (Row(*json.loads(line)) for line in lines if line.strip())
            return [Row(str(r.disk), int(r.number), *map(str, r[2:])) for r in rows]
    raise FormatError(
        "this record of earlier packing is damaged, or from a newer mdrdisk",
        "Move it away; pack then goes by what is on the disks.",
        path,
    )


def is_ours(path: Path) -> bool:
    """Whether an index at this path may be replaced."""
    if not path.exists():
        return True
    with about(path), path.open("rb") as file:
        head = file.read(512).decode(errors="replace").lstrip("\ufeff")
    words = head.replace('"', "").replace(";", ",").lower()
    return PAGE_MARK in head or words.startswith(",".join(CSV_HEADER))
