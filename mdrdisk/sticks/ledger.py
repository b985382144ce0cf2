"""A stick's record of its disks and songs, and of where `pack` took each song from.

The file has a line of JSON about the whole stick. Each disk then has an object with its name, and
an array for each of its songs. An object with `options` says how the songs after it were packed.
"""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, NamedTuple

FORMAT = 4  # the third release still wrote 2
MARK = "mdrdisk-pack"


class Packing(NamedTuple):
    """What the songs of one `pack` have in common."""

    folder: str = ""  # that their sources' paths start from; empty where that is not known
    options: str = ""  # of their request, as JSON; empty where an early release packed them


@dataclass(slots=True, eq=False)
class Row:
    """One song. The first four fields say what it is now, and the others how it came there.

    A digest is that of a song's title and files, whatever the song's place on its disk.
    """

    number: int  # 0 if it is no longer on its disk
    title: str
    digest: str
    opening: str = ""  # as `song_notes` gives it
    source: str = ""  # as it was named to `pack` or `put`
    left_as: str = ""  # its digest when `pack` wrote it; empty if `pack` did not
    made_as: str = ""  # the digest of the song that `pack` last made from its source
    content: str = ""  # the digest of that source, as it was last seen
    source_opening: str = ""  # if it is another than the song's own
    left_title: str = ""  # if it has been given another since
    is_behind: bool = False  # its source has had other contents or another name since
    playlist: str = ""  # that named its source
    turn: int = 0  # its place there
    has_moved: bool = False  # its disk is no longer that of its source's folder
    is_lost: bool = False  # an accident took it, so it is packed again
    packing: Packing = Packing()  # noqa: RUF009

    @property
    def is_as_left(self) -> bool:
        return bool(self.number) and self.digest == self.left_as

    def take_source_of(self, other: "Row") -> None:
        self.source, self.playlist = other.source, other.playlist
        self.packing = self.packing._replace(folder=other.packing.folder)


@dataclass(eq=False)
class DiskRecord:
    name: str
    album: str = ""
    rows: list[Row] = field(default_factory=list)  # those that are on it come first, in its order
    is_gone: bool = False  # it is kept in case it comes back, and its number is not used again

    @property
    def songs(self) -> list[Row]:
        return [row for row in self.rows if row.number]


@dataclass
class Ledger:
    disks: list[DiskRecord] = field(default_factory=list)
    indexes: list[str] = field(default_factory=list)  # the digests of those that go with it
    fixed: bool = False  # the stick came with all the disks that it can have
    model: str = ""  # that it was last packed for
    variant: bool = False  # and with its kind's variant for MIDI songs
    request: dict[str, Any] = field(default_factory=dict)  # that pack's kind, size and options
    emulator: str = ""  # this and `hfe` are only in a journal, since no disk may show them yet
    hfe: bool = False
    language: str = "en"  # of the index
    is_old: bool = False  # an earlier release wrote it, and knew less of each song


OF_THE_REQUEST = ("fixed", "model", "variant", "request", "language")
_COLUMNS = [each.name for each in fields(Row)][:-1]
_FACTS = [each.name for each in fields(Ledger)][1:-1]
_cells = attrgetter(*_COLUMNS)
_TYPES = list(map(type, _cells(Row(0, "", ""))))


def _line(value: object) -> bytes:
    return json.dumps(value).encode() + b"\n"


def first_line(ledger: Ledger) -> bytes:
    facts = {name: value for name in _FACTS if (value := getattr(ledger, name))}
    return _line({MARK: FORMAT, "columns": _COLUMNS, **facts})


def lines_of(disk: DiskRecord) -> bytes:
    lines = [_line({"disk": disk.name, "album": disk.album, "gone": disk.is_gone})]
    packing = Packing()
    for row in disk.rows:
        if row.packing != packing:
            packing = row.packing
            lines.append(_line(packing._asdict()))
        cells = list(_cells(row))
        while not cells[-1] and len(cells) > _COLUMNS.index("opening"):
            cells.pop()
        lines.append(_line(cells))
    return b"".join(lines)


def as_bytes(ledger: Ledger) -> Iterator[bytes]:
    yield first_line(ledger)
    yield from map(lines_of, ledger.disks)


def parse(header: dict[str, Any], lines: Iterable[Any]) -> Ledger:
    """Make a ledger from its lines of JSON. Nonsense raises a ValueError or one of its kin."""
    blank = Ledger()
    facts = {name: type(getattr(blank, name))(header[name]) for name in _FACTS if name in header}
    ledger, packing = Ledger(**facts), Packing()
    for line in lines:
        if isinstance(line, list):
            ledger.disks[-1].rows.append(_row(line, packing))
        elif "disk" in line:
            name, album, packing = str(line["disk"]), str(line["album"]), Packing()
            ledger.disks.append(DiskRecord(name, album, is_gone=bool(line["gone"])))
        else:
            packing = Packing(str(line["folder"]), str(line["options"]))
    return ledger


def _row(cells: list[Any], packing: Packing) -> Row:
    if list(map(type, cells)) != _TYPES[: len(cells)]:
        raise TypeError(cells)
    row = Row(*cells)
    row.packing = packing
    if row.digest == row.left_as == row.made_as:  # one string takes a third of the memory
        row.left_as = row.made_as = row.digest
    return row
