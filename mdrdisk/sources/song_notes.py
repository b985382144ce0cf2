"""What a song plays, whatever its title and its type of file.

Two songs have the same notes if they strike the same keys at the same moments. Their channels,
voices and loudness do not count, and neither does a silence before the first note.
"""

import hashlib
import zlib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError
from mdrdisk.formats.file_format import SMF, Format, Role
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection
from mdrdisk.midi import first_notes, smf, summary
from mdrdisk.midi.events import Midi, TempoMap

# A conversion rounds times, so two notes that nearly coincide may change places. That spoils an
# opening only if it ends between them, and so a song has two openings of different lengths.
_OPENINGS = (12, 17)
_DIGITS = 8  # of each
_FIRST_BYTES = 768  # of a file that has one stream of events
_SLACK = 0.06  # seconds; in an EVT, a note may have to wait 50 ms for its voice
_DRIFT = 0.001  # of the time played, for the rounding of a tempo


class Onsets(NamedTuple):
    """In the order of their keys, and then of their times."""

    keys: bytes
    seconds: Sequence[float]  # from the first note

    def are_like(self, other: "Onsets") -> bool:
        return self.keys == other.keys and all(map(is_near, self.seconds, other.seconds))


def is_near(one: float, other: float) -> bool:
    return abs(one - other) <= _SLACK + _DRIFT * one


def performance_among(files: Iterable[bytes]) -> tuple[Format, bytes] | None:
    for data in files:
        format = detection.sniff(data)
        if format and format.role is Role.PERFORMANCE:
            return format, data
    return None


def _events(format: Format, data: bytes) -> Midi:
    """A file that cannot be read plays nothing. Whoever loads it as a song says why."""
    with suppress(MdrError), report.collecting():
        return format.handler.to_midi(SongFile("", "", data))
    return Midi(1, [[]])


def notes_of(files: Iterable[bytes]) -> Onsets:
    song = _events(*found) if (found := performance_among(files)) else Midi(1, [[]])
    struck = sorted((key, tick) for each in song.tracks for tick, key in first_notes.strikes(each))
    tempo = TempoMap(song)
    start = tempo.seconds(min((tick for _, tick in struck), default=0))
    return Onsets(bytes(key for key, _ in struck), [tempo.seconds(t) - start for _, t in struck])


def _first_keys(format: Format, data: bytes) -> list[int]:
    count = max(_OPENINGS)
    if format is SMF:
        with suppress(MdrError):
            return [key for _, key in first_notes.of_file(smf.unwrap(data), count)]
        return []
    size = _FIRST_BYTES
    while True:
        found = sorted(first_notes.strikes(_events(format, data[:size]).events()))
        if size >= len(data) or (len(found) > count and found[-1][0] > found[count - 1][0]):
            return [key for _, key in found[:count]]
        size *= 2


def opening_of(files: Iterable[bytes]) -> str:
    """Return a short code for a song's first notes. It is quick, and empty if there are none."""
    keys = _first_keys(*found) if (found := performance_among(files)) else []
    codes = (zlib.crc32(bytes(sorted(keys[:count]))) for count in _OPENINGS)
    return "".join(f"{code:0{_DIGITS}x}" for code in codes) if keys else ""


def halves(*openings: str) -> set[str]:
    """Songs that have the same notes share at least one of these."""
    return {each[at : at + _DIGITS] for each in openings for at in range(0, len(each), _DIGITS)}


def without_titles(files: Iterable[bytes]) -> bytes:
    """Return a digest that is the same for copies which differ only in a MIDI file's titles."""
    format, data = performance_among(files) or (None, b"")
    if format is SMF:
        with suppress(MdrError):
            data = _cut_titles(data)
    return hashlib.sha256(data).digest()[:12]


def _cut_titles(file: bytes) -> bytes:
    data = smf.unwrap(file)
    cuts = [(start - 4, start) for start, _ in smf.chunks(data).tracks]  # their lengths
    cuts += (caption.span for caption in summary.of_stored(data).captions)
    pieces, at = [], 0
    for start, end in sorted(cuts):
        pieces.append(data[at:start])
        at = end
    return b"".join((*pieces, data[at:]))
