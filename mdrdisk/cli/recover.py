from dataclasses import asdict
from typing import Annotated

import typer

from mdrdisk.basics import text
from mdrdisk.basics.messages import Message
from mdrdisk.cli import options, output
from mdrdisk.display import console
from mdrdisk.operations.arguments import split_image
from mdrdisk.operations.recover import recover


def run(
    folder: Annotated[str, typer.Option("--output", "-o", metavar="FOLDER", help="Where to.")],
    arguments: Annotated[
        list[str] | None, typer.Argument(metavar="IMAGE", help="The disk.")
    ] = None,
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
    result = recover(split_image(arguments, image, most=0)[0], folder, force=force)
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
    total = f"{text.count(len(rows), 'file')} in {folder}: {whole} whole"
    if whole < len(rows):
        total += f", {len(rows) - whole} partial"
    table = console.table(("File", "Was", "Size", "State"), rows, right=[2], wrap=(0, 3))
    console.show([table, console.plain(total, "bold")])
    output.tell(result)
