import os
from typing import Annotated

import typer

from mdrdisk import report
from mdrdisk.cli import options, output
from mdrdisk.disks import opening
from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import about
from mdrdisk.instruments.electone import evt
from mdrdisk.instruments.electone.disk import retitled
from mdrdisk.midi import signatures
from mdrdisk.sources import naming, reading


def run(
    arguments: Annotated[
        list[str],
        typer.Argument(metavar="[IMAGE] SONG TITLE", help="SONG may also be an EVT file."),
    ],
    image: options.Image = None,
    dry_run: options.DryRun = False,
) -> None:
    """Change a song's title.

    \b
    Examples:
      mdrdisk rename disk.img 3 "Autumn Waltz"
      mdrdisk rename waltz.evt "Autumn Waltz"
    """
    verb = "Would rename" if dry_run else "Renamed"
    if image is None and len(arguments) == 2 and _is_evt(arguments[0]):
        path, title = arguments

        def edit(song_file: SongFile) -> bytes:
            with about(path):
                if old := evt.parse(song_file.data).title:
                    report.gone(f"the title '{old}'")
                return retitled(song_file.data, title)

        reading.change(path, edit, "rename", dry_run)
        output.say(f"{verb} the song in {path}")
        return
    name, (wanted, title) = options.split_image(
        arguments, image, least=2, most=2, needs="SONG and TITLE"
    )
    with options.changing(opening.for_writing(name), dry_run) as disk:
        old = disk.song(wanted).title
        song = disk.rename(wanted, title)
    output.say(f"{verb} song {song.number}: {song.title}" + f" (was '{old}')" * bool(old))


def _is_evt(path: str) -> bool:
    if not os.path.isfile(path) or naming.is_image(path):
        return False
    song_file = reading.read_loose(path)
    return signatures.is_evt(song_file.data, song_file.extension)
