"""Finding, among many songs, an earlier one that has the same notes."""

from collections.abc import Callable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from mdrdisk.sources import song_notes
from mdrdisk.sources.song_notes import Onsets

T = TypeVar("T")


class Clues(NamedTuple):
    """What a quick look tells of a song's notes."""

    opening: str  # if the song has several forms, their openings one after the other
    body: bytes = b""  # equal only for songs that surely have the same notes


def clues_of(files: Sequence[bytes]) -> Clues:
    opening = song_notes.opening_of(files)
    return Clues(opening, song_notes.without_titles(files) if opening else b"")


class Originals(Generic[T]):
    """A song is read whole only if another starts like it, and no song's notes are kept."""

    def __init__(self, read: Callable[[T], Iterable[Onsets]]) -> None:
        """`read` gives a song's notes in each of its forms, such as before and after arranging."""
        self._read = read
        self._by_body: dict[bytes, T] = {}
        self._unread: dict[int, tuple[T, ...]] = {}  # by their openings
        self._by_keys: dict[int, list[tuple[T, float]]] = {}  # each with its notes' mean time

    def add(self, song: T, clues: Clues) -> None:
        """Take a song for an original, without asking."""
        if clues.body:
            self._by_body.setdefault(clues.body, song)
        for half in _halves(clues):
            self._unread[half] = (*self._unread.get(half, ()), song)

    def twin_of(self, song: T, clues: Clues) -> T | None:
        """Return the original that has this song's notes. If there is none, it becomes one."""
        if clues.body in self._by_body:
            return self._by_body[clues.body]
        halves = _halves(clues)
        if not any(half in self._unread for half in halves):
            self.add(song, clues)
            return None
        for other in dict.fromkeys(each for half in halves for each in self._unread.get(half, ())):
            self._file(other, self._read(other))
        self._unread.update(dict.fromkeys(halves, ()))
        forms = list(self._read(song))
        twin = next((other for notes in forms for other in self._with(notes)), None)
        if twin is None:
            self._file(song, forms)
        if clues.body:
            self._by_body[clues.body] = song if twin is None else twin
        return twin

    def _file(self, song: T, forms: Iterable[Onsets]) -> None:
        for notes in (notes for notes in forms if notes.keys):
            self._by_keys.setdefault(hash(notes.keys), []).append((song, _mean_time(notes)))

    def _with(self, notes: Onsets) -> Iterable[T]:
        alike = self._by_keys.get(hash(notes.keys), ())
        mean = _mean_time(notes) if alike else 0
        likely = (song for song, other in alike if song_notes.is_near(mean, other))
        return (song for song in likely if any(map(notes.are_like, self._read(song))))


def _halves(clues: Clues) -> list[int]:
    return sorted(int(half, 16) for half in song_notes.halves(clues.opening))


def _mean_time(notes: Onsets) -> float:
    return sum(notes.seconds) / len(notes.seconds)
