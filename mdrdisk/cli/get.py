from typing import Annotated

import typer

from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import split_image
from mdrdisk.operations.get import get


def get_command(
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
    json: options.ResultAsJson = False,
) -> None:
    """Copy songs or files from a disk to the computer.

    \b
    Example:
      mdrdisk get disk.img 1-3 --titles -o songs
    """
    name, wanted = split_image(arguments, image)
    result = get(name, folder, *wanted, titles=titles, force=force)
    output.tell(result, result.files, json=json)
    output.fail_with(result.damaged)
