"""What can be measured of each note of a part, to tell its tune from its own accompaniment.

No sign depends on the song's key, tempo or overall loudness. Each is a whole number, and is worked
out for all the notes at once. After a change here, `scripts/fit_tune` has to fit the weights again.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, pairwise, repeat
from operator import floordiv, mul, sub
from statistics import fmean, median_low

from mdrdisk.midi.arranging import following
from mdrdisk.midi.arranging.notes import Line, Notes

_NEAR, _AROUND, _FAR, _SONG = 5, 14, 60, 300  # notes on each side of the one that is measured
_SAME_VOICE = 5  # semitones
_PULSE = 16  # units of time in the usual wait between two chords
_NOTHING = 999  # the value where there is no note to compare with
_UP_TO = [bytes(range(value + 1)) for value in range(256)]

Signs = Iterator[tuple[str, Iterable[int]]]
"""Each sign's name, with its value for each note."""


class Texture:
    """A part's notes as plain columns, and its chords. Times are in sixteenths of its pulse."""

    def __init__(self, notes: Notes, line: Line, beat: int) -> None:
        self.keys = bytes(map(notes.keys.__getitem__, line))
        self.velocities = bytes(map(notes.velocities.__getitem__, line))
        starts, releases = ([own[note] for note in line] for own in (notes.starts, notes.releases))
        self.chords = list(_chords(starts, releases, together=beat // 12))
        pulse = median_low([starts[b[0]] - starts[a[0]] for a, b in pairwise(self.chords)] or [1])
        self.starts = [_PULSE * tick // pulse for tick in starts]
        self.releases = [_PULSE * tick // pulse for tick in releases]
        struck = (self.velocities[c.start : c.stop] for c in self.chords if len(c) > 1)
        self.touch = fmean([max(own) - min(own) for own in struck] or [0])  # within a chord
        on_top = notes.marks(following.outline(notes, line, following.TOP, beat))
        self.on_top = bytes(map(on_top.__getitem__, line))


def _chords(starts: list[int], releases: list[int], together: int) -> Iterator[range]:
    """A grace note is no chord with the next note, since its key rises as that one is struck."""
    first = 0
    for note, start in enumerate(starts):
        wait = start - starts[note - 1] if note else 0
        if start - starts[first] > together or (wait and releases[note - 1] - start <= wait):
            yield range(first, note)
            first = note
    yield range(first, len(starts))


def of_notes(texture: Texture) -> Signs:
    keys, velocities = texture.keys, texture.velocities
    # Four times the logarithm, so that twice as long is always four more.
    lengths = [((1 + n) ** 4).bit_length() for n in map(sub, texture.releases, texture.starts)]
    louder = list(_above_mean(velocities, _FAR))
    yield "on top", texture.on_top
    yield "length", lengths
    yield "longer than around", _above_mean(lengths, _AROUND)
    yield "higher than around", _above_mean(keys, _AROUND)
    yield "higher than far", _above_mean(keys, _FAR)
    yield "louder than around", _above_mean(velocities, _AROUND)
    yield "louder than far", louder
    yield "louder than the song", _above_mean(velocities, _SONG)
    for name, column in (("higher", keys), ("louder", velocities)):
        yield f"{name} than all near", map(sub, column, map(max, _windows(column, _NEAR)))
        yield f"{name} notes around", _surpassed(column, _AROUND)
    yield from _above_loud_notes(keys, louder)
    yield from _in_its_chord(texture)
    yield from _among_held_notes(texture)
    yield from _in_its_voice(texture)
    yield from _of_the_part(texture)


def _sums(column: Sequence[int], reach: int, beyond: int = 0) -> Iterator[int]:
    """Of each note and its neighbours. Those past either end count as `beyond`."""
    sums = [0, *accumulate(chain(repeat(beyond, reach), column, repeat(beyond, reach)))]
    return map(sub, sums[2 * reach + 1 :], sums)


def _above_mean(column: Sequence[int], reach: int) -> Iterator[int]:
    sums = _sums(column, reach, beyond=sum(column) // len(column))
    return map(sub, column, map(floordiv, sums, repeat(2 * reach + 1)))


def _windows(column: bytes, reach: int) -> Iterator[bytes]:
    padded, width = bytes(reach) + column, 2 * reach + 1
    return (padded[note : note + width] for note in range(len(column)))


def _surpassed(column: bytes, reach: int) -> Iterator[int]:
    """By how many of its neighbours."""
    not_greater = map(_UP_TO.__getitem__, column)
    return map(len, map(bytes.translate, _windows(column, reach), repeat(None), not_greater))


def _above_loud_notes(keys: bytes, louder: list[int]) -> Signs:
    """A tune that is played out stays near where the loudest notes lie."""
    pull_of = {more: 1 + int(64 * 2 ** (more / 5)) for more in set(louder)}
    pulls = list(map(pull_of.__getitem__, louder))
    pulled = list(map(mul, pulls, keys))
    for name, reach in (("around", _AROUND), ("in the song", _SONG)):
        centres = map(floordiv, _sums(pulled, reach), _sums(pulls, reach))
        yield f"higher than loud notes {name}", map(sub, keys, centres)


def _in_its_chord(texture: Texture) -> Signs:
    rows = []
    for chord in texture.chords:
        if len(chord) == 1:
            rows.append((0, 0, 0, _NOTHING, 0))
            continue
        keys = sorted(texture.keys[chord.start : chord.stop])
        *_, second, loudest = sorted(texture.velocities[chord.start : chord.stop])
        present = set(keys)
        for note in chord:
            key, velocity = texture.keys[note], texture.velocities[note]
            louder = velocity - (second if velocity == loudest else loudest)
            below = bisect_left(keys, key)
            is_twice = bisect_right(keys, key) - below > 1
            doubles = (key - 12 in present) + 2 * (key + 12 in present) + 4 * is_twice
            gap = key - keys[below - 1] if below else 0
            rows.append((keys[-1] - key, below, gap, louder, doubles))
    names = ("under its top", "notes below", "gap below", "louder", "doubled")
    return zip((f"chord: {name}" for name in names), zip(*rows, strict=True), strict=True)


def _among_held_notes(texture: Texture) -> Signs:
    """Of earlier chords' keys that are still down, and later ones that come while this one is."""
    starts, releases, keys = texture.starts, texture.releases, texture.keys
    higher, covered, outlasted = ([0] * len(keys) for _ in range(3))
    held: list[int] = []
    for chord in texture.chords:
        soon = starts[chord.start] + _PULSE // 2
        held = [note for note in held[-_AROUND:] if releases[note] > soon]
        for note in chord:
            for other in held:
                if keys[other] > keys[note]:
                    higher[note] += 1
                    outlasted[other] += 1
                else:
                    covered[other] += 1
        held += chord
    yield "held above", higher
    yield "struck above it", covered
    yield "struck below it", outlasted


def _in_its_voice(texture: Texture) -> Signs:
    """How a note compares with the one before and the one after it, of about its own pitch."""
    keys, count = texture.keys, len(texture.keys)
    for side, chords in (("before", texture.chords), ("after", texture.chords[::-1])):
        others = list(range(count))  # a note that has none is compared with itself
        latest = [-1] * (128 + 2 * _SAME_VOICE)  # by key, the last note within reach of it
        for chord in chords:
            for note in chord:
                if (other := latest[keys[note] + _SAME_VOICE]) >= 0:
                    others[note] = other
            for note in chord:
                latest[keys[note] : keys[note] + 2 * _SAME_VOICE + 1] = [note] * (
                    2 * _SAME_VOICE + 1
                )
        columns = {"wait": texture.starts, "leap": keys, "accent": texture.velocities}
        for name, column in columns.items():
            yield f"{name} {side}", map(sub, column, map(column.__getitem__, others))


def _of_the_part(texture: Texture) -> Signs:
    """These say how far the signs of loudness and of height can be trusted."""
    keys, velocities, softer = texture.keys, texture.velocities, [0]
    for chord in (chord for chord in texture.chords[:_SONG] if len(chord) > 1):
        top = max(chord, key=keys.__getitem__)
        softer.append(max(velocities[chord.start : chord.stop]) - velocities[top])
    yield "part: touch", repeat(round(texture.touch), len(keys))
    yield "part: tops are softer", repeat(round(4 * fmean(softer)), len(keys))
