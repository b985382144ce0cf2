import os
from typing import Annotated

import typer

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError
from mdrdisk.basics.messages import Message
from mdrdisk.cli import disk_view, options, output
from mdrdisk.operations.arguments import places_named
from mdrdisk.operations.ls import Listing, Listings, ls, survey


def ls_command(
    places: options.Places = None,
    files: Annotated[bool, typer.Option("--files", help="List every file, not the songs.")] = False,
    json: options.AsJson = False,
    image: options.Image = None,
) -> None:
    """List a disk's songs, or a folder's disks.

    \b
    Examples:
      mdrdisk ls disk.img
      mdrdisk ls E:\\
    """

    def show(disk: Listing) -> None:
        if json:
            output.json_line(disk.json(files=files))
        else:
            output.show(disk_view.files(disk) if files else disk_view.songs(disk))
        output.notes(Message(row.damage).about(disk.image) for row in disk.rows if row.damage)

    failures: list[MdrError] = []
    for index, (place, many) in enumerate(survey(places_named(places, image))):
        if index and not json:
            output.say("")
        result = (
            _overview(place) if many and not (json or files) else ls(place, digests=json, each=show)
        )
        output.tell(result)
        failures += result.failures
    output.fail_with(failures)


def _overview(place: str) -> Listings:
    home = place if os.path.isdir(place) else os.path.dirname(place)
    rows: list[list[str]] = []

    def keep(disk: Listing) -> None:
        rows.append(disk_view.overview_row(disk, os.path.relpath(disk.image, home or ".")))

    result = ls(place, measure=False, each=keep)
    if rows:
        total = text.count(sum(int(row[3]) for row in rows), "song")
        output.say_all([*disk_view.overview(rows), f"{text.count(len(rows), 'disk')}, {total}"])
    return result
