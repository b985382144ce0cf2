"""A disk's songs and files as tables."""

import shutil
from collections.abc import Iterator, Sequence

from mdrdisk.basics import text
from mdrdisk.display import plain_tables
from mdrdisk.display.plain_tables import StyledCell
from mdrdisk.operations.ls import Listing, SongRow

SIZES = {"720k": "720K", "1440k": "1.44M"}
_STYLES = {"XG": "green", "GM": "cyan", "User": "magenta", "(GM)": "dim"}


def _paragraph(words: str, style: str = "") -> Iterator[str]:
    return (
        plain_tables.styled(line, style)
        for line in plain_tables.fold(text.printable(words), shutil.get_terminal_size().columns)
    )


def kind(instrument: str, size: str) -> str:
    return f"{size} {instrument} disk" if size in SIZES else f"{instrument} song folder"


def made(instrument: str, size: str) -> str:
    return f"{instrument} disk, {size}" if size in SIZES else kind(instrument, size)


def _title(disk: Listing) -> Iterator[str]:
    label = f", '{disk.label}'" if disk.label not in ("", disk.album) else ""
    shape = f"disk, {SIZES[disk.size]}" if disk.size in SIZES else "song folder"
    kind = plain_tables.styled(f"  {disk.instrument} {shape}{label}")
    yield plain_tables.styled(disk.image, "bold") + kind
    if disk.album:
        yield from _paragraph(f"Album: '{disk.album}'")


def _footer(disk: Listing) -> Iterator[str]:
    used = f"{disk.counted} of {disk.capacity} songs"
    yield plain_tables.styled(f"{used}, {text.size(disk.free_bytes)} free", "bold")
    for remark in disk.remarks:
        yield from _paragraph(remark)
    if disk.uncatalogued:
        numbers = text.ranges(disk.uncatalogued)
        yield from _paragraph(
            f"Not in the catalogue yet: {numbers}. 'mdrdisk rebuild' enters them."
        )


def _song(row: SongRow, in_lines: bool) -> list[StyledCell]:
    song, length = row.song, "" if row.seconds is None else text.clock(row.seconds)
    first, second = song.lines or (song.title, "")
    return [
        (str(song.number), ""),
        (first, "") if song.title else (text.split_name(song.files[0])[0], "dim"),
        *([(second, "")] if in_lines else []),
        *((value, _STYLES.get(value, "")) for value in row.columns.values()),
        ("damaged", "red") if row.damage else (length, ""),
        (text.size(song.size), ""),
    ]


def songs(disk: Listing) -> Iterator[str]:
    yield from _title(disk)
    if disk.rows:
        in_lines = any(row.song.lines for row in disk.rows)
        titles = ("Title, line 1", "Line 2") if in_lines else ("Title",)
        rows = [_song(row, in_lines) for row in disk.rows]
        headers = ("No", *titles, *disk.rows[0].columns, "Length", "Size")
        numbers = (0, len(headers) - 2, len(headers) - 1)
        yield from plain_tables.table(headers, rows, right=numbers, wrap=1)
    yield from _footer(disk)
    if others := disk.other_files:
        more = f" and {len(others) - 6} more (see --files)" if len(others) > 6 else ""
        yield from _paragraph(f"Other files: {', '.join(others[:6])}{more}", "dim")


def files(disk: Listing) -> Iterator[str]:
    yield from _title(disk)
    rows = []
    for file in disk.files:
        modified = f"{file.modified:%Y-%m-%d %H:%M}" if file.modified else ""
        cells = (
            file.name,
            str(file.song or ""),
            f"{file.size:,}",
            modified,
            " ".join(file.attributes),
        )
        rows.append([(cell, "") for cell in cells])
    headers = ("File", "Song", "Bytes", "Modified", "")
    yield from plain_tables.table(headers, rows, right=(1, 2), wrap=0)
    yield from _footer(disk)


def overview_row(disk: Listing, name: str) -> list[str]:
    first = next((row.song.title for row in disk.rows if row.song.title), "")
    return [
        name,
        disk.instrument,
        SIZES.get(disk.size, disk.size),
        str(len(disk.rows)),
        text.size(disk.free_bytes),
        disk.album or first,
    ]


def overview(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """One line for each disk. Its album or its first song gets the room that the names leave."""
    return plain_tables.overview(
        ("Disk", "For", "Size", "Songs", "Free", "Album or song"), rows, right=(2, 3, 4)
    )
