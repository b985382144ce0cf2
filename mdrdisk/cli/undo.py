import os
from typing import Annotated

import typer

from mdrdisk.cli import options, output
from mdrdisk.errors import MdrError, NotFoundError
from mdrdisk.sources import naming
from mdrdisk.storage import history, undoing


def run(
    name: Annotated[
        str | None, typer.Argument(metavar="[IMAGE]", help="The disk, file or folder.")
    ] = None,
    redo: Annotated[bool, typer.Option("--redo", help="Make an undone change again.")] = False,
    force: Annotated[
        bool, typer.Option("--force", help="Undo even if something else changed it since.")
    ] = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
) -> None:
    """Take back the last change. Repeat to go further back.

    \b
    Examples:
      mdrdisk undo disk.img
      mdrdisk undo disk.img --redo
    """
    if name and image:
        raise options.usage("expected only an image.")
    name = naming.split_thing(name or image or _unnamed(history.REDO if redo else history.UNDO))[0]
    action, paths = undoing.undo(name, redo=redo, force=force, dry_run=dry_run)
    verb = ("would redo", "would undo") if dry_run else ("redid", "undid")
    output.say(f"{name}: {verb[not redo]} '{action}'")
    if os.path.isdir(name) or len(paths) > 1:
        output.say_all(f"  {naming.nearby(path)}" for path in paths)


def _unnamed(stack: str) -> str:
    """The usual image, unless the newest change here was to something else."""
    newest = undoing.latest_here(stack)
    try:
        image = naming.usual_image()
    except NotFoundError:
        if newest is None:
            raise
        return naming.nearby(newest.target)
    own = undoing.latest(image, stack)
    if newest and (own is None or own.file != newest.file):
        other = naming.nearby(newest.versions[-1].path)
        raise MdrError(
            f"the newest change here was '{newest.action}' to {other}, not to {image}",
            f"Name one, as in 'mdrdisk undo {other}'.",
        )
    return image
