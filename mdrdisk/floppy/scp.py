"""SuperCard Pro (SCP), the capture that holds the times between a track's changes of flux."""

import struct
from collections.abc import Iterator

from mdrdisk.basics.errors import FormatError
from mdrdisk.floppy.capture import CapturedTracks
from mdrdisk.floppy.flux import Separator, Turn
from mdrdisk.floppy.medium import ByteSource

_HEADER = struct.Struct("<5xB3xBxB4x")  # turns, bits to a time, resolution
_TURN = struct.Struct("<4xII")  # its count of times, and their offset from the track's mark
_TRACK_MARK, _TRACK_HEADER = b"TRK", 4
_MOST_TRACKS = 168
_NANOSECONDS = 25  # in a tick, at the finest resolution
_MOST_TIMES = 400_000  # to a turn, which is four times what a 1.44M disk can have
_RUN_ON = 5000  # times; a sector that lies across the index ends within this many of the next turn


def tracks(data: ByteSource) -> CapturedTracks:
    """Decode the file a track at a time. A track that is cut off or garbled is left out.

    The file's own checksum is not used. Each sector has a CRC, and a wrong sum would only refuse
    the good ones with the bad.
    """
    if len(data) < _HEADER.size:
        raise FormatError("capture-garbled")
    turns, bits, resolution = _HEADER.unpack(data[0 : _HEADER.size])
    if bits not in (0, 8, 16):
        raise FormatError("capture-garbled")
    width = 1 if bits == 8 else 2
    places = {
        divmod(number, 2): list(_spans(data, start, turns, width))
        for number, start in _track_starts(data)
    }
    # Turns that share their bytes would let a small file take hours.
    if sum(len(span) for spans in places.values() for span in spans) > 2 * len(data):
        raise FormatError("capture-garbled")
    separator = Separator(_NANOSECONDS * (resolution + 1))
    return {place: separator.track(_turns(data, spans, width)) for place, spans in places.items()}


def _track_starts(data: ByteSource) -> Iterator[tuple[int, int]]:
    """Each track's number and offset. Some tools end the table where the first track begins."""
    table = bytes(data[_HEADER.size : _HEADER.size + 4 * _MOST_TRACKS])
    end = len(data)
    for number, (start,) in enumerate(struct.iter_unpack("<I", table[: len(table) & ~3])):
        if _HEADER.size + 4 * number >= end:
            return
        if start and data[start : start + len(_TRACK_MARK)] == _TRACK_MARK:
            end = min(end, start)
            yield number, start


def _spans(data: ByteSource, start: int, turns: int, width: int) -> Iterator[range]:
    """Where the times of each turn lie, for the turns that have any."""
    first = start + _TRACK_HEADER
    table = bytes(data[first : first + turns * _TURN.size])
    for count, offset in _TURN.iter_unpack(table[: len(table) - len(table) % _TURN.size]):
        present = min(count, _MOST_TIMES, (len(data) - start - offset) // width)
        if present > 0:
            yield range(start + offset, start + offset + present * width)


def _turns(data: ByteSource, spans: list[range], width: int) -> Iterator[Turn]:
    """A turn is read only when those before it have left a sector bad."""
    for span, following in zip(spans, [*spans[1:], range(0)], strict=False):
        run_on = following[: _RUN_ON * width] if following.start == span.stop else range(0)
        yield Turn(bytes(data[span.start : span.stop + len(run_on)]), width)
