"""`show`, with its picture of where a disk's songs lie."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Unpack

import typer
from rich.text import Text

from mdrdisk.basics import text
from mdrdisk.cli import disk_view, options, output
from mdrdisk.display import console
from mdrdisk.operations.arguments import places_named, songs
from mdrdisk.operations.show import ShowOptions, show

_COLOURS = ("cyan", "green", "yellow", "magenta", "blue")
_MAP_WIDTH, _MAP_ROWS = 72, 10


def show_command(
    sources: Annotated[
        list[str] | None,
        typer.Argument(metavar="[THING]...", help="A file, an image, or IMAGE:SONG."),
    ] = None,
    json: options.AsJson = False,
    hex: Annotated[
        bool, typer.Option("--hex", help="Show the bytes, labelled where known.")
    ] = False,
    all: Annotated[bool, typer.Option("--all", help="Show everything, not a summary.")] = False,
    registration: Annotated[
        str | None, typer.Option("--registration", "-r", metavar="N", help="B00: such as 3 or 1-8.")
    ] = None,
    buttons: Annotated[
        bool, typer.Option("--buttons", help="B00: what each button holds.")
    ] = False,
    pattern: Annotated[
        str | None, typer.Option(metavar="U1A", help="B00: one drum pattern.")
    ] = None,
    block: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="B00: registrations, voices, flutes, patterns or sequences."
        ),
    ] = None,
    part: Annotated[
        int | None, typer.Option(min=1, max=16, metavar="N", help="Electribe: one part.")
    ] = None,
    unknown: Annotated[bool, typer.Option("--unknown", help="Show the unexplained bytes.")] = False,
    image: options.Image = None,
    **given: Unpack[ShowOptions],
) -> None:
    """Look inside a song, a settings file, a pattern or a disk.

    \b
    Examples:
      mdrdisk show song.mid
      mdrdisk show organ.img:2 --registration 3
      mdrdisk show song.mid --for EL-90
    """
    names = [f"{image}:{name}" if image else name for name in sources or ()]
    for index, name in enumerate(songs(names or places_named(None, image))):
        shown = show(
            name,
            everything=all,
            hex=hex and not json,
            unknown=unknown and not json,
            registration=registration,
            buttons=buttons,
            pattern=pattern,
            block=block,
            part=part,
            **given | {"mine": True},
        )
        if index and not json:
            output.say("")
        if json:
            output.json_line(shown.json)
        elif shown.lines is not None:
            output.say_all(shown.lines)
        elif shown.disk:
            output.show(disk_view.songs(shown.disk))
            console.show(_disk_map(shown.clusters, shown.cluster_size) if shown.clusters else ())
            output.show(["", *disk_view.files(shown.disk)] if all else [])
        else:
            console.show(shown.parts())
        output.tell(shown)


def _disk_map(uses: Sequence[str | int], cluster_size: int) -> Iterator[Text]:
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
