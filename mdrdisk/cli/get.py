import os
from typing import Annotated

import typer

from mdrdisk.cli import options, output
from mdrdisk.disks import opening, selection
from mdrdisk.errors import DamagedError, NotFoundError


def run(
    arguments: Annotated[
        list[str] | None,
        typer.Argument(metavar="[IMAGE] [SONG]...", help="With no SONG, every file."),
    ] = None,
    folder: Annotated[
        str, typer.Option("--output", "-o", metavar="FOLDER", help="Where to.")
    ] = ".",
    titles: Annotated[bool, typer.Option("--titles", help="Name songs by their titles.")] = False,
    force: options.Force = False,
    image: options.Image = None,
) -> None:
    """Copy songs or files from a disk to the computer.

    \b
    Example:
      mdrdisk get disk.img 1-3 --titles -o songs
    """
    from mdrdisk.sources import extracting

    name, wanted = options.split_image(arguments, image)
    mount = opening.for_reading(name)
    picks = [pick for song in wanted for pick in selection.select(mount, song, loosely=True)]
    for pick in picks:
        if pick.song and not pick.entries:
            raise NotFoundError(f"the file of song {pick.song.number} is gone", file=name)
    outputs = extracting.from_disk(mount, picks if wanted else None, titles)
    extracting.write(outputs, folder, "get", force, protect=name)
    failed = output.Failures()
    for file in outputs:
        if file.data is not None:
            output.say(os.path.normpath(os.path.join(folder, file.path)))
        if file.damage:
            remedy = "What could be read was written. 'mdrdisk recover' may get more."
            failed(DamagedError(f"{file.path} {file.damage}", remedy, name))
    failed.exit()
