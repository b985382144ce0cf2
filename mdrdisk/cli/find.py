import os
from collections.abc import Iterator
from itertools import groupby
from typing import Annotated

import typer

from mdrdisk.basics.errors import UsageError
from mdrdisk.basics.messages import Message
from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import places_named
from mdrdisk.operations.find import Found, Match, find


def find_command(
    words: Annotated[
        str | None, typer.Argument(metavar="TEXT", help="Case and accents do not matter.")
    ] = None,
    places: options.Places = None,
    duplicates: Annotated[
        bool, typer.Option("--duplicates", help="List songs that have the same notes; no TEXT.")
    ] = False,
    json: options.AsJson = False,
    image: options.Image = None,
) -> None:
    """Search the titles, album titles and file names of many disks.

    With no place named, it searches the current folder. The exit code is 1 if nothing is found.

    \b
    Examples:
      mdrdisk find waltz stick
      mdrdisk find --duplicates Music stick
    """
    if words is None and not duplicates:
        raise UsageError("expected-words")
    if duplicates and words is not None:  # it is the first place
        places, words = [words, *(places or ())], ""
    where = places_named(places, image) if places or image else None
    found = find(words or "", where, duplicates=duplicates, measure=False)
    if json:
        for match in found:
            output.json_line(match.json())
    else:
        output.say_all(_lines(found))
    for failure in found.failures:
        output.error(failure)
    output.tell(found)
    if not found:
        output.notes(["no-duplicates" if duplicates else Message("nothing-matches", words=words)])
        raise typer.Exit(1)


def _lines(found: Found) -> Iterator[str]:
    """An empty line parts the groups of duplicates."""
    for number, (_, group) in enumerate(groupby(found, key=lambda match: match.group)):
        yield from [""] * bool(number)
        yield from map(_line, group)


def _line(match: Match) -> str:
    """It starts with the THING that other commands take."""
    if not match.image:
        return f"{os.path.normpath(match.file)}  {match.title}".rstrip()
    image, song = os.path.normpath(match.image), match.song
    album = f"  (album '{match.album}')" if match.is_by_album else ""
    source = f"  (from {match.source})" if match.source else ""
    if song:
        return f"{image}:{song.number:<2}  {song.title or match.file}{album}{source}"
    return f"{image}:{match.file}" if match.file else f"{image}{album}"
