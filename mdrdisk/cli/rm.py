from typing import Annotated

import typer

from mdrdisk.cli import options, output
from mdrdisk.disks import opening, selection
from mdrdisk.disks.song import describe


def run(
    arguments: Annotated[
        list[str],
        typer.Argument(metavar="[IMAGE] SONG...", help="Numbers, ranges, file names or titles."),
    ],
    image: options.Image = None,
    dry_run: options.DryRun = False,
) -> None:
    """Remove songs or files from a disk.

    \b
    Example:
      mdrdisk rm disk.img 3 7-9
    """
    name, wanted = options.split_image(arguments, image, least=1, needs="a song to remove")
    mount = opening.for_writing(name)
    with options.changing(mount, dry_run) as disk:
        picks = [pick for song in wanted for pick in selection.select(mount, song)]
        disk.remove(*wanted)
    gone = (describe(p.song) if p.song and p.is_song else p.entries[0].path for p in picks)
    output.say_all(
        f"{'Would remove' if dry_run else 'Removed'} {what}" for what in dict.fromkeys(gone)
    )
