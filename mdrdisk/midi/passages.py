"""The runs of events that lie between a file's gaps, and how they are joined into one track."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from mdrdisk.basics.gaps import Gap
from mdrdisk.midi import releases
from mdrdisk.midi.events import END, Track, is_note_on

_NEARBY = 150  # events on each side of a gap, which is about as many as a sector holds
_FEWEST_PAIRS = 4
_LEAST_PAIRED = 0.7  # the share of a run's strokes and releases


class Passage(NamedTuple):
    """Events that were read in one run. They are timed from its own start, in ticks or ms."""

    span: range  # its bytes in the file
    events: Track
    length: int
    is_ending: bool  # the track or the song ends here, and does not break off

    @property
    def has_events(self) -> bool:
        return any(message != END for message in self.events.messages)


def note_channels(messages: Iterable[bytes]) -> set[int]:
    return {message[0] & 15 for message in set(messages) if message[0] < 0xA0}


def paired_share(messages: Iterable[bytes]) -> float:
    """Return the share of strokes and releases that have their partner; 0 if very few have."""
    down: Counter[tuple[int, int]] = Counter()
    pairs = count = 0
    for message in messages:
        if message[0] < 0xA0:
            key, count = (message[0] & 15, message[1]), count + 1
            if is_note_on(message):
                down[key] += 1
            elif down[key]:
                down[key] -= 1
                pairs += 1
    return 2 * pairs / count if pairs >= _FEWEST_PAIRS else 0


def are_notes(messages: Iterable[bytes]) -> bool:
    """Bytes that are misread as notes give keys that are struck and never released."""
    return paired_share(messages) >= _LEAST_PAIRED


def likely_pause(before: Passage, after: Passage) -> float:
    """Return the time between two passages, if the lost bytes were as dense as their neighbours."""
    time = size = 0.0
    for passage, ticks in (
        (before, before.events.ticks[-_NEARBY:]),
        (after, after.events.ticks[:_NEARBY]),
    ):
        if ticks:
            time += ticks[-1] - ticks[0]
            size += len(passage.span) * len(ticks) / len(passage.events)
    return (after.span.start - before.span.stop) * time / size if size else 0


def joined(passages: Sequence[Passage], starts: Sequence[int], end: int = 0) -> Track:
    """Lay each passage at its start, and let go of all that it leaves sounding.

    That happens where the passage breaks off. After a real ending it happens no sooner than `end`,
    the end of the whole song.
    """
    track = Track()
    for passage, start in zip(passages, starts, strict=True):
        messages, tick = passage.events.messages, start + passage.length
        track.ticks.extend([start + each for each in passage.events.ticks])
        track.messages += messages
        let_go = releases.of_keys_and_pedals(messages)
        if passage.is_ending:
            tick = max(tick, end)
        else:
            let_go += releases.of_bends(messages)
        track.extend((tick, message) for message in let_go)
    return track


def gaps_among(
    tracks: Sequence[Sequence[tuple[Passage, int]]],
    unreadable: Sequence[range],
    seconds: Callable[[int], float],
) -> tuple[Gap, ...]:
    """Describe each gap, given each track's passages with their starts, in the file's order.

    A gap begins where the passage before it breaks off, or else with the start of a track.
    """
    placed = list(chain.from_iterable(tracks))
    last_kept = max((each.span.start for each, _ in placed if each.has_events), default=-1)
    found, tick, coming = [], 0, placed[::-1]
    for gap in unreadable:
        while coming and coming[-1][0].span.start <= gap.start:
            passage, start = coming.pop()
            tick = 0 if passage.is_ending else start + passage.length
        found.append(Gap(gap.start, len(gap), seconds(tick), last_kept >= gap.stop))
    return tuple(found)
