import os
from typing import Annotated

import typer

from mdrdisk.basics.messages import Message
from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import places_named
from mdrdisk.operations.find import Match, find


def find_command(
    words: Annotated[str, typer.Argument(metavar="TEXT", help="Case and accents do not matter.")],
    places: options.Places = None,
    json: options.AsJson = False,
    image: options.Image = None,
) -> None:
    """Search the titles, album titles and file names of many disks.

    With no place named, it searches the current folder. The exit code is 1 if nothing is found.

    \b
    Example:
      mdrdisk find waltz stick
    """
    found = find(words, places_named(places, image) if places or image else None, measure=False)
    if json:
        for match in found:
            output.json_line(match.json())
    else:
        output.say_all(map(_line, found))
    for failure in found.failures:
        output.error(failure)
    output.tell(found)
    if not found:
        output.notes([Message("nothing-matches", words=words)])
        raise typer.Exit(1)


def _line(match: Match) -> str:
    """It starts with the THING that other commands take."""
    image, song = os.path.normpath(match.image), match.song
    album = f"  (album '{match.album}')" if match.is_by_album else ""
    if song:
        return f"{image}:{song.number:<2}  {song.title or match.file}{album}"
    return f"{image}:{match.file}" if match.file else f"{image}{album}"
