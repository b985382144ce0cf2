"""A MIDI file as events: a tolerant reader, and a writer that keeps every byte of a message.

An event is (tick, message). A channel message has its status byte, a SysEx runs from F0, and a
meta event is FF, its type and its data, with no length.
"""

import struct
from array import array
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain
from operator import itemgetter
from typing import overload

from mdrdisk.basics import limits, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.midi import replayed, smf, track_coding

Event = tuple[int, bytes]
END = track_coding.END
_MOST_SHARED = 300_000  # distinct messages that a track looks out for


def meta(kind: int, data: bytes | str) -> bytes:
    return bytes((0xFF, kind)) + (text.to_ascii(data).encode() if isinstance(data, str) else data)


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
    return set(map(itemgetter(1), chain(*tracks)))


def in_order(events: Iterable[Event]) -> list[Event]:
    """By tick, and as they came within a tick."""
    return sorted(events, key=itemgetter(0))


class Track(Sequence[Event]):
    """Events in 12 bytes each, where a list of tuples takes 130. Equal messages are shared."""

    def __init__(self, events: Iterable[Event] = ()) -> None:
        self.ticks = array("i")
        self.messages: list[bytes] = []
        self._shared: dict[bytes, bytes] = {}
        self.extend(events)

    def extend(self, events: Iterable[Event]) -> None:
        for event in events:
            self.append(event)

    def append(self, event: Event) -> None:
        tick, message = event
        try:
            self.ticks.append(tick)
        except OverflowError:  # four bytes hold the ticks of any real song
            self.ticks = array("q", chain(self.ticks, [tick]))
        if len(self._shared) > _MOST_SHARED:
            self._shared.clear()
        self.messages.append(self._shared.setdefault(message, message))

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


def merge(tracks: Sequence[Sequence[Event]]) -> Sequence[Event]:
    """Tracks that are each in order, as one."""
    if len(tracks) == 1:
        return tracks[0]
    return replayed.Interleaved(tracks) if replayed.are_many(tracks) else in_order(chain(*tracks))


def made_by(play: Callable[[], Iterable[Event]], about: int) -> Sequence[Event]:
    """For a song of `about` so many events. A huge one's are made again whenever they are read."""
    return list(play()) if about < replayed.MANY else replayed.Replayed(play)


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
        return [Track(event for event in track if event[1][0] >= 0xF0) for track in self.tracks]

    @property
    def name(self) -> bytes:
        """A karaoke file's first '@T' line, or else the first track's name."""
        metas = [
            [m for _, m in track if m[0] == 0xFF and m[1] <= smf.TRACK_NAME]
            for track in self.asides
        ]
        sung = (smf.karaoke_title(m[2:]) for track in metas for m in track if m[1] == smf.TEXT)
        names = (m[2:] for m in metas[0] if m[1] == smf.TRACK_NAME)
        return next(filter(None, sung), b"") or next(names, b"")

    @property
    def title(self) -> str:
        return text.title_of(self.name)

    @property
    def length(self) -> int:
        return max((track[-1][0] for track in self.tracks if track), default=0)

    def events(self) -> Sequence[Event]:
        return self._events

    @cached_property
    def _events(self) -> Sequence[Event]:
        return merge(self.tracks)

    def with_each_track(self, change: Callable[[Sequence[Event]], Iterable[Event]]) -> "Midi":
        """`change` may be called more than once for a track."""
        if replayed.are_many(self.tracks):
            return replace(
                self, tracks=[replayed.Replayed(partial(change, t)) for t in self.tracks]
            )
        return replace(self, tracks=[list(change(track)) for track in self.tracks])

    def starting_with(self, message: bytes) -> "Midi":
        first, *others = self.tracks
        return replace(self, tracks=[merge([[(0, message)], first]), *others])

    def merged(self) -> "Midi":
        """One track. Other tracks' names become plain text, so none turns into the title."""
        named = (m for track in self.asides[1:] for _, m in track if is_meta(m, smf.TRACK_NAME))
        texts = {name: meta(smf.TEXT, name[2:]) for name in named}
        if not texts:
            return replace(self, tracks=[self.events()])
        renamed = self.with_each_track(lambda track: ((t, texts.get(m, m)) for t, m in track))
        return replace(self, tracks=[merge([self.tracks[0], *renamed.tracks[1:]])])


class TempoMap:
    """Ticks to time. Sums are in whole units, so no error builds up."""

    def __init__(self, song: Midi) -> None:
        self.division = song.division
        self.ticks, self.tempos, self._sums = [0], [smf.DEFAULT_TEMPO], [0]
        changes = (e for track in song.asides for e in track if e[1].startswith(b"\xff\x51"))
        for tick, message in in_order(changes):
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


def read(data: bytes) -> Midi:
    """Up to any damage. A type 2 file's tracks are laid end to end."""
    kind, division, spans, _, readable = smf.chunks(data)
    tracks: list[Track] = []
    start = 0
    for first, last in spans:
        track = Track()
        track.ticks, track.messages = track_coding.decode(data[first : min(last, readable)], start)
        if start:
            track.ticks.insert(0, start)
            track.messages.insert(0, tempo_event(smf.DEFAULT_TEMPO))
        tracks.append(track)
        if kind == 2 and track:
            start = track[-1][0]
    if rate := smf.smpte_rate(division):  # no beats are given, so it gets those of 120 BPM
        division = 960
        tracks = [
            Track((round(tick * 1920 / rate), m) for tick, m in track if not is_meta(m, smf.TEMPO))
            for track in tracks
        ]
    return Midi(division, tracks, smf.other_chunks(data))


def write(song: Midi) -> bytes:
    """Type 0 for one track and type 1 for more. Only a huge file needs running status."""
    file = _file(song, running_status=False)
    if len(file) > limits.FILE_BYTES:
        del file
        file = _file(song, running_status=True)
    return bytes(file)


def _file(song: Midi, running_status: bool) -> bytearray:
    count = len(song.tracks)
    file = bytearray(b"MThd" + struct.pack(">IHHH", 6, int(count > 1), count, song.division))
    for track in song.tracks:
        file += b"MTrk" + bytes(4)
        start = len(file)
        track_coding.encode(track, file, running_status)
        file[start - 4 : start] = (len(file) - start).to_bytes(4, "big")
    file += b"".join(song.chunks)
    return file
