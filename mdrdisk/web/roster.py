"""Knowing a disk's songs again, though their numbers, their titles and their bytes change."""

import secrets
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import NamedTuple

_MOST_LAYOUTS = 100  # well beyond the steps that `undo` keeps


class SongMark(NamedTuple):
    """All that can be seen of a song at one moment."""

    number: int
    title: str
    digest: str


class Hints(NamedTuple):
    """What one of the page's own changes did, where a look at the disk could mistake it."""

    placed: Mapping[int, str | None] = {}  # by number, the id of a song, or None for a new one
    gone: Collection[str] = ()


class Roster:
    """It gives each song an id that stays with it. Even two copies of one song are told apart."""

    def __init__(self) -> None:
        self.songs: dict[str, SongMark] = {}  # by id, in the disk's order
        self._layouts: dict[tuple[SongMark, ...], list[str]] = {}  # the ids that each one had

    def id_at(self, number: int) -> str:
        return next(key for key, mark in self.songs.items() if mark.number == number)

    def is_stranger(self, marks: Sequence[SongMark]) -> bool:
        """Whether these are another disk's songs: it has had some, and never one of them."""
        known = {mark.digest for layout in self._layouts for mark in layout}
        return bool(known) and known.isdisjoint(mark.digest for mark in marks)

    def has(self, marks: Sequence[SongMark]) -> bool:
        return bool(marks) and list(self.songs.values()) == list(marks)

    def follow(
        self, marks: Sequence[SongMark], hints: Hints | None, *, keeps_numbers: bool
    ) -> None:
        """Take in the disk as it is now. There are no `hints` for a change from outside.

        A disk that is again as it once was, as after `undo`, gets back the ids that it had then.
        """
        layout = tuple(marks)
        ids = self._layouts.pop(layout, None)
        if ids is None or (hints and any(hints)):
            found = self._matched(marks, hints, keeps_numbers)
            ids = [found.get(mark.number) or secrets.token_hex(6) for mark in marks]
        self.songs, self._layouts[layout] = dict(zip(ids, marks, strict=True)), ids
        if len(self._layouts) > _MOST_LAYOUTS:
            del self._layouts[next(iter(self._layouts))]

    def _matched(
        self, marks: Sequence[SongMark], hints: Hints | None, keeps_numbers: bool
    ) -> dict[int, str | None]:
        """Return the old ids by the new numbers, going from the surest likeness to the weakest."""
        placed, gone = hints or Hints()
        found = dict(placed)
        old = {key: m for key, m in self.songs.items() if key not in (*gone, *placed.values())}

        def pair(likeness: Callable[[SongMark], Hashable]) -> None:
            for mark in (mark for mark in marks if mark.number not in found):
                if key := next((k for k in old if likeness(old[k]) == likeness(mark)), None):
                    found[mark.number] = key
                    del old[key]

        if keeps_numbers:  # elsewhere songs close up, so copies are told by their order alone
            pair(lambda mark: mark)
        pair(lambda mark: (mark.title, mark.digest))
        pair(lambda mark: mark.digest)
        if hints is not None:  # undoing a new title may rewrite the song's file
            pair(lambda mark: mark.number)
        return found
