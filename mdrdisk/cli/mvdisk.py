from typing import Annotated

import typer

from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import only
from mdrdisk.operations.rename_disk import rename_disk


def run(
    image: Annotated[str, typer.Argument(metavar="IMAGE", help="The disk.")],
    name: Annotated[str, typer.Argument(metavar="NAME", help="Its new name.")],
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Rename a disk, so that 'undo' can take it back.

    \b
    Example:
      mdrdisk mvdisk gig.img Wedding
    """
    result = rename_disk(only(image), name, dry_run=dry_run)
    output.tell(
        result,
        [f"{'Would rename' if dry_run else 'Renamed'} {image} to {result.image}"],
        json=json,
        dry_run=dry_run,
    )
