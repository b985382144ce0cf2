from typing import Annotated

import typer

from mdrdisk import text
from mdrdisk.cli import options, output
from mdrdisk.disks import opening
from mdrdisk.disks.song import describe


def run(
    arguments: Annotated[
        list[str], typer.Argument(metavar="[IMAGE] SONG N", help="The song and its new number.")
    ],
    image: options.Image = None,
    dry_run: options.DryRun = False,
) -> None:
    """Give a song another number.

    On a PSR-8000 disk the other songs make way. On an Electone disk the two swap.

    \b
    Example:
      mdrdisk mv disk.img 5 1
    """
    name, (wanted, typed) = options.split_image(
        arguments, image, least=2, most=2, needs="SONG and N"
    )
    if (number := text.whole_number(typed)) is None:
        raise options.usage(f"N must be a song number, not '{typed}'.")
    with options.changing(opening.for_writing(name), dry_run) as disk:
        song = disk.song(wanted)
        disk.move(song, number)
    output.say(f"{'Would move' if dry_run else 'Moved'} {describe(song)} to number {number}")
