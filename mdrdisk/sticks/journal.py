"""What an unfinished `pack` or `put` was about to write. The ledger then takes its place.

It has the ledger's form. Its first line, with the request, is written before the first disk, and
each disk's songs before that disk. Songs that are to leave a disk stand in a record that is `gone`.
"""

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from mdrdisk.basics.errors import about
from mdrdisk.computer import held_files, saving
from mdrdisk.sticks import ledger
from mdrdisk.sticks.ledger import DiskRecord, Ledger, Row


def begin(path: Path, record: Ledger) -> None:
    saving.write_checked(path, ledger.first_line(record))


def announce(path: Path, name: str, coming: list[Row], going: list[Row]) -> None:
    records = (DiskRecord(name, rows=coming), DiskRecord(name, rows=going, is_gone=True))
    with about(path), open(path, "ab") as file:
        file.write(b"".join(ledger.lines_of(record) for record in records if record.rows))
        file.flush()
        os.fsync(file.fileno())


def _whole_lines(lines: Iterable[bytes]) -> Iterator[Any]:
    """A line that was cut short is about a disk that was never written."""
    with suppress(ValueError, RecursionError):
        yield from map(json.loads, lines)


def read_into(known: Ledger, path: Path) -> tuple[Ledger, set[Row]]:
    """Return the ledger with all that the journal says, and the songs that may not be there.

    Those are entered as if they had been removed, so they count only if they are found whole.
    """
    if not path.exists():
        return known, set()
    with about(path), held_files.open_to_read(path) as file:
        lines = _whole_lines(file)
        try:
            pending = ledger.parse(next(lines), lines)
        except (StopIteration, ValueError, TypeError, LookupError):
            return known, set()
    doubtful: set[Row] = set()
    records = {record.name: record for record in known.disks if not record.is_gone}
    for told in (each for each in pending.disks if each.rows):
        if told.name not in records:
            known.disks.append(records.setdefault(told.name, DiskRecord(told.name)))
        rows = records[told.name].rows
        if told.is_gone:
            going = {(row.digest, row.source) for row in told.rows}
            doubtful.update(row for row in rows if (row.digest, row.source) in going)
        else:
            rows += told.rows
            doubtful.update(told.rows)
    for row in doubtful:
        row.number = 0
    asked = {name: getattr(pending, name) for name in ledger.OF_THE_REQUEST}
    return replace(known, **asked), doubtful
