import os
from typing import Annotated

import typer

from mdrdisk.basics import text
from mdrdisk.basics.errors import UsageError
from mdrdisk.cli import as_json, options, output
from mdrdisk.operations.arguments import only
from mdrdisk.operations.undo import NextStep, deleted_disks, history, undo


def undo_command(
    name: Annotated[
        str | None, typer.Argument(metavar="[IMAGE]", help="The disk, file or folder.")
    ] = None,
    redo: Annotated[bool, typer.Option("--redo", help="Make an undone change again.")] = False,
    force: Annotated[
        bool, typer.Option("--force", help="Even if it was changed since, or seems another disk.")
    ] = False,
    listing: Annotated[
        bool, typer.Option("--list", help="Only say what can be undone, redone and brought back.")
    ] = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Take back the last change. Repeat to go further back.

    \b
    Examples:
      mdrdisk undo disk.img
      mdrdisk undo disk.img --redo
    """
    if name and image:
        raise UsageError("expected-only-image")
    named = name or image
    if listing:
        if redo or force:
            raise UsageError("list-takes-no-options")
        _list(named and only(named), json)
        return
    result = undo(named and only(named), redo=redo, force=force, dry_run=dry_run)
    done, planned = ("redid", "would redo") if redo else ("undid", "would undo")
    lines = [f"{result.image}: {planned if dry_run else done} '{result.action}'"]
    if result.action == "rmdisk" and len(result.files) == 1:  # which may be a floppy, kept so
        done, planned = (
            ("Deleted", "Would delete") if redo else ("Brought back", "Would bring back")
        )
        lines = [f"{planned if dry_run else done} {result.files[0]}"]
    elif len(result.files) > 1 or os.path.isdir(result.image):
        is_gone = (not (dry_run or os.path.lexists(path)) for path in result.files)
        lines += (
            f"  {path}{' (gone)' * gone}" for path, gone in zip(result.files, is_gone, strict=True)
        )
    output.tell(result, lines, json=json, dry_run=dry_run)


def _list(name: str | None, json: bool) -> None:
    steps, folder = history(name), name or "."
    deleted = deleted_disks(folder).disks if os.path.isdir(folder) else ()
    if json:
        output.json_line(as_json.of(steps, dry_run=False) | {"deleted": deleted})
        return
    output.say_all([f"Undo: {_in_words(steps.undo)}", f"Redo: {_in_words(steps.redo)}"])
    output.say_all(f"Deleted: {path}" for path in deleted)


def _in_words(step: NextStep | None) -> str:
    if step is None:
        return "nothing"
    what = (
        f"{step.action.split()[0]} {text.first_few(step.names, 3)}" if step.names else step.action
    )
    return f"{what}{' (needs --force)' * step.is_overtaken}"
