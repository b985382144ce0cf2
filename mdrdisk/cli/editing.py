"""The commands that change the songs of one disk."""

from collections.abc import Iterator
from typing import Annotated

import typer

from mdrdisk.basics import text
from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import split_image
from mdrdisk.operations.editing import (
    Renamed,
    holds_its_title,
    mv,
    rebuild,
    rename,
    rename_file,
    rm,
)


def rm_command(
    arguments: Annotated[
        list[str],
        typer.Argument(metavar="[IMAGE] SONG...", help="Numbers, ranges, file names or titles."),
    ],
    force: options.Overrule = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Remove songs or files from a disk.

    \b
    Example:
      mdrdisk rm disk.img 3 7-9
    """
    name, wanted = split_image(arguments, image, least=1, usage="expected-song-to-remove")
    result = rm(name, *wanted, force=force, dry_run=dry_run)
    lines = (f"{'Would remove' if dry_run else 'Removed'} {what}" for what in result.removed)
    output.tell(result, lines, json=json, dry_run=dry_run)


def mv_command(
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


def rename_command(
    arguments: Annotated[
        list[str] | None,
        typer.Argument(metavar="[IMAGE] SONG TITLE", help="SONG may also be an EVT or FIL file."),
    ] = None,
    album: options.Album = None,
    table: Annotated[
        str | None,
        typer.Option("--from", metavar="CSV", help="A stick's index, with corrected titles."),
    ] = None,
    force: options.Unprotect = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Change a song's title, or with --album the disk's own.

    \b
    Examples:
      mdrdisk rename disk.img 3 "Autumn Waltz"
      mdrdisk rename waltz.evt "Autumn Waltz"
      mdrdisk rename disk.img --album "Quiet Evenings"
      mdrdisk rename stick --from titles.csv
    """
    if table is not None:
        name, _ = split_image(arguments, image, most=0, usage="from-takes-no-titles")
        result = rename(name, album=album, from_=table, force=force, dry_run=dry_run)
        output.tell(result, _new_titles(result, dry_run), json=json, dry_run=dry_run)
        output.fail_with(result.skipped, word="skipped")
        return
    if album is not None:
        name, _ = split_image(arguments, image, most=0, usage="song-or-album")
        result, what = rename(name, album=album, dry_run=dry_run), "the album"
    elif image is None and arguments and len(arguments) == 2 and holds_its_title(arguments[0]):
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
        [f"{'Would rename' if dry_run else 'Renamed'} {what}: {result.title or '(no title)'}{was}"],
        json=json,
        dry_run=dry_run,
    )


def _new_titles(result: Renamed, dry_run: bool) -> Iterator[str]:
    for disk, number, title, old in result.changes:
        place = f"{disk}:{number}" if number else f"{disk}, album"
        yield f"{place}: {title or '(no title)'}" + (f" (was '{old}')" if old else "")
    yield f"{'Would change' if dry_run else 'Changed'} {text.count(len(result.changes), 'title')}"


def rebuild_command(
    arguments: Annotated[
        list[str] | None, typer.Argument(metavar="[IMAGE|STICK]", help="The disk, or a stick.")
    ] = None,
    compact: Annotated[bool, typer.Option("--compact", help="Also close the gaps.")] = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Make a disk's catalogue, or a stick's index, true again.

    \b
    Examples:
      mdrdisk rebuild disk.img --compact
      mdrdisk rebuild stick
    """
    name, _ = split_image(arguments, image, most=0)
    result = rebuild(name, compact=compact, dry_run=dry_run)
    place = f"{name}, in a rehearsal" if dry_run and result.changes else name
    lines = (f"{place}: {line}" for line in result.changes or ["nothing needed changing"])
    output.tell(result, lines, json=json, dry_run=dry_run)
