"""What the catalogues that lie among loose files say about them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from mdrdisk import text
from mdrdisk.disks.listed import Listed


class Mention(NamedTuple):
    folder: str  # the catalogue's
    number: int  # the song's place among all that is listed there
    song: Listed


class Catalogues:
    """The songs listed in one folder. Where two catalogues name a file, the first counts."""

    def __init__(self, folder: str, songs: Iterable[Listed], names: Iterable[str]) -> None:
        self._named: dict[str, Mention] = {}
        mentions = [Mention(folder, number, song) for number, song in enumerate(songs)]
        self.lists_songs = bool(mentions)
        self._songs = [mention.song for mention in mentions]
        for mention in mentions:
            for name in mention.song.files:
                self._named.setdefault(name.casefold(), mention)
        if mentions:
            self._match_titles(
                mentions, sorted(names, key=lambda n: text.natural(text.split_name(n)[0]))
            )

    def _match_titles(self, mentions: list[Mention], names: list[str]) -> None:
        """`get --titles` and `recover` call a file by its title, not as its catalogue does."""
        present = {name.casefold() for name in names}
        waiting: dict[str, list[Mention]] = {}
        for mention in mentions:
            if mention.song.title and present.isdisjoint(map(str.casefold, mention.song.files)):
                waiting.setdefault(_stem(mention.song.title), []).append(mention)
        by_stem: dict[str, Mention] = {}
        for name in names:
            stem = text.split_name(name)[0].casefold()
            plain = re.sub(r"( \(partial\))?( \([0-9]+\))?$", "", stem)
            candidates = waiting.get(_stem(stem)) or waiting.get(_stem(plain))
            if candidates and stem not in by_stem and not self.about(name):
                by_stem[stem] = candidates.pop(0)
        self._named = by_stem | self._named

    def without_folders(self, names: Iterable[str]) -> list[str]:
        """The titles of the songs that should lie in a folder which is not among `names`."""
        nested = [song for song in self._songs if song.files and "/" in song.files[0]]
        present = {name.casefold() for name in names} if nested else set()
        return [s.title for s in nested if s.files[0].partition("/")[0].casefold() not in present]

    def about(self, name: str) -> Mention | None:
        """`name` is a path from the catalogues' folder."""
        if not self._named:
            return None
        return self._named.get(name.casefold()) or self._named.get(
            text.split_name(name)[0].casefold()
        )


def _stem(title: str) -> str:
    return re.sub(r"\.mid$", "", text.file_name(title + "_")[:-1].casefold()).rstrip(". ")
