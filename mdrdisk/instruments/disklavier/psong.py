"""PSONG.MNG and PDISK.MNG, the catalogues of a later Disklavier's MIDI songs."""

import codecs
import re
from typing import NamedTuple, Self

from mdrdisk.basics import sector_filler, text
from mdrdisk.basics.condition import Condition
from mdrdisk.floppy import directory
from mdrdisk.formats.song_file import CatalogueEntry
from mdrdisk.instruments.disklavier.pianodir import ALBUM_LENGTH, KIND
from mdrdisk.midi import title_lines

NAME, DISK_FILE = "PSONG.MNG", "PDISK.MNG"
ENCODING = "cp1252"

_HEADER, BLOCK, _TITLE_END = 0x80, 0xB0, 0x30
_MAX, _FILE, _DISK_TITLE = slice(0x13, 0x16), slice(0x24, 0x27), slice(0x30, 0x70)
_TYPE = 0x5B


def _lines(*words: bytes) -> bytes:
    return b"".join(each.ljust(14) + b"\r\n" for each in words)


_BLANK = (b"",) * 4
EMPTY = _lines(b"PSONG   MNG", b"MAX000", b"FILE000", b"FORMAT Ver1.00", *_BLANK)
_NEW_BLOCK = (
    _lines(b"")
    + b" " * title_lines.WIDTH
    + _lines(b"P.PLAYER", b"Ver1.01", b"A,I,P,M,SMF0,0")
    + b"L".ljust(16)
    + _lines(*_BLANK)
)


class PsongBlock(NamedTuple):
    raw: bytes

    @classmethod
    def of(cls, record: bytes = b"") -> Self:
        """The block that a song brings from another such disk, or else a new one."""
        return cls(record if len(record) == BLOCK else _NEW_BLOCK)

    @property
    def name(self) -> bytes:
        return self.raw[:11]

    @property
    def title_field(self) -> bytes:
        return self.raw[0x10:0x30]

    @property
    def title(self) -> str:
        words = self.title_field.partition(b"\0")[0].decode(ENCODING, "replace")
        return title_lines.joined(words)

    def named(self, raw: bytes) -> Self:
        return type(self)(raw + self.raw[11:])

    def of_type(self, smf: int) -> Self:
        if not self.raw.startswith(b"SMF", _TYPE - 3):
            return self
        return type(self)(self.raw[:_TYPE] + b"%d" % smf + self.raw[_TYPE + 1 :])

    def titled(self, field: bytes) -> Self:
        return type(self)(self.raw[:0x10] + field + self.raw[0x30:])


def spelled(words: str) -> str:
    """What Windows-1252 lacks is transliterated."""
    return text.to_encoding(words, ENCODING)


def read(field: bytes) -> str:
    words = field.partition(b"\0")[0].decode(ENCODING, "replace").split()
    return text.printable(" ".join(words))


def _as_written(data: bytes) -> bytes:
    """Undo a text editor's work: Unicode, and other line endings."""
    is_utf8 = not data.isascii() and data.decode(errors="ignore").encode() == data
    has_grown = is_utf8 and (len(data) - _HEADER) % BLOCK != 0
    if has_grown or data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = text.decode_file(data).lstrip("\ufeff").encode(ENCODING, "replace")
    return data if data.startswith(b"\r\n", 14) else re.sub(rb"\r*\n|\r", b"\r\n", data)


class PsongCatalogue:
    def __init__(self, data: bytes) -> None:
        """Never fails: it keeps every block that it can."""
        unread = sector_filler.spans(data)
        written = data if unread else _as_written(data)
        self.was_edited = written != data
        self._header, self.blocks = written[:_HEADER], []
        for at in range(_HEADER, len(written) - BLOCK + 1, BLOCK):
            if sector_filler.touches(unread, at, at + _TITLE_END):
                continue
            block = PsongBlock(written[at : at + BLOCK])
            if not re.match(rb"[!-\xff][ -\xff]{10}[ \0]{3}\r\n", block.raw):
                break
            self.blocks.append(block)
        self._tail = written[_HEADER + BLOCK * len(self.blocks) :]
        self._stated = text.whole_number(self._header[_FILE].decode("latin-1"))
        has_header = re.fullmatch(rb"(?s)PSONG   MNG.{21}FILE.{92}", self._header)
        self.is_garbled = bool(unread or self._tail.strip(b" \r\n\0\x1a") or not has_header)

    @property
    def adds_up(self) -> bool:
        return self._stated == len(self.blocks)

    @property
    def size(self) -> int:
        return _HEADER + BLOCK * (self._stated or 0)

    def to_bytes(self) -> bytes:
        header, count = bytearray(self._header), b"%03d" % len(self.blocks)
        if header[_MAX] == header[_FILE]:
            header[_MAX] = count
        header[_FILE] = count
        return b"".join((header, *(block.raw for block in self.blocks), self._tail))


def disk_title(data: bytes) -> str:
    return read(_as_written(sector_filler.zeroed(data))[_DISK_TITLE])


def disk_file(title: str, old: bytes = b"") -> bytes:
    """PDISK.MNG with this title. All else that an old one has stays."""
    start = _lines(b"PDISK   MNG", b"P.PLAYER", b"Ver1.01")
    data = _as_written(old) if old else start.ljust(_DISK_TITLE.stop) + b"\r\n".ljust(0x10)
    field = spelled(title).encode(ENCODING).ljust(ALBUM_LENGTH)[:ALBUM_LENGTH]
    head, rest = data[: _DISK_TITLE.start], data[_DISK_TITLE.stop :]
    return head + start[len(head) :] + field + (rest or b"\r\n")


def matches(data: bytes, extension: str) -> bool:
    return text.decode_file(data[:32]).startswith(("PSONG   MNG", "PDISK   MNG"))


def condition(data: bytes, *, timed: bool = False) -> Condition:
    """Only for telling a catalogue's extent. The disk itself judges what it says."""
    size = _HEADER if data.startswith(b"PDISK") else PsongCatalogue(data).size
    catalogue = PsongCatalogue(data[:size])
    is_sound = data.startswith(b"PDISK") or (catalogue.adds_up and not catalogue.is_garbled)
    return Condition(end=size, padded=size, proven=is_sound)


def listed(data: bytes) -> list[CatalogueEntry]:
    blocks = PsongCatalogue(data).blocks
    return [CatalogueEntry((directory.short_name(b.name),), b.title, KIND, b.raw) for b in blocks]


def album(data: bytes) -> str:
    """Only PDISK.MNG has one."""
    return disk_title(data) if text.decode_file(data[:32]).startswith("PDISK") else ""
