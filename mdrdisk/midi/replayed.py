"""A huge song's events, made anew for each walk so that no copy of them takes memory."""

import heapq
from array import array
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import repeat
from operator import itemgetter
from typing import overload

_Event = tuple[int, bytes]

MANY = 250_000  # events. A song with fewer is quicker as a copy, and small enough


class Replayed(Sequence[_Event]):
    """`play` must give the same events each time, and report nothing."""

    def __init__(self, play: Callable[[], Iterable[_Event]]) -> None:
        self._play = play

    def __iter__(self) -> Iterator[_Event]:
        return iter(self._play())

    @cached_property
    def _ending(self) -> tuple[int, _Event | None]:
        """How many events there are, and the last."""
        last = deque(enumerate(self, 1), maxlen=1)
        return last[0] if last else (0, None)

    def __len__(self) -> int:
        return self._ending[0]

    @overload
    def __getitem__(self, index: int) -> _Event: ...
    @overload
    def __getitem__(self, index: slice) -> list[_Event]: ...
    def __getitem__(self, index: int | slice) -> _Event | list[_Event]:
        """Only the last is quick to get."""
        if index == -1 and (last := self._ending[1]):
            return last
        return list(self)[index]


class Interleaved(Replayed):
    """Tracks that are each in order, as one. All that is kept is whose turn it is."""

    def __init__(self, tracks: Sequence[Sequence[_Event]]) -> None:
        numbered = (zip(map(itemgetter(0), track), repeat(n)) for n, track in enumerate(tracks))
        order = map(itemgetter(1), heapq.merge(*numbered))
        self._tracks, self._turns = tracks, array("B" if len(tracks) <= 256 else "L", order)

    def __iter__(self) -> Iterator[_Event]:
        walks = [iter(track) for track in self._tracks]
        return map(next, map(walks.__getitem__, self._turns))

    @cached_property
    def _ending(self) -> tuple[int, _Event | None]:
        return len(self._turns), self._tracks[self._turns[-1]][-1] if self._turns else None


def are_many(tracks: Sequence[Sequence[_Event]]) -> bool:
    """A track that is replayed belongs to a huge song, and counting it would take a walk."""
    return any(isinstance(track, Replayed) for track in tracks) or sum(map(len, tracks)) >= MANY
