"""A disk's songs and files as tables, and its map."""

from collections.abc import Callable, Iterator, Sequence

from rich.text import Text

from mdrdisk import text
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.song import Song, entries_of, entry_of
from mdrdisk.display import console
from mdrdisk.display.console import Cell, Parts
from mdrdisk.floppy import directory
from mdrdisk.floppy.volume import BAD, FREE
from mdrdisk.operations.listing import Listing

_SIZES = {"720k": "720K", "1440k": "1.44M"}
_ATTRIBUTES = {
    directory.READ_ONLY: "read-only",
    directory.HIDDEN: "hidden",
    directory.SYSTEM: "system",
}
_MARKS = {
    "XG": ("XG", "green"),
    "GM": ("GM", "cyan"),
    "user": ("User", "magenta"),
    None: ("(GM)", "dim"),
}
_COLOURS = ("cyan", "green", "yellow", "magenta", "blue")
_MAP_WIDTH, _MAP_ROWS = 72, 10


def _model(song: Song) -> str:
    return song.model or ("other" if entry_of(song, ".B00") else "")


def _holds(song: Song) -> str:
    kinds = ((".B00", "settings"), (".EVT", "performance"))
    return " + ".join(word for extension, word in kinds if entry_of(song, extension))


# The columns that a field of Song brings, for an instrument that uses the field.
_COLUMNS: dict[str, dict[str, Callable[[Song], Cell]]] = {
    "standard": {"XG/GM": lambda song: Text(*_MARKS[song.standard])},
    "smf": {"Type": lambda song: f"SMF{song.smf}"},
    "model": {"Holds": _holds, "Model": _model},
}


def _title(disk: Listing) -> Text:
    label = f", '{disk.label}'" * bool(disk.label)
    about = f"  {disk.instrument.name} disk, {_SIZES[disk.size]}{label}"
    return Text.assemble(console.plain(disk.image, "bold"), console.plain(about))


def _footer(disk: Listing) -> Iterator[Text]:
    used = f"{len(disk.songs)} of {disk.instrument.capacity} songs"
    yield Text(f"{used}, {text.size(disk.free_bytes)} free", "bold")
    if strays := [
        song.number for song in disk.songs if song.slot is None and disk.instrument.kind != "plain"
    ]:
        yield Text(
            f"Not in the catalogue yet: {text.ranges(strays)}. 'mdrdisk rebuild' enters them."
        )


def songs(disk: Listing) -> Parts:
    yield _title(disk)
    keys = disk.instrument.json_keys
    extra = {name: cell for key in _COLUMNS if key in keys for name, cell in _COLUMNS[key].items()}
    rows: list[Sequence[Cell]] = []
    for song in disk.songs:
        seconds = disk.seconds.get(song.number)
        length = "" if seconds is None else text.clock(seconds)
        rows.append((
            song.number,
            song.title or console.plain(text.split_name(song.files[0])[0], "dim"),
            *(cell(song) for cell in extra.values()),
            Text("damaged", "red") if song.number in disk.damaged else length,
            text.size(song.size),
        ))  # fmt: skip
    if rows:
        headers = ("No", "Title", *extra, "Length", "Size")
        yield console.table(headers, rows, (0, len(headers) - 2, len(headers) - 1), [1])
    yield from _footer(disk)
    if others := [entry.path for entry in disk.other_files]:
        more = f" and {len(others) - 6} more (see --files)" * (len(others) > 6)
        yield console.plain(f"Other files: {', '.join(others[:6])}{more}", "dim")


def files(disk: Listing) -> Parts:
    yield _title(disk)
    owners = {entry: song.number for song in disk.songs for entry in entries_of(song)}
    rows = [
        (e.path, owners.get(e, ""), f"{e.size:,}",
         f"{e.modified:%Y-%m-%d %H:%M}" if e.modified else "",
         " ".join(name for bit, name in _ATTRIBUTES.items() if e.attributes & bit))
        for e in disk.files
    ]  # fmt: skip
    yield console.table(("File", "Song", "Bytes", "Modified", ""), rows, (1, 2), (0, 4))
    yield from _footer(disk)


def overview_row(disk: Listing, name: str) -> list[str]:
    first = next((song.title for song in disk.songs if song.title), "")
    free = text.size(disk.free_bytes)
    return [name, disk.instrument.name, _SIZES[disk.size], str(len(disk.songs)), free, first]


def overview(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """One line for each disk. The first song is shown where the names leave room for it."""
    headers = ("Disk", "For", "Size", "Songs", "Free", "First song")
    return console.lines(headers, rows, (2, 3, 4))


def cluster_map(mount: OpenDisk) -> list[str | int]:
    """For each cluster: a song's number, 'file', 'free', 'lost' or 'bad'."""
    volume, geometry = mount.volume, mount.volume.geometry
    uses: list[str | int] = [{FREE: "free", BAD: "bad"}.get(link, "lost") for link in volume.table]
    owners = {entry: song.number for song in mount.songs for entry in entries_of(song)}
    for entry in volume.entries():
        for cluster in volume.chain(entry).clusters:
            uses[cluster] = owners.get(entry, "file")
    for sector in volume.unreadable(geometry.data_start, geometry.size):
        if geometry.cluster_of(sector) in geometry.cluster_range:
            uses[geometry.cluster_of(sector)] = "bad"
    return uses[2:]


def picture(uses: list[str | int], cluster_size: int) -> Iterator[Text]:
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
