"""What the catalogues that lie among loose files say about them."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from mdrdisk import text
from mdrdisk.disks import aliases
from mdrdisk.disks.listed import Listed


class Mention(NamedTuple):
    folder: str  # the catalogue's
    number: int  # the song's place among all that is listed there
    song: Listed


class Catalogues:
    """The songs listed in one folder. Where two catalogues name a file, the first counts."""

    def __init__(
        self,
        folder: str,
        songs: Iterable[Listed],
        names: Sequence[str],
        own_title: Callable[[str], str],
    ) -> None:
        self._names, self._own_title = names, own_title  # of this folder's files
        self._songs = list(songs)
        self.lists_songs = bool(self._songs)
        self._named: dict[str, Mention] = {}
        for number, song in enumerate(self._songs):
            for name in song.files:
                self._named.setdefault(name.casefold(), Mention(folder, number, song))
        self._matched: set[str] = set()
        self.match("", self)

    def match(self, prefix: str, there: "Catalogues") -> None:
        """Learn which files of this folder, or of a subfolder, are listed under other names."""
        if self.lists_songs and prefix not in self._matched:
            self._matched.add(prefix)
            found = aliases.match(self._songs, prefix, there._names, there._own_title)
            for name, alias in found.items():
                if mention := self.about(prefix + alias.name):
                    self._named[(prefix + name).casefold()] = mention

    def without_folders(self, names: Iterable[str]) -> list[str]:
        """The titles of the songs that should lie in a folder which is not among `names`."""
        nested = [song for song in self._songs if song.files and "/" in song.files[0]]
        present = {name.casefold() for name in names} if nested else set()
        return [s.title for s in nested if s.files[0].partition("/")[0].casefold() not in present]

    def about(self, name: str) -> Mention | None:
        """`name` is a path from the catalogues' folder."""
        if not self._named:
            return None
        by_stem = self._named.get(text.split_name(name)[0].casefold())
        return self._named.get(name.casefold()) or (
            by_stem if by_stem and by_stem.song.endings else None
        )
