"""Songs whose tune is known, each played in several ways.

POP909's pianists play the tune loud and detached, often below the accompaniment. Weights that had
seen nothing else would fail on a sonata, so each song is also rewritten in that manner.
"""

import random
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean

from mdrdisk.midi import coding
from mdrdisk.midi.arranging.ensemble import Ensemble
from mdrdisk.midi.arranging.notes import Notes

TUNE, SECOND_LEAD, ACCOMPANIMENT = range(3)  # POP909's channels, from 0
BEAT = 480  # as all its songs have it
_TOGETHER = BEAT // 12
_PHRASE = 12  # notes
_FIGURES = (
    *((0, 0), (0, 2), (0, -1), (0, 12), (0, -5, -3), (0, 7, 3, 7)),
    *((0, 2, 3, 5, 7, 8), (0, -2, -4, -5), (0, 4, 7, 12, 16), (12, 7, 4, 0)),
)


@dataclass
class Note:
    start: int
    release: int
    key: int
    velocity: int
    channel: int
    leads: bool = False  # it belongs on the upper keyboard


def as_columns(song: list[Note]) -> Notes:
    notes = Notes()
    notes.starts.extend(note.start for note in song)
    notes.releases.extend(note.release for note in song)
    notes.keys.extend(note.key for note in song)
    notes.velocities.extend(note.velocity for note in song)
    return notes


def ways_of_playing(data: bytes, seed: int) -> Iterator[tuple[str, list[Note]]]:
    song, chance = _read(data), random.Random(seed)
    ways = {
        "as it is": _on_one_channel(song),
        "as a solo": _as_a_solo(_tune_on_top(song, chance), chance),
        "as a score": _in_two_levels(_as_written(_tune_on_top(song, chance)), chance),
        "as a hymn": _in_two_levels(_as_a_hymn(_tune_on_top(song, chance), chance), chance),
    }
    for way in ("as it is", *ways):  # the real one counts twice
        yield way, sorted(ways[way], key=lambda note: (note.start, chance.random()))


def _read(data: bytes) -> list[Note]:
    notes = Ensemble(coding.read(data)).notes
    columns = notes.starts, notes.releases, notes.keys, notes.velocities, notes.channels
    song = [Note(*each) for each in zip(*columns, strict=True)]
    tune = [note for note in song if note.channel == TUNE]
    starts = [note.start for note in tune]

    def is_in_a_rest(note: Note) -> bool:
        after = bisect_right(starts, note.start)
        begin = tune[after - 1].release if after else -9 * BEAT
        end = starts[after] if after < len(tune) else note.start + 9 * BEAT
        return begin + BEAT < note.start < end - BEAT and end - begin > 4 * BEAT

    lead = tune + [note for note in song if note.channel == SECOND_LEAD and is_in_a_rest(note)]
    latest = None
    for note in sorted(lead, key=lambda note: note.start):
        if latest and note.start - latest.start <= _TOGETHER:
            if note.key <= latest.key:
                continue
            latest.leads = False
        note.leads, latest = True, note
    return song


def _on_one_channel(song: list[Note]) -> list[Note]:
    """There, a key's first release ends its first note, whichever part it belonged to."""
    song, by_key = [replace(note) for note in song], defaultdict(list)
    for note in song:
        by_key[note.key].append(note)
    for notes in by_key.values():
        for note, release in zip(notes, sorted(note.release for note in notes), strict=True):
            note.release = release
    return song


def _in_two_levels(song: list[Note], chance: random.Random) -> list[Note]:
    """The tune or the right hand has one loudness, and the rest has another."""
    split, softer = chance.choice((60, 128)), chance.choice((-8, 5, 10, 25))
    return [replace(n, velocity=80 - softer * (not n.leads and n.key < split)) for n in song]


