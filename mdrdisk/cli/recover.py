from typing import Annotated

import typer

from mdrdisk import text
from mdrdisk.cli import options, output
from mdrdisk.disks import opening
from mdrdisk.errors import NotFoundError, about


def run(
    folder: Annotated[str, typer.Option("--output", "-o", metavar="FOLDER", help="Where to.")],
    arguments: Annotated[
        list[str] | None, typer.Argument(metavar="IMAGE", help="The disk.")
    ] = None,
    force: options.Force = False,
    json: options.Json = False,
    image: options.Image = None,
) -> None:
    """Extract all that can be saved from a damaged or erased disk.

    The image is never changed. A file that is not whole has '(partial)' in its name.

    \b
    Example:
      mdrdisk recover old.img -o rescued
    """
    from mdrdisk.disks import recover
    from mdrdisk.sources import extracting

    name, _ = options.split_image(arguments, image, most=0)
    with about(name):
        finds = recover.recover(opening.for_reading(name, by_size_alone=True).volume)
    if not finds:
        raise NotFoundError("no file and no trace of a song was found on it", file=name)
    outputs = extracting.from_finds(finds)
    extracting.write(outputs, folder, "recover", force, protect=name)
    pairs = list(zip(finds, outputs, strict=True))
    if json:
        for find, file in pairs:
            output.json_line({
                "file": file.path.as_posix(), "name": find.folder + find.name, "title": find.title,
                "origin": find.origin, "whole": not find.why_partial, "bytes": len(find.data),
                "reason": find.why_partial or None,
            })  # fmt: skip
        return
    from mdrdisk.display import console

    rows = [
        (file.path.as_posix(), find.origin, text.size(len(find.data)),
         console.plain(f"partial: {find.why_partial}", "red") if find.why_partial else "whole")
        for find, file in pairs
    ]  # fmt: skip
    whole = sum(not find.why_partial for find in finds)
    total = f"{text.count(len(finds), 'file')} in {folder}: {whole} whole"
    total += f", {len(finds) - whole} partial" * (whole < len(finds))
    console.show(
        [
            console.table(("File", "Was", "Size", "State"), rows, [2], (0, 3)),
            console.plain(total, "bold"),
        ]
    )
