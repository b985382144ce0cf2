from typing import Annotated, Unpack

import typer

from mdrdisk.basics import text
from mdrdisk.basics.messages import Message
from mdrdisk.basics.report import Report
from mdrdisk.cli import disk_view, options, output
from mdrdisk.operations.add import AddOptions, Song, add
from mdrdisk.operations.arguments import split_sources
from mdrdisk.operations.result import with_report


def add_command(
    arguments: Annotated[
        list[str],
        typer.Argument(metavar="[IMAGE] SOURCE...", help="Files, folders, zips or IMAGE:SONG."),
    ],
    at: Annotated[int | None, typer.Option(metavar="N", help="Give the song this number.")] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Replace what is there.")] = False,
    raw: Annotated[bool, typer.Option("--raw", help="Copy any file, as no song.")] = False,
    partial: Annotated[
        bool, typer.Option("--partial", help="Add what can be added, and name the rest.")
    ] = False,
    only: Annotated[
        str | None, typer.Option(metavar="N-M", help="Only these of the sources' songs.")
    ] = None,
    force: options.Overrule = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
    **given: Unpack[AddOptions],
) -> None:
    """Put songs on a disk, creating it if need be.

    \b
    Examples:
      mdrdisk add song.mid
      mdrdisk add song.mid --for EL-90
      mdrdisk add organ.img waltz.b00 waltz.evt
      mdrdisk add b.img a.img:3 --at 1
    """
    name, sources = split_sources(arguments, image)
    added = add(
        name,
        sources,
        at=at,
        replace=replace,
        force=force,
        raw=raw,
        partial=partial,
        only=only,
        measure=json,
        dry_run=dry_run,
        **given | {"mine": True},
    )
    if numbers := [song.number for song in added.left_over]:
        rest = Message(
            "songs-left-over", songs=len(numbers), only=text.ranges(numbers).replace(" ", "")
        )
        added = with_report(added, Report([*added.coded_notes, rest], list(added.gone)))
    disk, names = added.disk, [*map(_described, added.songs), *added.files]
    lines = [f"{'Would add' if dry_run else 'Added'} {each}" for each in names]
    if added.is_new:
        made = disk_view.made(disk.instrument, disk.size)
        lines.insert(0, f"{'Would create' if dry_run else 'Created'} {name}: {made}")
    room = f"{name}: {disk.counted} of {disk.capacity} songs, {text.size(disk.free_bytes)} free"
    output.tell(added, lines, after=[room] if names else [], json=json, dry_run=dry_run)
    output.fail_with(added.skipped, word="skipped", also=bool(added.left_over))


def _described(song: Song) -> str:
    return f"song {song.number}: {song.title or '(no title)'}  ({', '.join(song.files)})"
