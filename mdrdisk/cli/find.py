import os
from typing import Annotated

import typer

from mdrdisk import text
from mdrdisk.cli import options, output
from mdrdisk.disks.mount import Mount
from mdrdisk.library import collection
from mdrdisk.views import data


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
    wanted, failed = text.fold(words), output.Failures()
    where = (
        options.places(places, image)
        if places or image
        else [os.environ.get("MDRDISK_IMAGE") or "."]
    )

    def search(mount: Mount) -> list[dict[str, object]]:
        songs, others = collection.matches(mount, wanted)
        found = [data.song_json(song, type(mount.instrument)) for song in songs]
        found += ({"number": None, "title": "", "files": [e.path], "bytes": e.size} for e in others)
        return [{"image": os.path.normpath(mount.name), **match} for match in found]

    total = 0
    for matches in collection.visit(collection.disks(where, failed), search, failed):
        total += len(matches)
        for match in matches:
            output.json_line(match) if json else output.say(data.match_line(match))
    output.notes([f"nothing matches '{words}'"] * (not total))
    if not total:
        raise typer.Exit(1)
