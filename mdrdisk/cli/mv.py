from typing import Annotated

import typer

from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import split_image
from mdrdisk.operations.mv import mv


def run(
    arguments: Annotated[
        list[str], typer.Argument(metavar="[IMAGE] SONG N", help="The song and its new number.")
    ],
    image: options.Image = None,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Give a song another number.

    On a PSR-8000 disk the other songs make way. On an Electone disk the two swap.

    \b
    Example:
      mdrdisk mv disk.img 5 1
    """
    name, (wanted, number) = split_image(
        arguments, image, least=2, most=2, usage="expected-song-and-number"
    )
    moved = mv(name, wanted, number, dry_run=dry_run)
    output.tell(
        moved,
        [f"{'Would move' if dry_run else 'Moved'} {moved.song} to number {moved.number}"],
        json=json,
        dry_run=dry_run,
    )
