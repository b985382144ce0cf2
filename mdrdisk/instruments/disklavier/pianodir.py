"""PIANODIR.FIL, the catalogue of a Disklavier's E-SEQ songs."""

import struct
from typing import NamedTuple, Self

from mdrdisk.basics import sector_filler, text
from mdrdisk.basics.condition import Condition
from mdrdisk.floppy import directory
from mdrdisk.formats.song_file import CatalogueEntry
from mdrdisk.instruments.disklavier import eseq
from mdrdisk.midi import title_lines

NAME = "PIANODIR.FIL"
KIND = "disklavier"
SONGS, RECORD, SIZE = 60, 80, 6144
ALBUM_LENGTH = 64

_SIGNATURE = b"\xfe\0\0\0\x14\0\0PIANODIR\0"
_FIRST, _TITLE, _TOTALS = 0x10, slice(0x12D0, 0x1310), slice(0x1310, 0x1318)
_ENDS = (0x00, 0xE5, 0xFF)
_Q11_CONSTANT = b"\2\0\0\0\x10\x7f\0\0\x41\1\0\0\0\2\0\0"


class PianoDirRecord(NamedTuple):
    """The end of a song's header, under its name on the disk. It is kept as bytes."""

    raw: bytes

    @classmethod
    def of(cls, data: bytes, name: bytes) -> Self:
        """`data` is at least the song's header."""
        if eseq.variant_of(data) is not eseq.Q11:
            return cls(name + data[eseq.NAME.stop : eseq.TITLE.stop])
        start = (name + bytes((0, data[eseq.Q11.tempo_at]))).ljust(0x1C, b"\0")
        return cls((start + _Q11_CONSTANT).ljust(0x30, b"\0") + data[eseq.TITLE])

    @property
    def as_header(self) -> bytes:
        """Padded so that the fields are where a song has them."""
        return bytes(eseq.NAME.start) + self.raw

    @property
    def name(self) -> bytes:
        return self.as_header[eseq.NAME]

    @property
    def title_field(self) -> bytes:
        return self.as_header[eseq.TITLE]

    @property
    def title(self) -> str:
        return title_lines.title(self.title_field)

    @property
    def is_protected(self) -> bool:
        return self.as_header[eseq.PROTECTION] >= eseq.PROTECTED

    def _with(self, field: slice, value: bytes) -> Self:
        return type(self)(eseq.with_field(self.as_header, field, value)[eseq.NAME.start :])

    def named(self, name: bytes) -> Self:
        return self._with(eseq.NAME, name)

    def titled(self, field: bytes) -> Self:
        return self._with(eseq.TITLE, field)

    def following(self, old: bytes, new: bytes) -> Self:
        """Return it for a song that was edited. Only what changed in the song's header changes."""
        columns = zip(
            self.raw, self.of(old, self.name).raw, self.of(new, self.name).raw, strict=True
        )
        return type(self)(bytes(own if was == now else now for own, was, now in columns))

    def agreeing_with(self, data: bytes) -> Self:
        """Real catalogues may differ from their songs in the pedal flag, so that stays."""
        pedal = slice(eseq.HALF_PEDAL, eseq.HALF_PEDAL + 1)
        return self.of(data, self.name)._with(pedal, self.as_header[pedal])


def _titled(data: bytes, title: str) -> bytes:
    return eseq.with_field(data, _TITLE, title.encode().ljust(ALBUM_LENGTH)[:ALBUM_LENGTH])


def blank(title: str = "") -> bytes:
    data = _titled(_SIGNATURE.ljust(SIZE, b"\0"), title)
    return eseq.with_field(data, _TOTALS, _totals([])[0])


def _totals(records: list[PianoDirRecord]) -> list[bytes]:
    """As we write them, and as factory disks have them: with the waits wrapped, or left at zero."""
    ticks, waits = (
        sum(int.from_bytes(record.as_header[field], "little") for record in records)
        for field in (eseq.TICKS, eseq.WAITS)
    )
    return [
        struct.pack("<IHH", min(ticks, 0xFFFFFFFF), stored, len(records) + 1)
        for stored in (min(waits, 0xFFFF), waits & 0xFFFF, 0)
    ]


class PianoDir:
    def __init__(self, data: bytes) -> None:
        """Never fails: it keeps every record that it can."""
        unread = sector_filler.spans(data[: _TOTALS.stop])
        data = sector_filler.zeroed(data) if unread else data
        self.is_garbled = not matches(data, "") or len(data) < _TOTALS.stop or bool(unread)
        self.records: list[PianoDirRecord] = []
        for at in range(_FIRST, min(_TITLE.start, len(data) - RECORD + 1), RECORD):
            if sector_filler.touches(unread, at, at + RECORD):
                continue
            if data[at] in _ENDS:
                break
            record = PianoDirRecord(data[at : at + RECORD])
            if min(record.name) >= 0x20:
                self.records.append(record)
            else:
                self.is_garbled = True
        self.title = " ".join(text.title_of(data[_TITLE]).split())
        self._data = blank() if self.is_garbled else data
        if self.is_garbled and len(data) >= _TITLE.stop and min(data[_TITLE]) >= 0x20:
            self._data = eseq.with_field(self._data, _TITLE, data[_TITLE])
        self._count = len(self.records)

    def retitle(self, title: str) -> None:
        """`title` is ASCII."""
        self._data = _titled(self._data, title)
        self.title = title[:ALBUM_LENGTH].rstrip()

    @property
    def adds_up(self) -> bool:
        return self._data[_TOTALS] in _totals(self.records)

    def to_bytes(self) -> bytes:
        data = bytearray(self._data)
        used = b"".join(record.raw for record in self.records).ljust(self._count * RECORD, b"\0")
        end = _FIRST + len(used)
        data[_FIRST:end] = used
        if end < _TITLE.start and data[end] not in _ENDS:  # a stale record would come to life
            data[end] = 0
        if not self.adds_up:
            data[_TOTALS] = _totals(self.records)[0]
        return bytes(data)


def matches(data: bytes, extension: str) -> bool:
    return data.startswith(b"\xfe") and data.startswith(b"PIANODIR", 7)


def condition(data: bytes, *, timed: bool = False) -> Condition:
    """Only for telling a catalogue's extent. The disk itself judges what it says."""
    catalogue = PianoDir(data)
    return Condition(
        end=_TOTALS.stop, padded=SIZE, proven=not catalogue.is_garbled and catalogue.adds_up
    )


def listed(data: bytes) -> list[CatalogueEntry]:
    return [
        CatalogueEntry((directory.short_name(r.name),), r.title, KIND, r.raw)
        for r in PianoDir(data).records
    ]


def album(data: bytes) -> str:
    return PianoDir(data).title
