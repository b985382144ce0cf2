"""One channel of a song, with what can be measured of it."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from mdrdisk.midi.arranging.notes import Line, Notes


@dataclass
class Part:
    channel: int
    line: Line
    notes: Notes
    labels: set[str]  # what its name suggests

    @cached_property
    def program(self) -> int:
        """That of most of its notes."""
        return Counter(map(self.notes.programs.__getitem__, self.line)).most_common(1)[0][0]

    @cached_property
    def keys(self) -> Counter[int]:
        """How often each is struck."""
        return Counter(map(self.notes.keys.__getitem__, self.line))

    @cached_property
    def height(self) -> float:
        return sum(map(self.notes.keys.__getitem__, self.line)) / len(self.line)

    @cached_property
    def loudness(self) -> float:
        sample = self.line[:: len(self.line) // 64 + 1]
        return sum(self.notes.velocities[n] * self.notes.gain(n) for n in sample) / len(sample)

    @cached_property
    def thickness(self) -> float:
        """How many keys are down at once, while any is."""
        starts, releases = self.notes.starts, self.notes.releases
        held = sounding = until = 0
        for note in self.line:
            start, release = starts[note], releases[note]
            held += release - start
            if release > until:
                sounding += release - (start if start > until else until)
                until = release
        return held / sounding if sounding else 1.0

    @property
    def has_chords(self) -> bool:
        return self.thickness > 1.3

    @cached_property
    def has_both_hands(self) -> bool:
        """Whether it reaches from the bass to well above it, as a piano or a guitar does."""
        keys = sorted(self.keys.elements())
        low, high = keys[len(keys) // 20], keys[len(keys) * 19 // 20]
        return low <= 57 and high - low >= 19
