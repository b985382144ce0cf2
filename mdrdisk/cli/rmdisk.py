from typing import Annotated

import typer

from mdrdisk.basics import text
from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import only
from mdrdisk.operations.remove_disk import remove_disk


def run(
    image: Annotated[str, typer.Argument(metavar="IMAGE", help="The disk.")],
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Delete a disk, so that 'undo' can bring it back.

    \b
    Example:
      mdrdisk rmdisk gig.img
    """
    result = remove_disk(only(image), dry_run=dry_run)
    held = "which could not be read"
    if result.songs is not None:
        held = f"with {text.count(result.songs, 'song')}"
    output.tell(
        result,
        [f"{'Would delete' if dry_run else 'Deleted'} {result.image}, {held}"],
        json=json,
        dry_run=dry_run,
    )
