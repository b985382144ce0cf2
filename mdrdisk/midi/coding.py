"""From a MIDI file to its events and back: a tolerant reader, and a writer that keeps all."""

import struct
from array import array
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from mdrdisk.basics import limits
from mdrdisk.basics.errors import FormatError
from mdrdisk.midi import smf
from mdrdisk.midi.events import END, Midi, Track, is_meta, tempo_event

_LONGEST_DELTA = 0x0FFFFFFF
_MOST_SHARED = 300_000
_IN_FILES = (0xF0, 0xF7, 0xFF)  # among the system messages


class _Messages(dict[int, bytes]):
    """Channel messages by their bytes as one number, so that equal ones share their memory."""

    def __missing__(self, number: int) -> bytes:
        if len(self) > _MOST_SHARED:
            self.clear()
        status, *data = number.to_bytes(3 if number > 0xFFFF else 2)
        message = self[number] = bytes((status, *(min(byte, 127) for byte in data)))
        return message


_MESSAGES = _Messages()


def read(data: bytes) -> Midi:
    """Up to any damage. A type 2 file's tracks are laid end to end."""
    kind, division, spans, _, readable = smf.chunks(data)
    tracks: list[Track] = []
    start = 0
    for first, last in spans:
        track = Track.of(*decode(data[first : min(last, readable)], start))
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


def decode(
    track: bytes, tick: int, *, keeps_strays: bool = False
) -> tuple["array[int]", list[bytes]]:
    """The ticks and the messages, up to any damage. `tick` is where the track starts.

    A stray is a system message that does not belong in a file.
    """
    ticks = array("q")
    messages: list[bytes] = []
    stream, status, shared = iter(track), 0, _MESSAGES
    with suppress(StopIteration):
        for byte in stream:
            tick += byte if byte < 0x80 else _number_from(byte, stream)
            byte = next(stream)
            if byte >= 0xF0:
                message = _system_message(byte, stream)
                if byte not in _IN_FILES and not keeps_strays:
                    continue
                if message == END:
                    ticks.append(tick)
                    messages.append(END)
                    break
            else:
                if byte >= 0x80:
                    status, byte = byte, next(stream)
                elif not status:
                    break
                if 0xC0 <= status < 0xE0:
                    message = shared[status << 8 | byte]
                else:
                    message = shared[status << 16 | byte << 8 | next(stream)]
            ticks.append(tick)
            messages.append(message)
    return ticks, messages


def _number_from(first: int, stream: Iterator[int]) -> int:
    """A variable-length number. Like the track's end, one of over four bytes stops the reading."""
    value, byte = 0, first
    for _ in range(3):
        if byte < 0x80:
            break
        value, byte = (value | byte & 0x7F) << 7, next(stream)
    if byte >= 0x80:
        raise StopIteration
    return value | byte


def _system_message(status: int, stream: Iterator[int]) -> bytes:
    if status not in _IN_FILES:
        return bytes((status, *islice(stream, smf.STRAY_DATA.get(status, 0))))
    head = bytes((status, next(stream))) if status == 0xFF else bytes((status,))
    if head == END:
        return END
    size = _number_from(next(stream), stream)
    if len(data := bytes(islice(stream, size))) < size:
        raise StopIteration
    return head + data


def write(song: Midi) -> bytes:
    """Type 0 for one track and type 1 for more. Only a huge file needs running status."""
    file = _file(song, running_status=False)
    if len(file) > limits.FILE_BYTES:
        file = _file(song, running_status=True)
    return bytes(file)


def _file(song: Midi, running_status: bool) -> bytearray:
    count = len(song.tracks)
    file = bytearray(b"MThd" + struct.pack(">IHHH", 6, int(count > 1), count, song.division))
    for track in song.tracks:
        file += b"MTrk" + bytes(4)
        start = len(file)
        encode(track, file, running_status)
        file[start - 4 : start] = (len(file) - start).to_bytes(4, "big")
    file += b"".join(song.chunks)
    return file


def _number(value: int) -> bytes:
    digits = [value & 0x7F]
    while value := value >> 7:
        digits.append(value & 0x7F | 0x80)
    return bytes(reversed(digits))


def _delta(ticks: int) -> bytes:
    if ticks > _LONGEST_DELTA:
        raise FormatError("silence-too-long")
    return _number(ticks)


def encode(
    events: Iterable[tuple[int, bytes]],
    file: bytearray,
    running_status: bool,
    *,
    keeps_releases: bool = False,
) -> None:
    """Onto the end of `file`. The track ends at its last event, and only there.

    With running status, a plain release is written as a note with no force, which means the same
    and saves more, unless `keeps_releases`.
    """
    tick = last = running = 0
    for tick, message in events:
        status = message[0]
        if status >= 0xF0:
            if message == END:
                continue
            if status in _IN_FILES:
                head = 2 if status == 0xFF else 1
                message = message[:head] + _number(len(message) - head) + message[head:]
        elif running_status:
            if status >> 4 == 8 and message[2] == 64 and not keeps_releases:
                status += 0x10
                message = bytes((status, message[1], 0))
            if status == running:
                message = message[1:]
        if tick - last < 0x80:
            file.append(tick - last)
        else:
            file += _delta(tick - last)
        file += message
        last, running = tick, status
    file += _delta(tick - last) + END + b"\0"