def _tune_on_top(song: list[Note], chance: random.Random) -> list[Note]:
    """Nothing is struck above the tune, which has runs, leaps and second voices here and there."""
    lead = [replace(note) for note in song if note.leads]
    for note, following in pairwise(lead):
        if following.start - note.start <= 4 * BEAT:
            note.release = following.start
    liveliness, richness = chance.choice((0, 0.3, 0.7)), chance.choice((0, 0.3, 0.8))
    played: list[Note] = []
    for first in range(0, len(lead), _PHRASE):
        phrase = lead[first : first + _PHRASE]
        if chance.random() < liveliness:
            phrase = list(_decorated(phrase, chance))
        shift, share = (
            chance.choice((-5, 0, 0, 0, 7, 12, 12)),
            chance.choice((1, 1, 0.95, 0.8, 0.4)),
        )
        for note in phrase:
            note.key = min(108, note.key + shift)
            note.release = note.start + round(share * (note.release - note.start))
        played += phrase
        played += _harmony(phrase, chance) if chance.random() < richness else ()
    lead = [note for note in played if note.leads]
    starts = [note.start for note in lead]

    def is_below(note: Note) -> bool:
        above = lead[max(0, bisect_right(starts, note.start + _TOGETHER) - 1)]
        return note.key < above.key or not above.start - BEAT < note.start < above.release + BEAT

    lower = chance.choice((0, 0, 5, 12))
    rest = (replace(note, key=note.key - lower) for note in song if note.channel == ACCOMPANIMENT)
    return played + list(filter(is_below, rest))


def _decorated(phrase: list[Note], chance: random.Random) -> Iterator[Note]:
    """A pianist's right hand is not held to what a voice can sing."""
    figure, pace = chance.choice(_FIGURES), BEAT // chance.choice((2, 4, 4, 6, 8))
    for note in phrase:
        length = note.release - note.start
        pieces = max(1, min(16, length // pace))
        for n in range(pieces):
            start, release = (note.start + length * m // pieces for m in (n, n + 1))
            yield replace(
                note, start=start, release=release, key=note.key + figure[n % len(figure)]
            )


def _harmony(phrase: list[Note], chance: random.Random) -> Iterator[Note]:
    """Voices below the tune, which are struck with it or move while it is held."""
    for gaps in chance.sample(((3, 4), (3, 4, 5, 7), (7, 8, 9), (12,)), chance.randint(1, 3)):
        for note in phrase:
            voice = replace(note, key=note.key - chance.choice(gaps), leads=False)
            voice.channel, voice.velocity = ACCOMPANIMENT, note.velocity - chance.randint(0, 8)
            if note.release - note.start >= BEAT // 2 and chance.random() < 0.3:
                voice.release = (note.start + note.release) // 2
                key = voice.key + chance.choice((-2, -1, 1, 2))
                yield replace(voice, start=voice.release, release=note.release, key=key)
            yield voice


def _as_a_hymn(song: list[Note], chance: random.Random) -> list[Note]:
    """Every voice moves much as the tune does."""
    lead = [note for note in song if note.leads]
    bass = [replace(note, key=note.key - 12) for note in _harmony(lead, chance)]
    return [*lead, *_harmony(lead, chance), *bass]


def _as_written(song: list[Note]) -> list[Note]:
    """No key of the accompaniment is held past its next chord."""
    rest = [note for note in song if not note.leads]
    starts = sorted(note.start for note in rest)
    for note in rest:
        if (after := bisect_right(starts, note.start + _TOGETHER)) < len(starts):
            note.release = min(note.release, starts[after])
    return song


def _as_a_solo(song: list[Note], chance: random.Random) -> list[Note]:
    """The tune is only a little louder than the rest, if at all."""
    lead, rest = ([n.velocity for n in song if n.leads == leads] for leads in (True, False))
    softer = round(fmean(lead) - fmean(rest) - chance.uniform(-4, 15))
    unevenness = chance.choice((0, 4, 10))
    for note in song:
        velocity = note.velocity - softer * note.leads + round(chance.gauss(0, unevenness))
        note.velocity = min(127, max(1, velocity))
    return _as_written(song) if chance.random() < 0.5 else song
