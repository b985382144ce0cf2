from typing import Annotated

import typer

from mdrdisk.cli import options, output
from mdrdisk.disks import opening


def run(
    arguments: Annotated[
        list[str] | None, typer.Argument(metavar="[IMAGE]", help="The disk.")
    ] = None,
    compact: Annotated[bool, typer.Option("--compact", help="Also close the gaps.")] = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
) -> None:
    """Make the catalogue agree with the files on the disk.

    \b
    Example:
      mdrdisk rebuild disk.img --compact
    """
    name, _ = options.split_image(arguments, image, most=0)
    with options.changing(opening.for_writing(name), dry_run) as disk:
        done = disk.rebuild(compact=compact)
    output.say_all(f"{name}: {line}" for line in done or ["nothing needed changing"])
