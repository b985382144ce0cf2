"""A song as timed MIDI events, which is the form that every converter and arranger works on.

An event is (tick, message). A channel message has its status byte, a SysEx runs from F0, and a
meta event is FF, its type and its data, with no length.
"""

from array import array
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain, compress, islice, takewhile
from operator import itemgetter
from typing import overload

from mdrdisk.basics import limits, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.midi import smf, title_places
from mdrdisk.midi.title_places import Caption

Event = tuple[int, bytes]
END = bytes((0xFF, smf.END_OF_TRACK))
_SLOWEST = 0xFFFFFF  # microseconds to a beat


def meta(kind: int, data: bytes | str) -> bytes:
    return bytes((0xFF, kind)) + (text.to_ascii(data).encode() if isinstance(data, str) else data)


def require_tempo(microseconds: float) -> None:
    """Refuse a beat that is longer than a tempo event can say."""
    if microseconds > _SLOWEST:
        raise FormatError("tempo-too-slow")


def tempo_event(microseconds: int) -> bytes:
    return meta(smf.TEMPO, microseconds.to_bytes(3, "big"))


def meter_event(beats: int, unit: int = 4) -> bytes:
    return meta(smf.METER, bytes((beats, unit.bit_length() - 1, 24, 8)))


def is_meta(message: bytes, kind: int) -> bool:
    return message[0] == 0xFF and message[1] == kind


def is_note_on(message: bytes) -> bool:
    return message[0] >> 4 == 9 and message[2] > 0


def is_note_off(message: bytes) -> bool:
    return message[0] >> 4 == 8 or (message[0] >> 4 == 9 and message[2] == 0)


def notes_by_channel(*tracks: Iterable[Event]) -> Counter[int]:
    return Counter(message[0] & 15 for _, message in chain(*tracks) if is_note_on(message))


def distinct(*tracks: Iterable[Event]) -> set[bytes]:
    return set().union(*(as_track(track).messages for track in tracks))


def in_order(events: Iterable[Event]) -> list[Event]:
    """By tick, and as they came within a tick."""
    return sorted(events, key=itemgetter(0))


class Track(Sequence[Event]):
    """Events in 16 bytes each, where a list of tuples takes 130. Equal messages are shared."""

    def __init__(self, events: Iterable[Event] = ()) -> None:
        self.ticks = array("q")
        self.messages: list[bytes] = []
        self._shared: dict[bytes, bytes] = {}
        self.extend(events)

    @classmethod
    def of(cls, ticks: Iterable[int], messages: Iterable[bytes]) -> "Track":
        """From two columns, which is several times as quick as from pairs."""
        track = cls()
        track.ticks, track.messages = array("q", ticks), list(messages)
        return track

    def where(self, flags: Iterable[object]) -> "Track":
        """Return the events whose flags are true."""
        flags = list(flags)
        return Track.of(compress(self.ticks, flags), compress(self.messages, flags))

    def extend(self, events: Iterable[Event]) -> None:
        if isinstance(events, Track):
            self.ticks += events.ticks
            self.messages += events.messages
            return
        ticks, messages, shared = self.ticks, self.messages, self._shared
        for tick, message in events:
            ticks.append(tick)
            messages.append(shared.setdefault(message, message))

    def append(self, event: Event) -> None:
        self.ticks.append(event[0])
        self.messages.append(self._shared.setdefault(event[1], event[1]))

    def is_like(self, other: "Track") -> bool:
        return (self.ticks, self.messages) == (other.ticks, other.messages)

    def __len__(self) -> int:
        return len(self.messages)

    def __iter__(self) -> Iterator[Event]:
        return zip(self.ticks, self.messages, strict=True)

    @overload
    def __getitem__(self, index: int) -> Event: ...
    @overload
    def __getitem__(self, index: slice) -> list[Event]: ...
    def __getitem__(self, index: int | slice) -> Event | list[Event]:
        if isinstance(index, slice):
            return list(zip(self.ticks[index], self.messages[index], strict=True))
        return self.ticks[index], self.messages[index]


def as_track(events: Iterable[Event]) -> Track:
    return events if isinstance(events, Track) else Track(events)


def merge(tracks: Sequence[Sequence[Event]]) -> Sequence[Event]:
    """Tracks that are each in order, as one."""
    if len(tracks) == 1:
        return tracks[0]
    merged = Track()
    for track in tracks:
        merged.extend(track)
    # The two columns are sorted one after the other, which takes half the memory of pairs.
    merged.messages.sort(key=partial(next, iter(merged.ticks)))
    merged.ticks = array("q", sorted(merged.ticks))
    return merged


