"""A song as its parts, one for each channel, with what can be measured of each."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from mdrdisk.midi import gm, smf
from mdrdisk.midi.arranging import labels
from mdrdisk.midi.arranging.notes import Line, Notes, close_stuck_notes, line_of, played
from mdrdisk.midi.events import Event, Midi, Track

_KITS = (0, 8, 16, 24, 25, 32, 40, 48)  # the programs that a drum channel has
_KICKS, _SNARES, _HI_HATS, _CYMBALS = (35, 36), (37, 38, 39, 40), (42, 44, 46), (49, 51, 57)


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
        keys = sorted(map(self.notes.keys.__getitem__, self.line))
        low, high = keys[len(keys) // 20], keys[len(keys) * 19 // 20]
        return low <= 57 and high - low >= 19


class Ensemble:
    """One reading of a song, which all the steps share."""

    def __init__(self, song: Midi, is_drums: Mapping[int, bool] | None = None) -> None:
        """`is_drums` overrules what is found, by channel."""
        self.song, self.beat = song, song.division
        self.events = song.merged().tracks[0]
        self.controls = Track(event for event in self.events if event[1][0] >= 0xA0)
        self.marked_drums = gm.drum_channels(self.controls)
        self.notes = played(self.events, range(16), kits=self.marked_drums)
        self.pitched: dict[int, Part] = {}
        self.drums: dict[int, Part] = {}
        for part in self._parts():
            is_kit = part.channel in self.marked_drums or plays_drums(part)
            is_kit = (is_drums or {}).get(part.channel, is_kit)
            (self.drums if is_kit else self.pitched)[part.channel] = part

    def _parts(self) -> Iterator[Part]:
        meanings = labels.meanings(self.song)
        lines = [line_of() for _ in range(16)]
        for note, channel in enumerate(self.notes.channels):
            lines[channel].append(note)
        for channel, line in enumerate(lines):
            if line:
                close_stuck_notes(self.notes, line, longest=8 * self.beat)
                yield Part(channel, line, self.notes, meanings.get(channel, set()))

    def notes_of(self, parts: Iterable[Part]) -> Line:
        return self.notes.union(*(part.line for part in parts))

    @cached_property
    def bar(self) -> int:
        """In ticks, by the first meter. It is only the stretch in which parts are compared."""
        meters = (m for _, m in self.metas if m[1] == smf.METER and len(m) > 3)
        beats = next((4 * meter[2] / (1 << meter[3]) for meter in meters), 4)
        return round(self.beat * (beats if 3 <= beats <= 6 else 4))

    @cached_property
    def metas(self) -> list[Event]:
        """Those that still hold when the parts have moved."""
        routing = (smf.CHANNEL_PREFIX, smf.PORT, smf.END_OF_TRACK)
        return [(tick, m) for tick, m in self.controls if m[0] == 0xFF and m[1] not in routing]


def plays_drums(part: Part) -> bool:
    """For a song that does not say so in the way of GS or XG."""
    if part.program not in _KITS:
        return False
    keys = Counter(map(part.notes.keys.__getitem__, part.line))
    kicks, snares, hats, cymbals = (
        sum(keys[key] for key in group) / len(part.line)
        for group in (_KICKS, _SNARES, _HI_HATS, _CYMBALS)
    )
    share = kicks + snares + hats + cymbals
    if "drums" in part.labels:
        return share > 0.3 or (part.program == 0 and "piano" not in part.labels)
    is_beat = min(kicks, snares) > 0.05 and keys[_HI_HATS[0]] > len(part.line) / 4
    return is_beat and share > 0.9 and len(part.line) >= 16
