from typing import Annotated

import typer

from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import only
from mdrdisk.operations.copy_disk import copy_disk


def run(
    image: Annotated[str, typer.Argument(metavar="IMAGE", help="The disk.")],
    out: Annotated[str, typer.Argument(metavar="OUT", help="The copy's name.")],
    force: options.Force = False,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Copy a disk to the byte, even one that cannot be read.

    \b
    Example:
      mdrdisk cpdisk gig.img spare.img
    """
    result = copy_disk(only(image), out, force=force, dry_run=dry_run)
    output.tell(
        result,
        [f"{'Would copy' if dry_run else 'Copied'} {image} to {result.image}"],
        json=json,
        dry_run=dry_run,
    )
