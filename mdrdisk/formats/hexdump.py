"""Bytes in hexadecimal, labelled from a field table where there is one."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from mdrdisk.formats import fields
from mdrdisk.formats.fields import FieldMap


def _rows(data: bytes, start: int, end: int, width: int) -> Iterator[tuple[int, bytes]]:
    """A run of equal rows is one row and then an empty one."""
    last, skipping = b"", False
    for at in range(start, end, width):
        row = data[at : min(end, at + width)]
        if row != last or not skipping:
            yield at, b"" if row == last else row
        last, skipping = row, row == last


def plain(data: bytes) -> Iterator[str]:
    for at, row in _rows(data, 0, len(data), 16):
        letters = re.sub(rb"[^ -~]", b".", row).decode()
        yield f"{at:06X}  {row.hex(' ').upper():47}  {letters}" if row else "*"


def labelled(record: FieldMap) -> Iterator[str]:
    names: dict[int, list[str]] = defaultdict(list)
    ends: dict[int, int] = {}
    for path, field, at in fields.walk(record.layout):
        names[at].append(path)
        ends[at] = at + field.size
    for name, start, end in record.framing:
        names[start].append(name)
        ends[start] = end
    edges = sorted({0, len(record.data), *names, *ends.values()})
    for start, end in pairwise(edges):
        first, *others = names.get(start) or ["unknown"]
        label = ", ".join([first, *(path.rpartition(".")[2] for path in others)])
        for at, row in _rows(record.data, start, end, 8):
            line = f"{at + record.origin:06X}  {row.hex(' ').upper():23}  {label}"
            label = ""  # only on a field's first row
            while len(line) > 80 and (cut := line.rfind(" ", 34, 80)) > 0:
                yield line[:cut]
                line = " " * 32 + line[cut:]
            yield line.rstrip() if row else "*"


def unknown(record: FieldMap) -> Iterator[str]:
    """The bytes that no field claims."""
    bits = record.unknown_bits()
    for region in record.regions:
        for run in re.compile(rb"\xff+").finditer(bits, region.start, region.end):
            for at, row in _rows(record.data, *run.span(), 16):
                where = f"{at + record.origin:06X}"
                yield f"{where}  {row.hex(' ').upper():47}  {region.name}" if row else "*"
