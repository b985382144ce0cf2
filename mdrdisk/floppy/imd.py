"""ImageDisk (IMD), the capture that holds each track's sectors and how well they were read."""

import struct
from collections.abc import Callable, Iterator
from contextlib import suppress
from io import BytesIO

from mdrdisk.basics.errors import FormatError
from mdrdisk.computer import files
from mdrdisk.floppy import mfm
from mdrdisk.floppy.capture import CapturedTrack, CapturedTracks
from mdrdisk.floppy.geometry import SECTOR
from mdrdisk.floppy.medium import ByteSource

_END_OF_COMMENT = b"\x1a"
_TRACK = struct.Struct("5B")  # mode, cylinder, head, number of sectors, size code
_MFM_MODES, _LAST_MODE, _LARGEST_SIZE_CODE = (3, 4, 5), 5, 6
_HAS_CYLINDERS, _HAS_HEADS = 0x80, 0x40  # in the head's byte
_NOT_READ, _FIRST_WITH_ERROR, _LAST_CODE = 0, 5, 8
_MOST_TRACKS = 512  # each side of every cylinder that a byte can name


class _UnreadableError(Exception):
    """Nothing says where a track starts, so all that follows a fault is lost."""


def tracks(data: ByteSource) -> CapturedTracks:
    """What a cut-off or garbled file lacks is left out, and so becomes bad sectors."""
    files.require_size(len(data))
    _, mark, rest = bytes(data[0 : len(data)]).partition(_END_OF_COMMENT)
    if not mark:
        raise FormatError("capture-garbled")
    stream = BytesIO(rest)

    def take(count: int) -> bytes:
        if len(taken := stream.read(count)) < count:
            raise _UnreadableError
        return taken

    found: dict[tuple[int, int], CapturedTrack] = {}
    with suppress(_UnreadableError):
        for _ in range(_MOST_TRACKS):
            _read_track(take, found)
    return found


def _read_track(take: Callable[[int], bytes], found: dict[tuple[int, int], CapturedTrack]) -> None:
    mode, cylinder, flags, count, size_code = _TRACK.unpack(take(_TRACK.size))
    side = flags & ~(_HAS_CYLINDERS | _HAS_HEADS)
    if mode > _LAST_MODE or side > 1 or (count and size_code > _LARGEST_SIZE_CODE):
        raise _UnreadableError
    numbers = take(count)
    cylinders = take(count) if flags & _HAS_CYLINDERS else bytes([cylinder]) * count
    heads = take(count) if flags & _HAS_HEADS else bytes([side]) * count
    places = list(zip(cylinders, heads, numbers, strict=True))
    track = CapturedTrack([(*place, size_code) for place in places], [])
    if mode in _MFM_MODES:
        found[cylinder, side] = track
    size = 128 << size_code
    for place, (stored, is_good) in zip(places, _records(take, size), strict=False):
        if stored and size == SECTOR:
            sector = stored * SECTOR if len(stored) == 1 else stored
            track.sectors.append(mfm.Sector(*place, sector, is_good, position=0))


def _records(take: Callable[[int], bytes], size: int) -> Iterator[tuple[bytes, bool]]:
    """Each sector's bytes, or the one byte that fills it, or none; and whether it is good."""
    while (code := take(1)[0]) <= _LAST_CODE:
        stored = b"" if code == _NOT_READ else take(size if code % 2 else 1)
        yield stored, code < _FIRST_WITH_ERROR
    raise _UnreadableError
