"""IBM System 34 tracks as MFM cells.

A track is one big integer whose bit 0 is the earliest cell. Shifts, `translate` and `find`
then work on whole tracks at once, and no Python loop visits a cell.
"""

from binascii import crc_hqx, unhexlify
from collections.abc import Collection, Iterator
from typing import NamedTuple

from mdrdisk.floppy.geometry import SECTOR

FIELD_CELLS = (4 + SECTOR + 2) * 16  # sync, mark, data and CRC
SIZE_CODE = 2  # in the ID of a sector of 512 bytes

_SYNC, _SYNC_CELLS = b"\xa1" * 3, b"\x22\x91" * 3
_ID_CELLS = _SYNC_CELLS + b"\xaa\x2a"
_INDEX, _INDEX_CELLS = b"\xc2" * 3, b"\x4a\x24" * 3
_ID, _DATA, _DELETED_DATA = 0xFE, 0xFB, 0xF8
_GAPS = {9: 84, 18: 108}
_ID_TO_DATA = 80 * 16  # a controller gives up on the data field well within this

_SPREAD = [sum((nibble >> 3 - bit & 1) << 2 * bit + 1 for bit in range(4)) for nibble in range(16)]
_SPREAD_HIGH = bytes(_SPREAD[byte >> 4] for byte in range(256))
_SPREAD_LOW = bytes(_SPREAD[byte & 15] for byte in range(256))
_HEX_DIGITS = bytes(b"0123456789abcdef"[_SPREAD.index(byte & 0xAA)] for byte in range(256))


class Sector(NamedTuple):
    cylinder: int
    head: int
    number: int
    data: bytes
    good: bool
    position: int  # the cell where its data field starts


def _number(data: bytes | bytearray) -> int:
    return int.from_bytes(data, "little")


def _encode(data: bytes | bytearray) -> bytearray:
    spread = bytearray(2 * len(data))
    spread[0::2] = data.translate(_SPREAD_HIGH)
    spread[1::2] = data.translate(_SPREAD_LOW)
    bits, clocks = _number(spread), _number(b"\x55" * len(spread))
    return bytearray(
        (bits | clocks ^ (bits << 1 | bits >> 1) & clocks).to_bytes(len(spread), "little")
    )


def _decode(cells: bytes) -> bytes:
    """Eight cells hold four bits, which is one hexadecimal digit."""
    return unhexlify(cells[: len(cells) & ~1].translate(_HEX_DIGITS))


def _field(mark: int, body: bytes, good: bool = True) -> bytes:
    field = _SYNC + bytes((mark,)) + body
    return field + (crc_hqx(field, 0xFFFF) ^ (0 if good else 0xFFFF)).to_bytes(2, "big")


def write_track(cylinder: int, head: int, data: bytes, bad: Collection[int], size: int) -> bytes:
    """`size` bytes of cells for a fresh track. Sector numbers in `bad` get a wrong CRC."""
    sectors = len(data) // SECTOR
    track = bytearray(b"\x4e" * 80 + bytes(12))
    marks = [(len(track), _INDEX_CELLS)]
    track += _INDEX + b"\xfc" + b"\x4e" * 50
    for number in range(1, sectors + 1):
        body = data[(number - 1) * SECTOR : number * SECTOR]
        for field, gap in (
            (_field(_ID, bytes((cylinder, head, number, SIZE_CODE))), 22),
            (_field(_DATA, body, number not in bad), _GAPS[sectors]),
        ):
            marks.append((len(track) + 12, _SYNC_CELLS))
            track += bytes(12) + field + b"\x4e" * gap
    cells = _encode(track.ljust(size // 2 + 1, b"\x4e"))
    for at, mark in marks:
        cells[2 * at : 2 * at + len(mark)] = mark
    return bytes(cells[:size])


class Revolution:
    """A track of `length` cells, which is read at any bit offset and across the index."""

    def __init__(self, cells: int, length: int) -> None:
        self._length, self._size = length, (length + FIELD_CELLS) // 8 + 2
        start = cells & (1 << FIELD_CELLS) - 1
        self._unshifted = (cells | start << length).to_bytes(self._size, "little")

    def _stream(self, shift: int) -> bytes:
        if not shift:
            return self._unshifted
        return (_number(self._unshifted) >> shift).to_bytes(self._size, "little")

    def _fields(self, shift: int) -> Iterator[tuple[int, bytes]]:
        """The fields that start at this bit offset within a byte."""
        stream = self._stream(shift)
        at, found = stream.find(_SYNC_CELLS), 0
        while at >= 0 and at * 8 + shift < self._length and found < 100:  # a real track has 36
            is_id = stream.startswith(_ID_CELLS, at)
            yield at * 8 + shift, _decode(stream[at : at + (20 if is_id else FIELD_CELLS // 8)])
            at, found = stream.find(_SYNC_CELLS, at + 2), found + 1

    def sectors(self, expected: int) -> list[Sector]:
        fields = list(self._fields(0))
        sectors = _pair(fields, self._length)
        if len({sector.number for sector in sectors if sector.good}) < expected:
            for shift in range(1, 8):
                fields += self._fields(shift)
            sectors = _pair(sorted(fields), self._length)
        return sectors

    def identities(self) -> list[tuple[int, ...]]:
        """The cylinder, head, number and size code of every sector, whatever its size."""
        found: list[tuple[int, ...]] = []
        for shift in range(8):
            # Shifting a track is slow, and the mark's inner bytes tell whether that is worth it.
            shifted_mark = (_number(_ID_CELLS) << shift).to_bytes(len(_ID_CELLS) + 1, "little")
            if shifted_mark[1:-1] not in self._unshifted:
                continue
            stream = self._stream(shift)
            at = stream.find(_ID_CELLS)
            while at >= 0 and at * 8 + shift < self._length and len(found) < 100:
                header = _decode(stream[at : at + 20])
                if not crc_hqx(header, 0xFFFF):
                    found.append(tuple(header[4:8]))
                at = stream.find(_ID_CELLS, at + 2)
        return found


def _pair(fields: list[tuple[int, bytes]], length: int) -> list[Sector]:
    sectors = []
    for (at, header), (position, body) in zip(fields, fields[1:] + fields[:1], strict=True):
        if header[3] != _ID or header[7] != SIZE_CODE or crc_hqx(header, 0xFFFF):
            continue
        if body[3] in (_DATA, _DELETED_DATA) and (position - at) % length < _ID_TO_DATA:
            good = not crc_hqx(body, 0xFFFF)
            sectors.append(Sector(header[4], header[5], header[6], body[4:-2], good, position))
    return sectors


def rewrite_sector(cells: int, length: int, position: int, data: bytes) -> int:
    """Replace one data field where it lies, as a drive would, and touch no other cell."""
    following = cells >> (position + FIELD_CELLS + 1) % length & 1
    field = _encode(_field(_DATA, data) + bytes((following << 7,)))
    field[: len(_SYNC_CELLS)] = _SYNC_CELLS
    mask = (1 << FIELD_CELLS + 1) - 2  # from the first data cell to the clock after the CRC
    whole = (1 << length) - 1

    def wrapped(bits: int) -> int:
        return (bits << position | bits << position >> length) & whole

    return cells & ~wrapped(mask) | wrapped(_number(field) & mask)
