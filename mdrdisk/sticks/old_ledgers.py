"""Reading the ledgers of formats 1 and 2, which had one flat list of songs."""

import hashlib
import html
import os
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any, NamedTuple

from mdrdisk.basics import text
from mdrdisk.sources import naming
from mdrdisk.sticks import index_csv
from mdrdisk.sticks.ledger import DiskRecord, Ledger, Row

FORMATS = (1, 2)
_FIRST_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="generator" content="mdrdisk">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Song index</title>
<style>
body { font: 11pt/1.35 system-ui, sans-serif; margin: 1.5em; color: #111; background: #fff }
main { columns: 21em; column-gap: 2.5em }
table { width: 100%; border-collapse: collapse; margin-bottom: 1.2em; break-inside: avoid }
thead th { text-align: left; font-size: 1.15em; border-bottom: 2px solid }
tr { break-inside: avoid }
td { padding: .1em .4em; vertical-align: baseline; overflow-wrap: anywhere }
tbody tr:nth-child(even) { background: #f0f0f0 }
td:first-child { width: 1.5em; text-align: right; font-weight: bold; white-space: nowrap }
td:last-child { width: 28%; font-size: .75em; color: #555 }
@media print { body { margin: 0; font-size: 9.5pt } }
</style>
<h1>Song index</h1>
<main>
"""


class _OldRow(NamedTuple):
    disk: str
    number: int
    title: str
    source: str
    digest: str
    packed_as: str = ""  # the digest that its source last gave; format 1 did not say


def parse(header: dict[str, Any], lines: Iterable[Any]) -> Ledger:
    """A song that had no source is left out, since its disk says as much as its row did."""
    stored = (_OldRow(*line) for line in lines)
    rows = [_OldRow(str(r.disk), int(r.number), *map(str, r[2:])) for r in stored]
    disks = {row.disk: DiskRecord(row.disk) for row in rows}
    for old in (row for row in rows if row.source):
        row = Row(old.number, old.title, old.digest, source=old.source)
        if not _is_a_disk(old.source):
            row.left_as, row.made_as = old.digest, old.packed_as
        disks[old.disk].rows.append(row)
    return Ledger(
        list(disks.values()),
        indexes=list(header.get("indexes") or _digests_in_format_1(rows)),
        fixed=bool(header.get("fixed")),
        model=str(header.get("model", "")),
        variant=bool(header.get("variant")),
        is_old=True,
    )


def _is_a_disk(source: str) -> bool:
    """`put` gave its songs the bare name of their image or their folder."""
    is_bare = not any(sign in source for sign in "/\\:")
    return is_bare and (naming.has_image_extension(source) or not os.path.splitext(source)[1])


def _digests_in_format_1(rows: list[_OldRow]) -> Iterator[str]:
    """It kept none. Its indexes showed its first rows, those of songs still on the stick."""
    page = hashlib.sha256(_FIRST_PAGE.encode())
    table = hashlib.sha256(index_csv.first_line(index_csv.FIRST_COLUMNS))
    for name, disk in groupby(rows, key=lambda row: row.disk):
        shown = list(disk)
        table.update(index_csv.lines(row[:4] for row in shown))
        page.update(_first_table(name, shown))
        closed = page.copy()
        closed.update(b"</main>\n</html>\n")
        yield from (table.hexdigest(), closed.hexdigest())


def _first_table(name: str, rows: list[_OldRow]) -> bytes:
    def escaped(value: object) -> str:
        return html.escape(text.printable(str(value)))

    lines = [f'<table>\n<thead><tr><th colspan="3">{escaped(name)}</th></tr></thead>\n<tbody>']
    for row in rows:
        cells = (row.number, row.title, row.source.replace("\\", "/").rpartition("/")[2])
        lines.append(f"<tr><td>{'</td><td>'.join(map(escaped, cells))}</td></tr>")
    return "\n".join((*lines, "</tbody>\n</table>\n")).encode()
