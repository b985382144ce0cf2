from collections.abc import Iterator
from typing import Annotated, Unpack

import typer

from mdrdisk.cli import options, output
from mdrdisk.operations.adjust import Adjusted, AdjustOptions, adjust
from mdrdisk.operations.arguments import split_file_or_image

_DONE = {"write": "Wrote", "add": "Added", "adjust": "Adjusted"}


def adjust_command(
    arguments: Annotated[
        list[str] | None,
        typer.Argument(metavar="[IMAGE] SONG...", help="Songs of a disk, or one song's file."),
    ] = None,
    every: Annotated[bool, typer.Option("--all", help="Every song of the disk.")] = False,
    copy: Annotated[
        bool, typer.Option("--copy", help="Keep the song, and put the result beside it.")
    ] = False,
    out: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="OUT", help="Write the result to this file."),
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Even a write-protected song, or an OUT that exists.")
    ] = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
    **given: Unpack[AdjustOptions],
) -> None:
    """Change a song's key, tempo or loudness, or silence a part.

    \b
    Examples:
      mdrdisk adjust song.mid --transpose -3 -o lower.mid
      mdrdisk adjust piano.img --all --loudness 70%
      mdrdisk adjust organ.img 2 --tempo 50% --mute upper --copy
    """
    source, songs = split_file_or_image(arguments or [], image)
    result = adjust(
        source,
        *songs,
        all=every,
        output=out,
        copy=copy,
        force=force,
        dry_run=dry_run,
        **given | {"mine": True},
    )
    verb = "write" if out else "add" if copy else "adjust"
    output.tell(result, _lines(result, verb, dry_run), json=json, dry_run=dry_run)


def _lines(result: Adjusted, verb: str, dry_run: bool) -> Iterator[str]:
    for number, title, changed, _ in result.songs:
        song = title if number is None else f"song {number} ({title})"
        how = ", ".join(result.adjustments) if changed else "nothing needed changing"
        if changed or verb != "adjust":
            yield f"{f'Would {verb}' if dry_run else _DONE[verb]} {song}: {how}"
        else:
            yield f"Left {song} as it is: {how}"
