"""A disk's songs and files as tables, and its map."""

from collections.abc import Iterator, Sequence

from rich.text import Text

from mdrdisk import text
from mdrdisk.display import console
from mdrdisk.display.console import Cell, Parts
from mdrdisk.operations.ls import Listing, SongRow

_SIZES = {"720k": "720K", "1440k": "1.44M"}
_STYLES = {"XG": "green", "GM": "cyan", "User": "magenta", "(GM)": "dim"}
_COLOURS = ("cyan", "green", "yellow", "magenta", "blue")
_MAP_WIDTH, _MAP_ROWS = 72, 10


def _title(disk: Listing) -> Text:
    label = f", '{disk.label}'" if disk.label else ""
    about = f"  {disk.instrument} disk, {_SIZES[disk.size]}{label}"
    return Text.assemble(console.plain(disk.image, "bold"), console.plain(about))


def _footer(disk: Listing) -> Iterator[Text]:
    yield Text(
        f"{len(disk.rows)} of {disk.capacity} songs, {text.size(disk.free_bytes)} free", "bold"
    )
    if disk.uncatalogued:
        numbers = text.ranges(disk.uncatalogued)
        yield Text(f"Not in the catalogue yet: {numbers}. 'mdrdisk rebuild' enters them.")


def _song(row: SongRow) -> Sequence[Cell]:
    length = "" if row.seconds is None else text.clock(row.seconds)
    return (
        row.song.number,
        row.song.title or console.plain(text.split_name(row.song.files[0])[0], "dim"),
        *(console.plain(value, _STYLES.get(value, "")) for value in row.columns.values()),
        Text("damaged", "red") if row.damage else length,
        text.size(row.song.size),
    )


def songs(disk: Listing) -> Parts:
    yield _title(disk)
    if disk.rows:
        headers = ("No", "Title", *disk.rows[0].columns, "Length", "Size")
        numbers = (0, len(headers) - 2, len(headers) - 1)
        yield console.table(headers, map(_song, disk.rows), right=numbers, wrap=[1])
    yield from _footer(disk)
    if others := disk.other_files:
        more = f" and {len(others) - 6} more (see --files)" if len(others) > 6 else ""
        yield console.plain(f"Other files: {', '.join(others[:6])}{more}", "dim")


def files(disk: Listing) -> Parts:
    yield _title(disk)
    rows = [
        (
            f.name,
            f.song or "",
            f"{f.size:,}",
            f"{f.modified:%Y-%m-%d %H:%M}" if f.modified else "",
            " ".join(f.attributes),
        )
        for f in disk.files
    ]
    yield console.table(("File", "Song", "Bytes", "Modified", ""), rows, right=(1, 2), wrap=(0, 4))
    yield from _footer(disk)


def overview_row(disk: Listing, name: str) -> list[str]:
    first = next((row.song.title for row in disk.rows if row.song.title), "")
    return [
        name,
        disk.instrument,
        _SIZES[disk.size],
        str(len(disk.rows)),
        text.size(disk.free_bytes),
        first,
    ]


def overview(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """One line for each disk. The first song is shown where the names leave room for it."""
    headers = ("Disk", "For", "Size", "Songs", "Free", "First song")
    return console.lines(headers, rows, (2, 3, 4))


def picture(uses: Sequence[str | int], cluster_size: int) -> Iterator[Text]:
    song, other, free = tuple(console.glyphs("█▒·", "#+."))
    marks = {
        "bad": ("X", "bold red"),
        "lost": ("?", "red"),
        "file": (other, ""),
        "free": (free, "dim"),
    }
    step = -(-len(uses) // (_MAP_WIDTH * _MAP_ROWS))
    yield console.heading(f"Map, {text.size(step * cluster_size)} to a mark")
    line, last = Text(), None
    for index, at in enumerate(range(0, len(uses), step)):
        group = uses[at : at + step]
        numbers = [use for use in group if isinstance(use, int)]
        if numbers and "bad" not in group:  # a song starts with its last digit, for lack of colour
            mark = song if numbers[-1] == last else str(numbers[-1] % 10)
            line.append(mark, _COLOURS[numbers[-1] % len(_COLOURS)])
            last = numbers[-1]
        else:
            line.append(*next(mark for use, mark in marks.items() if use in group))
        if (index + 1) % _MAP_WIDTH == 0 or at + step >= len(uses):
            yield line
            line = Text()
    yield Text(
        f"3{song} song 3, 13, ...  {other} other file  {free} free  ? lost  X unreadable", "dim"
    )
