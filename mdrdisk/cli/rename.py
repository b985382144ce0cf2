from typing import Annotated

import typer

from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import split_image
from mdrdisk.operations.rename import holds_its_title, rename, rename_file


def run(
    arguments: Annotated[
        list[str],
        typer.Argument(metavar="[IMAGE] SONG TITLE", help="SONG may also be an EVT or FIL file."),
    ],
    force: options.Unprotect = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Change a song's title.

    \b
    Examples:
      mdrdisk rename disk.img 3 "Autumn Waltz"
      mdrdisk rename waltz.evt "Autumn Waltz"
    """
    if image is None and len(arguments) == 2 and holds_its_title(arguments[0]):
        result = rename_file(arguments[0], arguments[1], dry_run=dry_run)
        what = f"the song in {arguments[0]}"
    else:
        name, (wanted, title) = split_image(
            arguments, image, least=2, most=2, usage="expected-song-and-title"
        )
        result = rename(name, wanted, title, force=force, dry_run=dry_run)
        what = f"song {result.number}"
    was = f" (was '{result.old_title}')" if result.old_title else ""
    output.tell(
        result,
        [f"{'Would rename' if dry_run else 'Renamed'} {what}: {result.title}{was}"],
        json=json,
        dry_run=dry_run,
    )
