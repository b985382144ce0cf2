from dataclasses import asdict
from typing import Annotated

import typer

from mdrdisk.basics import text
from mdrdisk.basics.messages import Message
from mdrdisk.cli import options, output
from mdrdisk.display import console
from mdrdisk.operations.arguments import split_image
from mdrdisk.operations.ls import song_json
from mdrdisk.operations.recover import RecoveredToDisk, recover, recover_to_disk


def recover_command(
    folder: Annotated[str, typer.Option("--output", "-o", metavar="FOLDER", help="Where to.")],
    arguments: Annotated[
        list[str] | None, typer.Argument(metavar="IMAGE", help="The disk.")
    ] = None,
    disk: Annotated[bool, typer.Option("--disk", help="Make a new disk, not a folder.")] = False,
    erased: Annotated[bool, typer.Option("--erased", help="Only what lies in free space.")] = False,
    force: options.Force = False,
    json: options.AsJson = False,
    image: options.Image = None,
) -> None:
    """Extract all that can be saved from a damaged or erased disk.

    The image is never changed. A file that is not whole has '(partial)' in its name.

    \b
    Example:
      mdrdisk recover old.img -o rescued
    """
    name = split_image(arguments, image, most=0)[0]
    if disk:
        _tell(recover_to_disk(name, folder, erased=erased, mine=True, force=force), folder, json)
        return
    result = recover(name, folder, erased=erased, force=force)
    if json:
        for file in result.files:
            output.json_line(asdict(file))
        output.notes([*(Message("replaced", name=n) for n in result.gone), *result.coded_notes])
        return
    rows = [
        (
            f.file,
            f.origin,
            text.size(f.bytes),
            "whole" if f.whole else console.plain(f"partial: {f.reason}", "red"),
        )
        for f in result.files
    ]
    whole = sum(file.whole for file in result.files)
    total = f"{text.count(len(rows), 'file')} in {result.folder}: {whole} whole"
    if whole < len(rows):
        total += f", {len(rows) - whole} partial"
    table = console.table(("File", "Was", "Size", "State"), rows, right=[2], wrap=(0, 3))
    console.show([table, console.plain(total, "bold")])
    output.tell(result)


def _tell(result: RecoveredToDisk, disk: str, json: bool) -> None:
    if json:
        for song in result.songs:
            output.json_line(song_json(song, ()))
        output.notes([*(Message("replaced", name=n) for n in result.gone), *result.coded_notes])
    else:
        output.say_all(f"Recovered song {s.number}: {s.title or s.files[0]}" for s in result.songs)
        output.say(f"{disk}: {text.count(len(result.songs), 'song')}")
        output.tell(result)
    output.fail_with(result.skipped, word="skipped")
