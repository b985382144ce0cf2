"""Names such as 01WALTZ.MID: the song's number, and as much of its title as fits."""

import re

from mdrdisk.basics import text
from mdrdisk.floppy.directory import Entry
from mdrdisk.midi import titles

EXTENSION = ".MID"
NUMBERED = r"([0-9]{2})([A-Z_][A-Z0-9_]{0,5})\.MID$"
TITLE_LENGTH = 64  # inside the file
_LETTERS = 6


def letters_of(title: str) -> str:
    """A digit straight after the number would make it another number."""
    letters = re.sub("[^A-Z0-9]", "", text.to_ascii(title).upper()) or "SONG"
    return (f"_{letters}" if letters[0].isdigit() else letters)[:_LETTERS]


def name_for(number: int, letters: str) -> str:
    return f"{number:02}{letters}{EXTENSION}"


def number_in(entry: Entry) -> int | None:
    found = re.match(NUMBERED, entry.name, re.ASCII | re.IGNORECASE)
    return int(found[1]) if found else None


def letters_in(entry: Entry) -> str:
    """Of a name that has a number."""
    return entry.name[2 : -len(EXTENSION)].upper()


def title_in(name: str, *, is_numbered: bool) -> str:
    """A file's name without its extension, its icon, and a number that only gives its place."""
    found = re.match(NUMBERED, name, re.ASCII | re.IGNORECASE)
    if found and (is_numbered or name.startswith("0")):
        return found[2].removeprefix("_")
    stem = titles.from_name(text.split_name(name)[0])
    return re.sub(r"^(0[0-9]{1,2} |[0-9]{1,3} ?[._-])[ ._-]*(?=\w)", "", stem)
