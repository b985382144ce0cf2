from typing import Annotated

import typer

from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import split_image
from mdrdisk.operations.rebuild import rebuild


def run(
    arguments: Annotated[
        list[str] | None, typer.Argument(metavar="[IMAGE]", help="The disk.")
    ] = None,
    compact: Annotated[bool, typer.Option("--compact", help="Also close the gaps.")] = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Make the catalogue agree with the files on the disk.

    \b
    Example:
      mdrdisk rebuild disk.img --compact
    """
    name, _ = split_image(arguments, image, most=0)
    result = rebuild(name, compact=compact, dry_run=dry_run)
    lines = (f"{name}: {line}" for line in result.changes or ["nothing needed changing"])
    output.tell(result, lines, json=json, dry_run=dry_run)
