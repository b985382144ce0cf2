"""What can be measured of each note of a part, to tell its tune from its own accompaniment.

No sign depends on the song's key, tempo or overall loudness. After a change here, the weights have
to be fitted again, by `scripts/fit_tune`.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from math import log2
from operator import mul, sub, truediv
from statistics import fmean, median

from mdrdisk.midi.arranging import following
from mdrdisk.midi.arranging.notes import Line, Notes

_NEAR, _AROUND, _FAR = 5, 14, 60  # notes on each side of the one that is measured
_SAME_VOICE = 5  # semitones

Signs = Iterator[tuple[str, Iterable[float]]]
"""Each sign's name, with its value for each note."""


class Texture:
    """A part's notes as plain columns, and its chords."""

    def __init__(self, notes: Notes, line: Line, beat: int) -> None:
        self.starts = [notes.starts[note] for note in line]
        self.releases = [notes.releases[note] for note in line]
        self.keys = bytes(notes.keys[note] for note in line)
        self.velocities = bytes(notes.velocities[note] for note in line)
        top = following.outline(notes, line, following.TOP, beat)
        own = set(following.without_other_hand(notes, top, 4 * beat))
        on_top = notes.marks(top)
        self.on_top = bytes(on_top[note] + (note in own) for note in line)
        self.chords = list(self._chords(together=beat // 12))
        waits = [self.starts[b[0]] - self.starts[a[0]] for a, b in pairwise(self.chords)]
        self.pulse = max(1, median(waits or [beat]))  # the usual wait between two chords, in ticks
        self.lengths = [log2(0.1 + n / self.pulse) for n in map(sub, self.releases, self.starts)]
        struck = (self.velocities[c.start : c.stop] for c in self.chords if len(c) > 1)
        self.touch = fmean([max(own) - min(own) for own in struck] or [0])  # within a chord

    def _chords(self, together: int) -> Iterator[range]:
        """A note that is over before the next begins is no chord with it, however quick."""
        starts, first = self.starts, 0
        for note, start in enumerate(starts):
            wait = start - starts[first]
            if wait > together or (wait and self.releases[note - 1] <= start > starts[note - 1]):
                yield range(first, note)
                first = note
        yield range(first, len(starts))


def of_notes(texture: Texture) -> Signs:
    yield "on top", texture.on_top
    yield "length", texture.lengths
    yield "longer than around", _above_mean(texture.lengths, _AROUND)
    for name, column in (("higher", texture.keys), ("louder", texture.velocities)):
        yield f"{name} than around", _above_mean(column, _AROUND)
        yield f"{name} than far", _above_mean(column, _FAR)
        yield f"{name} than all near", _above_most(column, _NEAR)
        yield f"{name} than all around", _above_most(column, _AROUND)
        yield f"{name} notes around", _surpassed(column, _AROUND)
    yield "louder than the song", _above_mean(texture.velocities, 8 * _FAR)
    yield from _above_loud_notes(texture)
    yield from _in_its_chord(texture)
    yield from _among_held_notes(texture)
    yield from _in_its_voice(texture)
    yield from _of_the_part(texture)


def of_step(texture: Texture, earlier: int, later: int) -> tuple[float, ...]:
    """The signs of one tune note's following another, in the order of `STEP_SIGNS`."""
    start, pulse = texture.starts[later], texture.pulse
    return (
        texture.keys[later] - texture.keys[earlier],
        texture.velocities[later] - texture.velocities[earlier],
        (start - texture.starts[earlier]) / pulse,
        (start - texture.releases[earlier]) / pulse,
    )


STEP_SIGNS = ("leap", "accent", "wait", "rest")


def _means(column: Iterable[float], reach: int) -> Iterator[float]:
    sums = [0, *accumulate(column)]
    count = len(sums) - 1
    for note in range(count):
        first = note - reach if note > reach else 0
        stop = note + reach + 1 if note + reach < count else count
        yield (sums[stop] - sums[first]) / (stop - first)


def _above_mean(column: Sequence[float], reach: int) -> Iterator[float]:
    return map(sub, column, _means(column, reach))


def _windows(column: bytes, reach: int) -> Iterator[bytes]:
    padded = bytes(reach) + column
    return (padded[note : note + 2 * reach + 1] for note in range(len(column)))


def _above_most(column: bytes, reach: int) -> Iterator[int]:
    return map(sub, column, map(max, _windows(column, reach)))


_UP_TO = [bytes(range(value + 1)) for value in range(256)]


def _surpassed(column: bytes, reach: int) -> Iterator[int]:
    """By how many of its neighbours."""
    windows = zip(column, _windows(column, reach), strict=True)
    return (len(window.translate(None, _UP_TO[value])) for value, window in windows)


def _above_loud_notes(texture: Texture) -> Signs:
    """A tune that is played out stays near where the loudest notes lie."""
    pulls = [2 ** (more / 5) for more in _above_mean(texture.velocities, _FAR)]
    pulled = list(map(mul, pulls, texture.keys))
    for name, reach in (("around", _AROUND), ("far", 4 * _FAR)):
        centres = map(truediv, _means(pulled, reach), _means(pulls, reach))
        yield f"higher than loud notes {name}", map(sub, texture.keys, centres)


def _in_its_chord(texture: Texture) -> Signs:
    rows = []
    for chord in texture.chords:
        keys = sorted(texture.keys[chord.start : chord.stop])
        *softer, loudest = sorted(texture.velocities[chord.start : chord.stop])
        for note in chord:
            key, velocity = texture.keys[note], texture.velocities[note]
            below, same = keys.index(key), keys.count(key)
            above = len(keys) - below - same
            rival = softer[-1] if softer and velocity == loudest else loudest
            rows.append(
                (
                    above,
                    below,
                    same,
                    keys[-1] - key,
                    key - keys[below - 1] if below else 0,
                    velocity - rival if softer else 128,
                    (key - 12 in keys) + 2 * (key + 12 in keys),
                )
            )
    names = ("above", "below", "unison", "depth", "gap below", "louder", "octaves")
    return zip((f"chord: {name}" for name in names), zip(*rows, strict=True), strict=True)


def _among_held_notes(texture: Texture) -> Signs:
    """Of earlier chords' keys that are still down, and later ones that come while this one is."""
    starts, releases, keys, velocities = (
        texture.starts,
        texture.releases,
        texture.keys,
        texture.velocities,
    )
    higher, louder, covered, outlasted = ([0] * len(keys) for _ in range(4))
    held: list[int] = []
    for chord in texture.chords:
        soon = starts[chord.start] + texture.pulse / 2
        held = [note for note in held[-_AROUND:] if releases[note] > soon]
        for note in chord:
            for other in held:
                if keys[other] > keys[note]:
                    higher[note] += 1
                    outlasted[other] += 1
                else:
                    covered[other] += 1
                louder[note] = max(louder[note], velocities[other] - velocities[note])
        held += chord
    yield "held above", higher
    yield "held louder", louder
    yield "struck above it", covered
    yield "struck below it", outlasted


def _in_its_voice(texture: Texture) -> Signs:
    """How a note compares with the one before and the one after it, of about its own pitch."""
    starts, keys, velocities = texture.starts, texture.keys, texture.velocities
    for side, chords in (("before", texture.chords), ("after", texture.chords[::-1])):
        waits, leaps, accents = ([99.0] * len(keys) for _ in range(3))
        latest = [-1] * (128 + 2 * _SAME_VOICE)  # by key, counted from the side's far end
        order: list[int] = []
        for chord in chords:
            for note in chord:
                key = keys[note]
                if (place := max(latest[key : key + 2 * _SAME_VOICE + 1])) >= 0:
                    other = order[place]
                    waits[note] = abs(starts[note] - starts[other]) / texture.pulse
                    leaps[note] = abs(key - keys[other])
                    accents[note] = velocities[note] - velocities[other]
            for note in sorted(chord, key=velocities.__getitem__):
                latest[keys[note] + _SAME_VOICE] = len(order)
                order.append(note)
        yield f"wait {side}", waits
        yield f"leap {side}", leaps
        yield f"accent {side}", accents


def _of_the_part(texture: Texture) -> Signs:
    """These say how far the signs of loudness and of height can be trusted."""
    keys, velocities, softer = texture.keys, texture.velocities, [0]
    for chord in (chord for chord in texture.chords if len(chord) > 1):
        top = max(chord, key=keys.__getitem__)
        softer.append(max(velocities[chord.start : chord.stop]) - velocities[top])
    yield "part: touch", [texture.touch] * len(keys)
    yield "part: tops are softer", [fmean(softer)] * len(keys)
