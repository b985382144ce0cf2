"""Where a song's source lies, and where a folder of sources has been moved to."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from itertools import chain
from typing import NamedTuple

from mdrdisk.sticks.ledger import Row

Place = tuple[str, ...]
"""The steps of a path, in one spelling for every system. A disk or a playlist is a step too."""

_UNKNOWN = "?"  # stands first where nobody knows what a path starts from, as for the page's songs
_BETWEEN = r"[\\/:]|#(?=[0-9]+:)"


def _is_absolute(path: str) -> bool:
    return re.match(r"[\\/]|[A-Za-z]:[\\/]", path) is not None


def is_remote(path: str) -> bool:
    """Another computer is never asked about a path that only a stick has named."""
    return re.match(r"[\\/][\\/?]", path) is not None


def _whole(folder: str, path: str) -> str:
    return path if _is_absolute(path) or not folder else f"{folder}/{path}"


def place_of(folder: str, path: str, playlist: str = "") -> Place:
    """`folder` is what the paths start from. A playlist's song lies in that playlist."""
    if playlist:
        return (*place_of(folder, playlist), *place_of("", path)[-1:])
    whole = _whole(folder, path)
    steps: list[str] = []
    for step in re.split(_BETWEEN, unicodedata.normalize("NFC", whole).casefold()):
        if step == "..":
            del steps[-1:]
        elif step not in ("", "."):
            steps.append(step)
    return tuple(steps) if _is_absolute(whole) else (_UNKNOWN, *steps)


def place_of_row(row: Row) -> Place:
    return place_of(row.packing.folder, row.source, row.playlist)


def is_known(place: Place) -> bool:
    return place[:1] != (_UNKNOWN,)


def folders_of(place: Place) -> Iterator[Place]:
    """The nearest comes first."""
    return (place[:length] for length in range(len(place) - 1, 0, -1))


def real_path(row: Row, steps_up: int = 0) -> str:
    """Return the path of a row's source, or of what holds it."""
    path = os.path.normpath(_whole(row.packing.folder, row.playlist or row.source))
    for _ in range(steps_up - bool(row.playlist)):
        path = re.sub(rf"(?:{_BETWEEN})[^\\/:]*$", "", path)
    return path


def _cut(path: str, steps: int) -> tuple[str, str]:
    """Part a path before its last steps. The first part keeps the separator."""
    starts = [0, *(found.end() for found in re.finditer(_BETWEEN, path))]
    at = starts[-min(steps, len(starts))]
    return path[:at], path[at:]


def _nearest_there(row: Row) -> str:
    """Return the path of a row's source, or of the nearest thing above it that is there."""
    place = place_of_row(row)
    steps = len(place) if is_known(place) else 0
    return next(filter(os.path.lexists, (real_path(row, up) for up in range(steps))), "")


def is_still_there(row: Row) -> bool:
    """Whether its source's file, or the image, archive or playlist that had it, is where it was."""
    return is_remote(real_path(row)) or os.path.isfile(_nearest_there(row))


def may_be_unplugged(row: Row) -> bool:
    """Whether the way to its source leads through a link to nowhere."""
    nearest = _nearest_there(row)
    return bool(nearest) and not os.path.exists(nearest)


class Arrival(NamedTuple):
    """A source that has the song of one that was packed from somewhere else."""

    row: Row
    old: Place
    new: Place
    root: int  # how many of the new place's steps the user has named
    path: str  # of the new place as it was given, or of its playlist


class Moves:
    """A folder counts as moved if most of its songs have turned up together in another.

    One shared song proves nothing, since owners copy songs from folder to folder.
    """

    def __init__(
        self, arrivals: Iterable[Arrival], packed: Collection[Place], offered: Collection[Place]
    ) -> None:
        self.votes: Counter[tuple[Place, Place]] = Counter()
        self._paths: dict[Place, str] = {}
        self._witnesses: dict[Place, tuple[str, int]] = {}  # a path in each new folder, how deep
        self._roots: set[Place] = set()
        self.is_gone = cache(self._is_gone)
        for arrival in arrivals:
            self._vote(arrival)
        self._packed: dict[Place, list[Place]] = {old: [] for old, _ in self.votes}
        for place in packed if self.votes else ():
            for folder in filter(self._packed.__contains__, folders_of(place)):
                self._packed[folder].append(place)
        self._offered_in = Counter(
            chain.from_iterable(map(folders_of, offered if self.votes else ()))
        )
        self._moved: dict[Place, Place] = {}
        for (old, new), votes in self.votes.most_common():
            if old not in self._moved and self._is_convincing(old, new, votes, offered):
                self._moved[old] = new

    def _vote(self, arrival: Arrival) -> None:
        """A song speaks for its own folder, and for each above it that has the same steps below."""
        row, old, new, root, path = arrival
        self._roots.add(new[:root])
        for steps_up in range(1, min(len(old), len(new))):
            was, now = old[:-steps_up], new[:-steps_up]
            if was == now and is_known(was):
                return
            self.votes[was, now] += 1
            self._witnesses.setdefault(now, (path, steps_up - bool(row.playlist)))
            if was not in self._paths:
                self._paths[was] = real_path(row, steps_up)
            if len(now) <= root or was[-1] != now[-1]:
                return

    def _is_gone(self, folder: Place) -> bool:
        path = self.path_of(folder)
        return is_known(folder) and not (is_remote(path) or os.path.exists(path))

    def _is_convincing(
        self, old: Place, new: Place, votes: int, offered: Collection[Place]
    ) -> bool:
        """A folder that is still there can only have been copied, whole or in part.

        Where either place is unknown, a folder's name must stand in for it.
        """
        songs, is_gone = self._packed[old], self.is_gone(old)
        if not (old[-1] == new[-1] != _UNKNOWN):
            return is_gone and is_known(new) and 2 * votes > len(songs)
        if not (is_gone or new in self._roots or (not is_known(old) and old[-2:] == new[-2:])):
            return False
        if is_known(old) and not is_gone:
            if 2 * votes > min(len(songs), self._offered_in[new]):
                return True
            if is_known(new):
                return False
        namesakes = sum(new + place[len(old) :] in offered for place in songs)
        return 2 * max(votes, namesakes) >= len(songs)

    def origins_of(self, new: Place) -> list[Place]:
        """Return the folders that this one stands for, the likeliest first."""
        return [old for old, now in self._moved.items() if now == new]

    def path_of(self, old: Place) -> str:
        return self._paths[old]

    def left_by(self, place: Place) -> Place | None:
        """Return the outermost folder that has moved away with this source, and was not copied."""
        moved = [folder for folder in folders_of(place) if folder in self._moved]
        return next(
            (old for old in reversed(moved) if self.is_gone(old) or not is_known(old)), None
        )

    def new_path(self, row: Row) -> str:
        """Return the path that a row's source, or its playlist, has in the folder that moved."""
        place = place_of_row(row)
        old = next(folder for folder in folders_of(place) if folder in self._moved)
        witness, depth = self._witnesses[self._moved[old]]
        steps, listed = len(place) - len(old), bool(row.playlist)
        if listed and steps == 1:
            return witness
        return _cut(witness, depth)[0] + _cut(real_path(row), steps - listed)[1]

    def applied_to(self, place: Place) -> Place | None:
        """Return where a source would be now. None if nothing has ever shown where it is."""
        for folder in folders_of(place):
            if new := self._moved.get(folder):
                return new + place[len(folder) :]
        return place if is_known(place) else None
