"""What is on a packed stick: for a spreadsheet, for printing, and for the next `pack`."""

import csv
import hashlib
import html
import io
import json
import re
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from mdrdisk.basics import text
from mdrdisk.basics.errors import FormatError, about
from mdrdisk.changes import history
from mdrdisk.computer import held_files

FORMAT = 2
CSV_HEADER = ("disk", "song", "title", "source")  # and then "album", which older ones lack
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


_END = b"</main>\n</html>\n"


class Row(NamedTuple):
    disk: str
    number: int
    title: str
    source: str
    digest: str  # of the title and the stored files, by which a second `pack` knows the song
    packed_as: str = ""  # the digest that its source gives today; format 1 did not say


def _cell(value: str) -> str:
    """A spreadsheet runs what starts like a formula; an apostrophe keeps it text."""
    value = text.printable(value)
    return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value


def as_csv(rows: Sequence[Row], albums: Mapping[str, str] | None) -> Iterator[bytes]:
    """With a byte-order mark, without which Excel misreads UTF-8.

    `albums` has the disks' titles by their names. With None, there is no column for them.
    """
    headers = CSV_HEADER if albums is None else (*CSV_HEADER, "album")
    yield f"\ufeff{','.join(headers)}\r\n".encode()
    for name, disk in groupby(rows, key=lambda row: row.disk):
        lines, album = io.StringIO(), () if albums is None else (_cell(albums.get(name, "")),)
        cells = ((_cell(name), r.number, _cell(r.title), _cell(r.source), *album) for r in disk)
        csv.writer(lines).writerows(cells)
        yield lines.getvalue().encode()


def as_page(rows: Sequence[Row], albums: Mapping[str, str]) -> Iterator[bytes]:
    def escaped(value: str) -> str:
        return html.escape(text.printable(value))

    yield _PAGE.encode()
    for name, disk in groupby(rows, key=lambda row: row.disk):
        heading = "<br>".join(map(escaped, filter(None, (name, albums.get(name)))))
        lines = [f'<table>\n<thead><tr><th colspan="3">{heading}</th></tr></thead>\n<tbody>']
        for row in disk:
            source = row.source.replace("\\", "/").rpartition("/")[2]
            cells = (str(row.number), escaped(row.title), escaped(source))
            lines.append(f"<tr><td>{'</td><td>'.join(cells)}</td></tr>")
        yield "\n".join((*lines, "</tbody>\n</table>\n")).encode()
    yield _END


class Ledger(NamedTuple):
    rows: Sequence[Row] = ()
    indexes: Sequence[str] = ()  # the digests of the index files that go with it
    is_fixed: bool = False  # the stick came with all the disks that it can have
    model: str = ""  # that it was last packed for
    is_variant: bool = False  # and with its kind's variant for MIDI songs


def as_ledger(ledger: Ledger) -> Iterator[bytes]:
    rows, indexes, fixed, model, is_variant = ledger
    header = {"mdrdisk-pack": FORMAT, "columns": Row._fields, "indexes": indexes, "fixed": fixed}
    header |= {"model": model} if model else {}
    header |= {"variant": True} if is_variant else {}
    yield json.dumps(header).encode() + b"\n"
    yield from (json.dumps(row).encode() + b"\n" for row in rows)


def was_packed(folder: str) -> bool:
    return Path(folder, "index.jsonl").is_file()


def read_ledger(path: Path) -> Ledger:
    if not path.exists():
        return Ledger()
    with (
        about(path),
        suppress(ValueError, TypeError, KeyError),
        held_files.open_to_read(path) as lines,
    ):
        header = json.loads(lines.readline(4096))
        if header["mdrdisk-pack"] in (1, FORMAT):
            stored = (Row(*json.loads(line)) for line in lines if line.strip())
            rows = [Row(str(r.disk), int(r.number), *map(str, r[2:])) for r in stored]
            indexes = list(header.get("indexes") or _digests_in_format_1(rows))
            fixed, model = bool(header.get("fixed")), str(header.get("model", ""))
            return Ledger(rows, indexes, fixed, model, bool(header.get("variant")))
    raise FormatError("index-damaged", file=path)


def _digests_in_format_1(rows: list[Row]) -> Iterator[str]:
    """It kept none. Its indexes showed its first rows, those of songs still on the stick."""
    page = hashlib.sha256(_PAGE.encode())
    table = hashlib.sha256(b"".join(as_csv([], None)))
    for _, disk in groupby(rows, key=lambda row: row.disk):
        shown = list(disk)
        table.update(list(as_csv(shown, None))[1])
        page.update(list(as_page(shown, {}))[1])
        closed = page.copy()
        closed.update(_END)
        yield from (table.hexdigest(), closed.hexdigest())


def is_foreign(path: Path) -> bool:
    """Whether a file with an index's name was never one of ours."""
    if not path.exists():
        return False
    with about(path), held_files.open_to_read(path) as file:
        head = text.decode_file(file.read(1024))
    words = re.sub("[;\t]", ",", head.replace('"', "").lower())
    return PAGE_MARK not in head and not words.startswith(",".join(CSV_HEADER))


def is_untouched(path: Path, digests: Container[str]) -> bool:
    """Whether an index is still as `pack` wrote it."""
    return not path.exists() or history.digest_of(path) in digests