def _is_opening(event: Event) -> bool:
    tick, message = event
    return not tick and message[0] >= 0xF0 and not is_meta(message, smf.CHANNEL_PREFIX)


@dataclass(frozen=True)
class Midi:
    """Tracks that play together, timed in `division` ticks to a beat. They never change."""

    division: int
    tracks: Sequence[Sequence[Event]]
    chunks: Sequence[bytes] = ()  # of unknown kinds, each with its header

    @cached_property
    def messages(self) -> set[bytes]:
        """Each one once. They are far fewer than the events."""
        return distinct(*self.tracks)

    @cached_property
    def asides(self) -> list[Track]:
        """Each track's SysEx and meta events."""
        tracks = map(as_track, self.tracks)
        return [track.where(map(b"\xf0".__le__, track.messages)) for track in tracks]

    @property
    def captions(self) -> list[Caption]:
        """The meta events that may hold its title."""
        opening = list(takewhile(_is_opening, self.tracks[0]))
        found = (
            Caption(message[1], message[2:], is_opening=not number and place < len(opening))
            for number, track in enumerate(self.asides)
            for place, (_, message) in enumerate(track)
            if message[0] == 0xFF
            and title_places.is_caption(message[1], message[2:], in_first_track=not number)
        )
        return list(islice(found, title_places.MOST_CAPTIONS))

    @property
    def title(self) -> str:
        """As it stands, even if a program filled it in."""
        return title_places.title_in(self.captions, text.title_of)

    @property
    def length(self) -> int:
        return max((track[-1][0] for track in self.tracks if track), default=0)

    def events(self) -> Sequence[Event]:
        return self._events

    @cached_property
    def _events(self) -> Sequence[Event]:
        return merge(self.tracks)

    def with_each_track(self, change: Callable[[Sequence[Event]], Iterable[Event]]) -> "Midi":
        return replace(self, tracks=[Track(change(track)) for track in self.tracks])

    def events_among(self, messages: Container[bytes]) -> list[Event]:
        """Return the SysEx and meta events that have one of these messages, in order."""
        found = (track.where(map(messages.__contains__, track.messages)) for track in self.asides)
        return in_order(chain(*found))

    def starting_with(self, message: bytes) -> "Midi":
        first, *others = self.tracks
        return replace(self, tracks=[merge([[(0, message)], first]), *others])

    def merged(self) -> "Midi":
        """One track. Other tracks' names become plain text, so none turns into the title."""
        named = (m for track in self.asides[1:] for _, m in track if is_meta(m, smf.TRACK_NAME))
        texts = {name: meta(smf.TEXT, name[2:]) for name in named}
        if not texts:
            return replace(self, tracks=[self.events()])
        renamed = [Track(track) for track in self.tracks[1:]]
        for track in renamed:
            track.messages = list(map(texts.get, track.messages, track.messages))
        return replace(self, tracks=[merge([self.tracks[0], *renamed])])


class TempoMap:
    """Ticks to time. Sums are in whole units, so no error builds up."""

    def __init__(self, song: Midi) -> None:
        self.division = song.division
        self.ticks, self.tempos, self._sums = [0], [smf.DEFAULT_TEMPO], [0]
        changes = {m for m in distinct(*song.asides) if m.startswith(b"\xff\x51")}
        for tick, message in song.events_among(changes):
            if len(message) == 5 and (tempo := int.from_bytes(message[2:], "big")):
                if tick > self.ticks[-1]:
                    self._sums.append(self._sums[-1] + (tick - self.ticks[-1]) * self.tempos[-1])
                    self.ticks.append(tick)
                    self.tempos.append(tempo)
                self.tempos[-1] = tempo

    def seconds(self, tick: float) -> float:
        n = bisect_right(self.ticks, tick) - 1
        return (self._sums[n] + (tick - self.ticks[n]) * self.tempos[n]) / self.division / 1e6

    def tick(self, seconds: float) -> float:
        total = seconds * self.division * 1e6
        n = max(0, bisect_right(self._sums, total) - 1)
        return self.ticks[n] + (total - self._sums[n]) / self.tempos[n]


def require_length(seconds: float) -> None:
    if seconds > limits.SONG_HOURS * 3600:
        raise FormatError("song-too-long", hours=seconds / 3600, most=limits.SONG_HOURS)
