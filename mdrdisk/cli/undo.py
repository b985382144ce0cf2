from typing import Annotated

import typer

from mdrdisk.cli import options, output


def run(
    arguments: Annotated[
        list[str] | None, typer.Argument(metavar="[IMAGE]", help="The disk.")
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Undo even if something else changed it since.")
    ] = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
) -> None:
    """Take back the last change to a disk. Repeat to go further back.

    \b
    Example:
      mdrdisk undo disk.img
    """
    from mdrdisk.storage import transaction

    name, _ = options.split_image(arguments, image, most=0)
    undone = transaction.undo(name, force=force, dry_run=dry_run)
    output.say(f"{name}: {'would undo' if dry_run else 'undid'} '{undone.action}'")
    if undone.set_aside:
        output.notes([f"the version that this replaced is kept as {undone.set_aside}"])
