"""HFE, the container that holds each track's bit cells."""

import re
import struct
from collections.abc import Collection
from functools import cached_property

from mdrdisk.basics import report
from mdrdisk.basics.errors import DamagedError, FormatError
from mdrdisk.floppy import mfm
from mdrdisk.floppy.geometry import SECTOR, Geometry
from mdrdisk.floppy.medium import ByteSource
from mdrdisk.floppy.tracks import TrackMedium

VERSION_1, VERSION_3 = b"HXCPICFE", b"HXCHFEV3"

_HEADER = struct.Struct("<8sBBBBHHBBH")
_ENCODING_AT, _INTERFACE_AT = 11, 16
_MFM, _SHUGART, _UNSET = 0, 7, 0xFF
_BLOCK, _HALF = 512, 256
_OPCODE = re.compile(rb"[\x0f\x8f\x2f]|\x4f.?|\xcf.?.?", re.DOTALL)
_SKIP, _RANDOM = 0xCF, 0x2F


def _bits(data: bytes | bytearray) -> str:
    return f"{int.from_bytes(data, 'little'):0{8 * len(data)}b}"[::-1]


def _cells(bits: str) -> int:
    return int(bits[::-1] or "0", 2)


class _Track:
    """One side of a cylinder: its stored bytes, and the cells among them."""

    def __init__(self, stored: bytes, has_opcodes: bool) -> None:
        self.stored = stored
        self.runs: list[tuple[int, int, int]] = []  # start, end, cells skipped at the start
        self.random: list[int] = []
        self.length = start = 0
        opcodes = _OPCODE.finditer(stored) if has_opcodes else ()
        for opcode in opcodes:
            self._take(start, opcode.start())
            code, start = opcode[0], opcode.end()
            if code[0] == _RANDOM or (code[0] == _SKIP and len(code) == 3):
                if code[-1] == _RANDOM:
                    self.random.append(self.length)
                self._take(start - 1, start, int(_bits(code[1:2]), 2) & 7 if code[1:] else 0)
        self._take(start, len(stored))
        if any(skip for _, _, skip in self.runs):
            self.cells = _cells("".join(_bits(stored[a:b])[skip:] for a, b, skip in self.runs))
        else:
            self.cells = int.from_bytes(b"".join(stored[a:b] for a, b, _ in self.runs), "little")

    def _take(self, start: int, end: int, skip: int = 0) -> None:
        if end > start:
            self.runs.append((start, end, skip))
            self.length += 8 * (end - start) - skip

    @cached_property
    def _revolution(self) -> mfm.Revolution:
        return mfm.Revolution(self.cells, self.length)

    def sectors(self, expected: int) -> list[mfm.Sector]:
        if self.length < 2 * mfm.FIELD_CELLS:
            return []
        return [
            sector._replace(good=False)
            if self.random
            and any((at - sector.position) % self.length < mfm.FIELD_CELLS for at in self.random)
            else sector
            for sector in self._revolution.sectors(expected)
        ]

    def identities(self) -> list[tuple[int, ...]]:
        return self._revolution.identities() if self.length > mfm.FIELD_CELLS else []

    def restored(self) -> bytes:
        """The stored bytes with today's cells, and every opcode where it was."""
        stored, bits, at = bytearray(self.stored), f"{self.cells:0{self.length}b}"[::-1], 0
        for start, end, skip in self.runs:
            taken = 8 * (end - start) - skip
            cells = _cells(bits[at : at + taken]) << skip | stored[start] & (1 << skip) - 1
            stored[start:end] = cells.to_bytes(end - start, "little")
            at += taken
        return bytes(stored)


