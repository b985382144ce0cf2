import os
from typing import Annotated

import typer

from mdrdisk.cli import data, options, output
from mdrdisk.errors import MdrError
from mdrdisk.sources import collection


def run(
    words: Annotated[str, typer.Argument(metavar="TEXT", help="Case and accents do not matter.")],
    places: options.Places = None,
    json: options.Json = False,
    image: options.Image = None,
) -> None:
    """Search the titles and file names of many disks.

    With no place named, it searches the current folder. The exit code is 1 if nothing is found.

    \b
    Example:
      mdrdisk find waltz stick
    """
    from mdrdisk.operations import finding

    failed, total = output.Failures(), 0
    usual = [os.environ.get("MDRDISK_IMAGE") or "."]
    where = options.places(places, image) if places or image else usual
    for result in finding.find(words, list(collection.disks(where, failed))):
        if isinstance(result, MdrError):
            failed(result)
            continue
        total += 1
        if json:
            output.json_line(data.match_json(result))
        else:
            output.say(data.match_line(result))
    if not total:
        output.notes([f"nothing matches '{words}'"])
        raise typer.Exit(1)
