from typing import Annotated

import typer

from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import split_image
from mdrdisk.operations.rm import rm


def run(
    arguments: Annotated[
        list[str],
        typer.Argument(metavar="[IMAGE] SONG...", help="Numbers, ranges, file names or titles."),
    ],
    force: options.Overrule = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Remove songs or files from a disk.

    \b
    Example:
      mdrdisk rm disk.img 3 7-9
    """
    name, wanted = split_image(arguments, image, least=1, usage="expected-song-to-remove")
    result = rm(name, *wanted, force=force, dry_run=dry_run)
    lines = (f"{'Would remove' if dry_run else 'Removed'} {what}" for what in result.removed)
    output.tell(result, lines, json=json, dry_run=dry_run)
