"""A MIDI file as events: a tolerant reader, and a writer that keeps every byte of a message.

An event is (tick, message). A channel message has its status byte, a SysEx runs from F0, and a
meta event is FF, its type and its data, with no length.
"""

import heapq
import struct
from array import array
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain
from operator import itemgetter
from typing import overload

from mdrdisk.basics import limits, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.midi import smf

Event = tuple[int, bytes]
END = bytes((0xFF, smf.END_OF_TRACK))
_LONGEST_DELTA = 0x0FFFFFFF
_MOST_SHARED = 300_000  # distinct messages that a track looks out for
_FEW_EVENTS = 100_000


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

    def extend(self, events: Iterable[Event]) -> None:
        ticks, messages, shared = self.ticks, self.messages, self._shared
        for tick, message in events:
            ticks.append(tick)
            messages.append(shared.setdefault(message, message))
            if len(shared) > _MOST_SHARED:
                shared.clear()

    def append(self, event: Event) -> None:
        self.ticks.append(event[0])
        self.messages.append(self._shared.setdefault(event[1], event[1]))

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
    """Tracks that are each in order, as one. Sorting is quicker, and merging takes less memory."""
    if len(tracks) == 1:
        return tracks[0]
    if sum(map(len, tracks)) < _FEW_EVENTS:
        return in_order(chain(*tracks))
    return Track(heapq.merge(*tracks, key=itemgetter(0)))


@dataclass(frozen=True)
class Midi:
    """Tracks that play together, timed in `division` ticks to a beat."""

    division: int
    tracks: Sequence[Sequence[Event]]
    chunks: Sequence[bytes] = ()  # of unknown kinds, each with its header

    @property
    def name(self) -> bytes:
        """A karaoke file's first '@T' line, or else the first track's name."""
        metas = [
            [m for _, m in track if m[0] == 0xFF and m[1] <= smf.TRACK_NAME]
            for track in self.tracks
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
        return merge(self.tracks)

    def starting_with(self, message: bytes) -> "Midi":
        first, *others = self.tracks
        return replace(self, tracks=[merge([[(0, message)], first]), *others])

    def merged(self) -> "Midi":
        """One track. Other tracks' names become plain text, so none turns into the title."""
        first, *others = self.tracks
        return replace(self, tracks=[merge([first, *map(_with_names_as_text, others)])])


def _with_names_as_text(events: Sequence[Event]) -> Track:
    source = events if isinstance(events, Track) else Track(events)
    names = {m: meta(smf.TEXT, m[2:]) for m in set(source.messages) if is_meta(m, smf.TRACK_NAME)}
    track = Track()
    track.ticks = source.ticks[:]
    track.messages = list(map(names.get, source.messages, source.messages))
    return track


class TempoMap:
    """Ticks to time. Sums are in whole units, so no error builds up."""

    def __init__(self, song: Midi) -> None:
        self.division = song.division
        self.ticks, self.tempos, self._sums = [0], [smf.DEFAULT_TEMPO], [0]
        changes = (e for track in song.tracks for e in track if e[1].startswith(b"\xff\x51"))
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
        track = Track([(start, tempo_event(smf.DEFAULT_TEMPO))] if start else [])
        with suppress(IndexError):
            track.extend(_events(data[first : min(last, readable)], start))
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


def _events(track: bytes, tick: int) -> Iterator[Event]:
    at = running = 0
    while at < len(track):
        delta, at = (track[at], at + 1) if track[at] < 0x80 else smf.read_number(track, at)
        tick += delta
        status = running
        if track[at] >= 0x80:
            status = track[at]
            at += 1
        if not status:
            return
        if status < 0xF0:
            running = status
            if status >> 5 == 6:
                yield tick, bytes((status, min(track[at], 127)))
                at += 1
            else:
                yield tick, bytes((status, min(track[at], 127), min(track[at + 1], 127)))
                at += 2
        elif status == 0xFF and track[at] == smf.END_OF_TRACK:
            yield tick, END
            return
        elif status in (0xF0, 0xF7, 0xFF):
            head = track[at - 1 : at + 1] if status == 0xFF else track[at - 1 : at]
            size, at = smf.read_number(track, at - 1 + len(head))
            if at + size > len(track):
                return
            yield tick, head + track[at : at + size]
            at += size
        else:
            at += smf.STRAY_DATA.get(status, 0)


def _number(value: int) -> bytes:
    digits = [value & 0x7F]
    while value := value >> 7:
        digits.append(value & 0x7F | 0x80)
    return bytes(reversed(digits))


def write(song: Midi) -> bytes:
    """Type 0 for one track and type 1 for more. Only a huge file needs running status."""
    file = _file(song, running_status=False)
    return file if len(file) <= limits.FILE_BYTES else _file(song, running_status=True)


def _file(song: Midi, running_status: bool) -> bytes:
    count = len(song.tracks)
    file = bytearray(b"MThd" + struct.pack(">IHHH", 6, int(count > 1), count, song.division))
    for track in song.tracks:
        body, last, running = bytearray(), 0, 0
        closing = (track[-1][0] if track else 0, END)
        for tick, message in chain((event for event in track if event[1] != END), [closing]):
            delta, last, status = tick - last, tick, message[0]
            if delta < 0x80:
                body.append(delta)
            elif delta <= _LONGEST_DELTA:
                body += _number(delta)
            else:
                raise FormatError("silence-too-long")
            if status >= 0xF0:
                head = 2 if status == 0xFF else 1
                message = message[:head] + _number(len(message) - head) + message[head:]
            elif running_status:
                if status >> 4 == 8 and message[2] == 64:  # the same as a note on with no force
                    status += 0x10
                    message = bytes((status, message[1], 0))
                if status == running:
                    message = message[1:]
            body += message
            running = status
        file += b"MTrk" + len(body).to_bytes(4, "big") + body
    return b"".join((file, *song.chunks))
