import os
from functools import partial
from typing import Annotated

import typer

from mdrdisk import text
from mdrdisk.cli import data, options, output
from mdrdisk.errors import NotFoundError
from mdrdisk.operations.listing import listing
from mdrdisk.sources import collection, naming


def run(
    places: options.Places = None,
    files: Annotated[bool, typer.Option("--files", help="List every file, not the songs.")] = False,
    json: options.Json = False,
    image: options.Image = None,
) -> None:
    """List a disk's songs, or a folder's disks.

    \b
    Examples:
      mdrdisk ls disk.img
      mdrdisk ls E:\\
    """
    failed = output.Failures()
    for index, place in enumerate(naming.expand(options.places(places, image))):
        many = collection.is_dump(place) or (
            os.path.isdir(place) and not collection.is_disk_folder(place)
        )
        names = list(collection.disks([place], failed))
        many = many or len(names) > 1
        if not names:
            failed(NotFoundError("there are no floppy images in it", file=place))
        brief = many and not (json or files)
        disks = collection.visit(names, partial(listing, measure=not brief), failed)
        if json:
            for disk in disks:
                output.json_line(data.listing_json(disk, files))
                output.notes(disk.damaged.values(), disk.image)
            continue
        from mdrdisk.cli import disk_view as view
        from mdrdisk.display import console

        output.say_all([""] * bool(index))
        if brief:
            home = place if os.path.isdir(place) else os.path.dirname(place)
            if rows := [view.overview_row(d, os.path.relpath(d.image, home or ".")) for d in disks]:
                songs = text.count(sum(int(row[3]) for row in rows), "song")
                output.say_all([*view.overview(rows), f"{text.count(len(rows), 'disk')}, {songs}"])
        for disk in () if brief else disks:
            console.show(view.files(disk) if files else view.songs(disk))
            output.notes(disk.damaged.values(), disk.image)
    failed.exit()
