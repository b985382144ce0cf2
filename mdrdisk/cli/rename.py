import os
from typing import Annotated

import typer

from mdrdisk.cli import options, output
from mdrdisk.disks import electone, opening
from mdrdisk.errors import about
from mdrdisk.formats import signatures
from mdrdisk.library import naming, things
from mdrdisk.music.item import Item


def run(
    arguments: Annotated[
        list[str],
        typer.Argument(metavar="[IMAGE] SONG TITLE", help="SONG may also be an EVT file."),
    ],
    image: options.Image = None,
    dry_run: options.DryRun = False,
) -> None:
    """Change a song's title.

    \b
    Examples:
      mdrdisk rename disk.img 3 "Autumn Waltz"
      mdrdisk rename waltz.evt "Autumn Waltz"
    """
    verb = "Would rename" if dry_run else "Renamed"
    if image is None and len(arguments) == 2:
        path, part = naming.split_thing(arguments[0])
        if part is not None:
            arguments = [path, part, arguments[1]]
        elif (
            os.path.isfile(path) and not naming.is_image(path) and _is_evt(things.read_loose(path))
        ):
            notes: list[str] = []
            with about(path):
                notes += things.change(
                    path,
                    lambda item: electone.retitled(item.data, arguments[1], notes),
                    "rename",
                    dry_run,
                )
            output.notes(notes, path)
            output.say(f"{verb} the song in {path}")
            return
    name, (wanted, title) = options.split_image(
        arguments, image, least=2, most=2, needs="SONG and TITLE"
    )
    with options.changing(opening.for_writing(name), dry_run) as disk:
        song = disk.rename(wanted, title)
    output.say(f"{verb} song {song.number}: {song.title}")


def _is_evt(item: Item) -> bool:
    return signatures.is_evt(item.data, item.extension)
