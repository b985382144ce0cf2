"""Matching a folder's files to a catalogue that knows them by other names.

A computer shows a floppy's long names, where the catalogue has the short ones. And `get --titles`
and `recover` call a file by its title. What could be matched in two ways is left unmatched.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from mdrdisk.basics import text
from mdrdisk.floppy import short_names
from mdrdisk.formats.song_file import CatalogueEntry

_LONGEST_STEM = 120  # bytes, in a name that is made from a title
LONGEST_PARTIAL = 50  # letters, before `PARTIAL`
PARTIAL = " (partial)"
_ADDED = re.compile(rf"({re.escape(PARTIAL)})?( \([0-9]+\))?$")


class Alias(NamedTuple):
    name: str  # the catalogue's
    by_title: bool


class _Wanted(NamedTuple):
    """A file that a catalogue names, or a stem for several."""

    name: str
    song: CatalogueEntry

    def as_named(self, name: str) -> str | None:
        """What the catalogue would call this file if it were the one. None if it cannot be."""
        extension, own = text.split_name(name)[1], text.split_name(self.name)[1]
        if self.song.endings:
            return self.name + extension if re.fullmatch(self.song.endings, extension) else None
        return self.name if not own or extension[:4] == own else None

    def stem_of(self, name: str) -> str:
        has_extension = self.song.endings or text.split_name(self.name)[1]
        return text.split_name(name)[0] if has_extension else name

    def is_called(self, name: str) -> bool:
        return bool(self.as_named(name)) and is_named_by(self.song.title, self.stem_of(name))


class Finder:
    """For the songs that one folder's catalogues list, in it and in its subfolders."""

    def __init__(self, songs: Iterable[CatalogueEntry]) -> None:
        self._wanted: dict[str, list[_Wanted]] = {}
        for song in songs:
            for path in song.files:
                folder, slash, name = path.rpartition("/")
                self._wanted.setdefault(folder.upper() + slash, []).append(_Wanted(name, song))

    def match(
        self, folder: str, names: Sequence[str], own_title: Callable[[str], str]
    ) -> dict[str, Alias]:
        """The aliases of those `names` that have one. `folder` is '' or ends with a slash."""
        wanted = self._wanted.get(folder.upper())
        return _match(wanted, names, own_title) if wanted else {}


def _match(
    wanted: list[_Wanted], names: Sequence[str], own_title: Callable[[str], str]
) -> dict[str, Alias]:
    missing, free = _unpaired(wanted, names)
    found: dict[str, Alias] = {}
    if not (missing and free):
        return found
    rounds = (_by_short_name(missing, free, own_title), False), (_by_title(missing, free), True)
    for matches, by_title in rounds:  # each goes on with what is left after its last match
        for each, files in matches:
            found |= {name: Alias((each.as_named(name) or "").upper(), by_title) for name in files}
            missing.remove(each)
            free[:] = [name for name in free if name not in found]
    return found


def _unpaired(wanted: list[_Wanted], names: Sequence[str]) -> tuple[list[_Wanted], list[str]]:
    """The entries that have no file of their own name, and the files that no entry names."""
    by_name = {each.name.upper(): each for each in wanted}
    missing, free = dict(by_name), []
    for name in names:
        each = by_name.get(name.upper()) or by_name.get(text.split_name(name)[0].upper())
        if each and (each.as_named(name) or "").upper() == name.upper():
            missing.pop(each.name.upper(), None)
        else:
            free.append(name)
    return list(missing.values()), free


def _by_short_name(
    missing: list[_Wanted], free: list[str], own_title: Callable[[str], str]
) -> Iterator[tuple[_Wanted, list[str]]]:
    """The surest sign comes first, and each match may leave only one choice for another."""

    own_title = cache(own_title)

    def has_title(each: _Wanted, name: str) -> bool:
        return bool(each.song.title) and _letters(each.song.title) == _letters(own_title(name))

    def shows_title(each: _Wanted, name: str) -> bool:
        return bool(each.song.title) and _letters(each.song.title) in _letters(name)

    def has_start(each: _Wanted, name: str) -> bool:
        return short_names.has_start(name, each.name)

    shortened = [each for each in missing if "~" in each.name]
    pairs = [(e, name) for e in shortened for name in free if short_names.could_be(name, e.name)]
    while pairs:
        signs = (has_title, shows_title, has_start)
        choices = ([pair for pair in pairs if sign(*pair)] for sign in signs)
        sure = next(filter(None, map(_unrivalled, choices)), None) or _unrivalled(pairs)
        yield from ((each, [name]) for each, name in sure)
        pairs = [(e, name) for e, name in pairs if sure and e in missing and name in free]


def _letters(words: str) -> str:
    return re.sub("[^a-z0-9]", "", text.fold(words)) or text.fold(words)


def _unrivalled(pairs: list[tuple[_Wanted, str]]) -> list[tuple[_Wanted, str]]:
    entries, names = Counter(each for each, _ in pairs), Counter(name for _, name in pairs)
    return [(each, name) for each, name in pairs if entries[each] == names[name] == 1]


def _key(stem: str) -> str:
    """As a file's name has it. Spaces are left out, since a title's lines may be joined anew."""
    legal = text.split_name(text.file_name(f"{stem}.x"))[0]
    return "".join(unicodedata.normalize("NFC", legal).casefold().split()).rstrip(".")


def marked_partial(stem: str) -> str:
    """For a file that may be only a part of its song."""
    return stem.removesuffix(PARTIAL)[:LONGEST_PARTIAL] + PARTIAL


def fitted(stem: str) -> str:
    return stem.encode(errors="replace")[:_LONGEST_STEM].decode(errors="ignore")


def _keys(title: str) -> set[str]:
    """An untitled song is called by its old file name, whose extension is not doubled."""
    stems = {title, re.sub(r"\.[A-Za-z][A-Za-z0-9]{2}$", "", title)}
    return {_key(each) for stem in map(fitted, stems) for each in (stem, stem[:LONGEST_PARTIAL])}


def is_named_by(title: str, stem: str) -> bool:
    return bool(title) and not _keys(title).isdisjoint((_key(stem), _key(_ADDED.sub("", stem))))


def _by_title(missing: list[_Wanted], free: list[str]) -> Iterator[tuple[_Wanted, list[str]]]:
    """Songs of one title were numbered in their order, as 'Waltz' and 'Waltz (2)'."""
    if not any(each.song.title for each in missing):
        return
    exact: dict[str, list[str]] = {}
    numbered: dict[str, list[str]] = {}
    for name in sorted(free, key=lambda name: text.natural(text.split_name(name)[0])):
        for stem in {text.split_name(name)[0], name}:
            exact.setdefault(_key(stem), []).append(name)
            numbered.setdefault(_key(_ADDED.sub("", stem)), []).append(name)
    for index in (exact, numbered):
        for each in [each for each in missing if each.song.title]:
            found = (name for key in sorted(_keys(each.song.title)) for name in index.get(key, ()))
            names = [name for name in found if name in free and each.is_called(name)]
            if names and each.song.endings:
                yield each, [name for name in names if each.stem_of(name) == each.stem_of(names[0])]
            elif names:
                yield each, names[:1]
