"""What the catalogues that lie among loose files say about them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError
from mdrdisk.disks import health
from mdrdisk.formats import catalogue_aliases
from mdrdisk.formats.song_file import CatalogueEntry
from mdrdisk.lookup import detection
from mdrdisk.sources import addresses, remembered_titles, sorting
from mdrdisk.sources.addresses import Address


class Mention(NamedTuple):
    folder: str  # the catalogue's
    number: int  # the song's place among all that is listed there
    song: CatalogueEntry
    is_remembered: bool  # and in no catalogue


def _read(catalogue: Address) -> tuple[list[CatalogueEntry], str]:
    """Return its songs and its album title."""
    try:
        data, extension = addresses.load(catalogue).data, catalogue.extension
        return detection.listed_in(data, extension), detection.album_in(data, extension)
    except MdrError as error:
        sorting.require_titles(catalogue, error)
        return [], ""


def _number_of(name: str) -> int | None:
    found = re.match("[0-9]{2}(?![0-9])", name)
    return int(found[0]) if found else None


class Catalogues:
    """The songs listed in one folder. What a catalogue says outranks what was remembered."""

    def __init__(self, folder: str, files: list[Address], catalogues: Iterable[Address]) -> None:
        """`catalogues` are among the folder's `files`."""
        self._files = files
        read = list(map(_read, catalogues))
        songs = [song for entries, _ in read for song in entries]
        self.album = next((album for _, album in read if album), "")
        remembered = []
        if files and not files[0].member:
            remembered = remembered_titles.recall(folder or ".")
        self._songs, self._finder = songs, catalogue_aliases.Finder(songs)
        self.lists_songs = bool(songs or remembered)
        self._named: dict[str, Mention] = {}
        self._remembered: dict[str, Mention] = {}
        for number, song in enumerate((*songs, *remembered)):
            mention = Mention(folder, number, song, number >= len(songs))
            for name in song.files:
                known = self._remembered if mention.is_remembered else self._named
                known.setdefault(name.casefold(), mention)
        self._matched: set[str] = set()
        self.match("", self)

    def match(self, prefix: str, there: "Catalogues") -> None:
        """Learn which files of this folder, or of a subfolder, are listed under other names."""
        if self._songs and prefix not in self._matched:
            self._matched.add(prefix)
            names = [file.place[1] for file in there._files]
            found = self._finder.match(prefix, names, there._own_title)
            for name, alias in found.items():
                if mention := self._listed(prefix + alias.name):
                    self._named[(prefix + name).casefold()] = mention

    def _own_title(self, name: str) -> str:
        file = next(file for file in self._files if file.place[1] == name)
        with suppress(MdrError):
            return health.condition(name, addresses.load(file).data).title
        return ""

    def without_folders(self, names: Iterable[str]) -> list[str]:
        """The titles of the songs that should lie in a folder which is not among `names`."""
        nested = [song for song in self._songs if song.files and "/" in song.files[0]]
        present = {name.casefold() for name in names} if nested else set()
        return [s.title for s in nested if s.files[0].partition("/")[0].casefold() not in present]

    def about(self, name: str) -> Mention | None:
        """`name` is a path from the catalogues' folder."""
        if not self.lists_songs:
            return None
        listed, remembered = self._listed(name), self._remembered.get(name.casefold())
        says_something = listed and (listed.song.title or listed.song.record)
        return listed if says_something else remembered or listed

    @cached_property
    def _numbers(self) -> set[int | None]:
        return {_number_of(file.place[1]) for file in self._files}

    def is_numbered(self, name: str) -> bool:
        """Names can stand in for a catalogue: 12WALTZ.MID is song 12 beside an 11 or a 13."""
        number = _number_of(name)
        return number is not None and not self._numbers.isdisjoint((number - 1, number + 1))

    @cached_property
    def _by_stem(self) -> dict[str, list[Address]]:
        found: dict[str, list[Address]] = {}
        for file in self._files:
            found.setdefault(text.split_name(file.place[1])[0].casefold(), []).append(file)
        return found

    def namesakes(self, name: str) -> list[Address]:
        """Return the folder's other files that differ from this one only in their extension."""
        alike = self._by_stem.get(text.split_name(name)[0].casefold(), [])
        return [file for file in alike if file.place[1] != name]

    def was_fetched(self, name: str) -> bool:
        """Whether `get` or `recover` wrote this file as part of a song."""
        return name.casefold() in self._remembered

    def _listed(self, name: str) -> Mention | None:
        if mention := self._named.get(name.casefold()):
            return mention
        mention = self._named.get(text.split_name(name)[0].casefold())
        return mention if mention and mention.song.endings else None
