from typing import Annotated, Literal

import typer

from mdrdisk.cli import options, output
from mdrdisk.disks import formats, opening
from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import FormatError, about
from mdrdisk.sources import naming, reading

Block = Literal["registrations", "voices", "flutes", "patterns", "sequences"]


def run(
    thing: Annotated[
        str | None, typer.Argument(metavar="THING", help="A file, an image, or IMAGE:SONG.")
    ] = None,
    json: options.Json = False,
    hex: Annotated[
        bool, typer.Option("--hex", help="Show the bytes, labelled where known.")
    ] = False,
    all: Annotated[bool, typer.Option("--all", help="Show everything, not a summary.")] = False,
    piano: options.Piano = None,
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
        Block | None, typer.Option(case_sensitive=False, help="B00: one block.")
    ] = None,
    part: Annotated[
        int | None, typer.Option(min=1, max=16, metavar="N", help="Electribe: one part.")
    ] = None,
    unknown: Annotated[bool, typer.Option("--unknown", help="Show the unexplained bytes.")] = False,
    image: options.Image = None,
) -> None:
    """Look inside a song, a settings file, a pattern or a disk.

    \b
    Examples:
      mdrdisk show song.mid
      mdrdisk show organ.img:2 --registration 3
      mdrdisk show song.mid --for ep90
    """
    from mdrdisk.display import console, view

    thing = f"{image}:{thing}" if image and thing else thing or image or naming.usual_image()
    if reading.is_whole_disk(thing):
        if piano or registration or buttons or pattern or block or part or unknown:
            raise options.usage(f"that option is for one song, such as {thing}:1.")
        _disk(thing, json, hex, all)
        return
    for_b00 = bool(registration or buttons or pattern or block)
    song_file = reading.load(thing, settings=for_b00 or unknown)
    format = formats.identify(song_file)
    if (for_b00 and format is not formats.B00) or (part and not format.handler.has_parts):
        raise FormatError(f"that option does not apply to {format.noun}", file=thing)
    if (hex or unknown) and not json:
        _bytes(song_file, unknown)
    else:
        numbers = options.numbers(registration, "--registration")
        shown = view.view_of(song_file, view.Request(all, numbers, buttons, pattern, block, part))
        if piano:
            from mdrdisk.instruments.roland_ep import ep_preview
            from mdrdisk.instruments.roland_ep.view import with_preview

            with about(thing):
                result = ep_preview.preview(format.handler.to_midi(song_file), piano)
            shown = with_preview(shown, song_file.name, piano, result, all)
        output.json_line(shown.json) if json else console.show(shown.parts())


def _bytes(song_file: SongFile, only_unknown: bool) -> None:
    from mdrdisk.disks import hexdump

    handler = formats.identify(song_file).handler
    with about(song_file.label):
        if only_unknown:
            output.say_all(hexdump.unknown(handler.record(song_file)))
        elif handler.has_fields(song_file) and handler.count_parts(song_file) == 1:
            output.say_all(hexdump.labelled(handler.record(song_file)))
        else:
            output.say_all(hexdump.plain(song_file.data))


def _disk(name: str, json: bool, hex: bool, everything: bool) -> None:
    from mdrdisk.cli import data, disk_view
    from mdrdisk.disks import hexdump
    from mdrdisk.display import console
    from mdrdisk.operations.listing import listing

    mount = opening.for_reading(name)
    found, uses, medium = listing(mount), disk_view.cluster_map(mount), mount.volume.medium
    if json:
        extra = {"container": medium.container, "map": uses}
        output.json_line({"format": "image", **data.listing_json(found, files=True), **extra})
    elif hex:
        end = medium.size if everything else mount.volume.geometry.data_start
        output.say_all(hexdump.plain(medium.read(0, end)))
    else:
        picture = disk_view.picture(uses, mount.volume.geometry.cluster_size)
        console.show(
            [*disk_view.songs(found), *picture, *(["", *disk_view.files(found)] * everything)]
        )
    output.notes(found.damaged.values(), name)
