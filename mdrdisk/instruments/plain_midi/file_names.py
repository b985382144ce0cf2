"""Names such as 01WALTZ.MID, with a song's number and the start of its title; and their order.

A name such as 16TONS.MID looks like ours, but its digits are the owner's. Digits count as a song's
number only where they are its place. Any other file is never renamed for another song's sake.
"""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TypeVar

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
    return titles.without_number(titles.from_name(text.split_name(name)[0]))


T = TypeVar("T")
_TWO_DIGITS = 10  # a smaller number starts with a zero, as hardly any title does


class Numbering:
    def __init__(self, entries: list[Entry], titles_of: Callable[[Entry], list[str]]) -> None:
        """`entries` are the root's songs.

        `titles_of` gives the title inside a file, as each release that named files has read it.
        """
        self._titles_of = titles_of
        self._digits = {e: n for e in entries if (n := number_in(e)) is not None}
        self._sorted_by_digits = {e: n for e, n in self._digits.items() if self._may_be_number(e)}
        self.order = self._in_order(entries)
        at_place = {p for p, e in enumerate(self.order, 1) if self._sorted_by_digits.get(e) == p}
        self.numbered = {self.order[p - 1] for p in at_place if self._is_no_chance(p, at_place)}

    def spells_its_title(self, entry: Entry) -> bool | None:
        """Whether its letters are those that we would give it. None if it has no title to spell."""
        read = self._titles_of(entry)
        spelled = [title for title in read if text.to_ascii(title) and not text.has_kanji(title)]
        if letters_in(entry) in map(letters_of, spelled):
            return True
        return False if spelled == read else None

    @cached_property
    def _names_follow_titles(self) -> bool:
        """They do on a disk that we made, but another program may have chosen any letters."""
        first = (entry for entry, digits in self._digits.items() if digits < _TWO_DIGITS)
        return all(self.spells_its_title(entry) is not False for entry in first)

    def _may_be_number(self, entry: Entry) -> bool:
        if self._digits[entry] < _TWO_DIGITS or self.spells_its_title(entry) is not False:
            return True
        return not self._names_follow_titles

    def _in_order(self, entries: list[Entry]) -> list[Entry]:
        """A file has the place that its digits say, if there are files enough before it."""
        others = [entry for entry in entries if entry not in self._sorted_by_digits]
        order: list[Entry] = []
        for entry in sorted(self._sorted_by_digits, key=lambda entry: entry.short):
            while others and len(order) + 1 < self._digits[entry]:
                order.append(others.pop(0))
            order.append(entry)
        return order + others

    def _is_no_chance(self, place: int, at_place: set[int]) -> bool:
        """Among many other files, any digits find their place. So that alone proves nothing."""
        if place < _TWO_DIGITS or place == len(self.order) or at_place & {place - 1, place + 1}:
            return True
        return bool(self.spells_its_title(self.order[place - 1]))

    def digits_for(self, entry: Entry) -> int:
        """Its place, unless a name with those digits would sort before a file that is ahead."""
        place = self.order.index(entry) + 1
        ahead = (self._sorted_by_digits.get(each, 0) for each in self.order[: place - 1])
        return self._digits.get(entry, place) if max(ahead, default=0) >= place else place

    def laid_out(self, wanted: Sequence[Entry | T], freed: Entry | None = None) -> list[Entry | T]:
        """The nearest order to `wanted` that the names allow. `freed` is about to be renamed.

        A file whose digits are not its number keeps its name, and so sorts where they say.
        """
        stuck = [e for e in self.order if e in self._sorted_by_digits and e not in self.numbered]
        stuck = [entry for entry in stuck if entry in wanted and entry != freed]
        order: list[Entry | T] = []
        for each in [each for each in wanted if each not in stuck]:
            while stuck and self._digits[stuck[0]] <= len(order) + 1:
                order.append(stuck.pop(0))
            order.append(each)
        return [*order, *stuck]
