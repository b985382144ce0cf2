"""A song's notes, and the key that they suggest."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mdrdisk.midi import smf
from mdrdisk.midi.events import Event, meta

# Krumhansl and Kessler's ratings of how well each degree fits a major and a minor key.
_PROFILES = (
    (6.35, 2.23, 3.48, 2.33, 4.38, 4.09, 2.52, 5.19, 2.39, 3.66, 2.29, 2.88),
    (6.33, 2.68, 3.52, 5.38, 2.60, 3.53, 2.54, 4.75, 3.98, 2.69, 3.34, 3.17),
)
_FIFTHS = ("Db", "Ab", "Eb", "Bb", "F", "C", "G", "D", "A", "E", "B", "F#", "C#", "G#", "D#")


class Note(NamedTuple):
    start: int
    end: int
    channel: int
    key: int
    velocity: int


class Key(NamedTuple):
    sharps: int  # negative for flats
    minor: bool

    def __str__(self) -> str:
        if self.minor:
            return f"{_FIFTHS[self.sharps + 8]} minor"
        return f"{_FIFTHS[self.sharps + 5]} major"

    @property
    def event(self) -> bytes:
        return meta(smf.KEY, bytes((self.sharps & 0xFF, self.minor)))


def sounded(events: Sequence[Event]) -> Iterator[Note]:
    """In order of their end. One that is never released lasts to the end."""
    held: dict[int, array[int]] = defaultdict(lambda: array("q"))  # each as tick and velocity
    released = [0] * (16 << 7)
    for tick, message in events:
        if message[0] < 0xA0:
            code = (message[0] & 15) << 7 | message[1]
            waiting = held[code]
            if message[0] >= 0x90 and message[2]:
                waiting.append(tick << 7 | message[2])
            elif waiting:
                struck = waiting[released[code]]
                released[code] += 1
                if released[code] == len(waiting):
                    del waiting[:]
                    released[code] = 0
                yield Note(struck >> 7, tick, code >> 7, code & 127, struck & 127)
    end = events[-1][0] if events else 0
    for code, waiting in held.items():
        for struck in waiting[released[code] :]:
            yield Note(struck >> 7, end, code >> 7, code & 127, struck & 127)


def notes_of(events: Sequence[Event]) -> list[Note]:
    """In order of their start."""
    return sorted(sounded(events))


def estimate_key(notes: Iterable[Note], longest: int) -> Key | None:
    """The best fit to how long each pitch sounds, counting no note for more than `longest`."""
    weights = [0] * 12
    for start, end, _, key, _ in notes:
        weights[key % 12] += min(end - start, longest) + 1
    if not any(weights):
        return None

    def fit(candidate: tuple[int, bool]) -> float:
        tonic, minor = candidate
        centred = [rating - sum(_PROFILES[minor]) / 12 for rating in _PROFILES[minor]]
        spread: float = sum(rating * rating for rating in centred) ** 0.5
        return sum(weights[(tonic + n) % 12] * centred[n] for n in range(12)) / spread

    tonic, minor = max(((tonic, minor) for minor in (False, True) for tonic in range(12)), key=fit)
    major = tonic + 3 if minor else tonic
    return Key((major * 7 + 5) % 12 - 5, minor)