class HfeMedium(TrackMedium):
    """An HFE file. A cylinder is decoded when it is first read."""

    container = "hfe"
    no_sector = "hfe-has-no-sector"

    def __init__(self, data: ByteSource) -> None:
        self.data = data
        if len(data) < 2 * _BLOCK:
            raise FormatError("hfe-cut-off")
        header = _HEADER.unpack(data[0 : _HEADER.size])
        signature, revision, cylinders, sides, _, _, _, _, _, table = header
        if revision > 1 or sides not in (1, 2) or not cylinders:
            raise FormatError("hfe-unsupported", revision=revision, sides=sides)
        self._has_opcodes = signature == VERSION_3
        places = bytes(data[table * _BLOCK : table * _BLOCK + 4 * cylinders])
        self._table = list(struct.iter_unpack("<HH", places.ljust(4 * 256, b"\0")))
        self._tracks: dict[tuple[int, int], _Track] = {}
        self._find_shape(cylinders, sides)

    def _identities_on(self, cylinder: int, side: int) -> list[tuple[int, ...]]:
        return self._track(cylinder, side).identities()

    def _sectors_on(self, cylinder: int, side: int) -> list[mfm.Sector]:
        return self._track(cylinder, side).sectors(self.per_track)

    def _spans(self, cylinder: int, side: int) -> list[tuple[int, int]]:
        block, both = self._table[cylinder]
        start, size = block * _BLOCK + side * _HALF, both // 2
        return [(start + 2 * at, min(_HALF, size - at)) for at in range(0, size, _HALF)]

    def _track(self, cylinder: int, side: int) -> _Track:
        """It is kept, since the search for strays and the reading both need it."""
        if (cylinder, side) not in self._tracks:
            self._tracks[cylinder, side] = self._new_track(cylinder, side)
        return self._tracks[cylinder, side]

    def _new_track(self, cylinder: int, side: int) -> _Track:
        block, both = self._table[cylinder]
        start, size = block * _BLOCK + side * _HALF, both // 2
        data = bytes(self.data[start : start + both + _BLOCK])
        halves = [data[at : at + _HALF] for at in range(0, 2 * size, _BLOCK)]
        return _Track(b"".join(halves)[:size], self._has_opcodes)

    def store(self, sectors: bytes, heal: Collection[int] = ()) -> bytes:
        stays_bad = set(self.bad(0, len(sectors))).difference(heal)
        tracks: dict[tuple[int, int], list[int]] = {}
        for index in range(len(sectors) // SECTOR):
            place = self._place(index)
            held = place.sector.data if place and place.sector.good else None
            if held != sectors[index * SECTOR : (index + 1) * SECTOR] and index not in stays_bad:
                cylinder, head = divmod(index // self.per_track, 2)
                tracks.setdefault((cylinder, place.side if place else head), []).append(index)
        file = bytearray(self.data[0 : len(self.data)])
        for (cylinder, side), changed in tracks.items():
            track = self._new_track(cylinder, side)
            for index in changed:
                if place := self._place(index):
                    data = sectors[index * SECTOR : (index + 1) * SECTOR]
                    position = place.sector.position
                    track.cells = mfm.rewrite_sector(track.cells, track.length, position, data)
                else:
                    self._format(track, index // self.per_track, sectors, stays_bad)
                    break
            stored, done = track.restored(), 0
            for at, size in self._spans(cylinder, side):
                piece = stored[done : done + size]
                file[at : at + len(piece)] = piece
                done += size
        return with_whole_header(bytes(file), self.per_track)

    def _format(self, track: _Track, number: int, sectors: bytes, bad: Collection[int]) -> None:
        """Lay a track out afresh, because a sector that must be written has lost its ID."""
        if track.length < 0.98 * 8 * _track_bytes(self.per_track):
            raise DamagedError("hfe-track-short", track=number // 2)
        first = number * self.per_track
        data = sectors[first * SECTOR : (first + self.per_track) * SECTOR]
        wrong = {index - first + 1 for index in bad}
        cells = mfm.write_track(*divmod(number, 2), data, wrong, track.length // 8 + 1)
        track.cells = int.from_bytes(cells, "little") & (1 << track.length) - 1


def _track_bytes(sectors_per_track: int) -> int:
    return 12_500 * sectors_per_track // 9


def _interface_code(name: str | None, is_high_density: bool) -> int:
    """From FlashFloppy's name. HFE has no code for some of those, and then the size decides."""
    return _SHUGART if name == "shugart" and not is_high_density else int(is_high_density)


def with_whole_header(file: bytes, sectors_per_track: int, interface: str | None = None) -> bytes:
    """Fill in an encoding or an interface that another tool left open. Any other byte stays.

    With FF in either place, some Disklaviers have called an emulator's disk unformatted.
    """
    wanted = {_ENCODING_AT: _MFM, _INTERFACE_AT: _interface_code(interface, sectors_per_track != 9)}
    if not (unset := [at for at in wanted if file[at] == _UNSET]):
        return file
    report.note("hfe-header-completed")
    whole = bytearray(file)
    for at in unset:
        whole[at] = wanted[at]
    return bytes(whole)


def build(
    sectors: bytes, geometry: Geometry, bad: Collection[int] = (), interface: str | None = None
) -> bytes:
    """A version 1 file of whole cylinders. The sectors in `bad` get a wrong CRC."""
    per_track = geometry.sectors_per_track
    cylinders, size = len(sectors) // geometry.cylinder_size, _track_bytes(per_track)
    blocks = -(-size // _HALF)
    rate, code = 250 if per_track == 9 else 500, _interface_code(interface, per_track != 9)
    header = _HEADER.pack(VERSION_1, 0, cylinders, 2, _MFM, rate, 300, code, 1, 1)
    table = b"".join(struct.pack("<HH", 2 + n * blocks, 2 * size) for n in range(cylinders))
    pieces = [header.ljust(_BLOCK, b"\xff"), table.ljust(_BLOCK, b"\xff")]
    for cylinder in range(cylinders):
        sides = []
        for head in (0, 1):
            first = (2 * cylinder + head) * per_track
            data = sectors[first * SECTOR : (first + per_track) * SECTOR]
            wrong = [n + 1 for n in range(per_track) if first + n in bad]
            sides.append(mfm.write_track(cylinder, head, data, wrong, blocks * _HALF))
        pieces += (side[at : at + _HALF] for at in range(0, size, _HALF) for side in sides)
    return b"".join(pieces)
