"""The PSR-8000's catalogues, DISK.MNG and SONG_N.MNG."""

import codecs
import re
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

from mdrdisk.basics import sector_filler, text
from mdrdisk.basics.condition import Condition
from mdrdisk.basics.errors import FormatError
from mdrdisk.floppy.directory import short_name
from mdrdisk.formats.file_format import Likelihood
from mdrdisk.formats.song_file import CatalogueEntry
from mdrdisk.midi import summary

KIND = "psr8000"
BLOCKS = 60
TITLE_LENGTH = 30
STANDARDS = {b"X": "XG", b"M": "GM", b"U": "user"}

_HEADER_WIDTHS = (14,) * 8
_BLOCK_WIDTHS = (14, 30, 14, 14, 14, 30, 14, 14, 14)  # the channel map shares a line
_HEADER, _BLOCK = 0x80, 0xB0
SIZE = _HEADER + BLOCKS * _BLOCK

_NAME, _TITLE, _CHANNELS = slice(0, 11), slice(0x10, 0x2E), slice(0x60, 0x70)
_TYPE, _STANDARD = slice(0x5B, 0x5C), slice(0xA0, 0xA1)
_MODEL = slice(0x54, 0x55)
_MAX, _FILE = slice(0x13, 0x16), slice(0x24, 0x27)


_FRAME = re.compile(b"".join(rb"[^\r\n]{%d}\r\n" % width for width in _BLOCK_WIDTHS))
# A used block is a whole frame, or a file's name with no dot and then a line that can be a title.
_NAME_LINE = rb"(?:(?<=[\r\n])[^\r\n. ][^\r\n.]{5,8}|[0-9A-Z_~]{8})MID {0,4}[\r\n]{1,2}"
_TITLE_LINE = rb"(?!\n|O\.SMF)"
_BLOCK_START = re.compile(
    rb"(?i)(?<=\n)(?=[^ \0])%s|%s%s" % (_FRAME.pattern, _NAME_LINE, _TITLE_LINE)
)


def _lines(widths: tuple[int, ...], *lines: bytes) -> bytes:
    padded = (*lines, *[b""] * len(widths))
    return b"".join(line.ljust(n)[:n] + b"\r\n" for n, line in zip(widths, padded, strict=False))


def _with(raw: bytes, span: slice, value: bytes) -> bytes:
    width = span.stop - span.start
    return raw[: span.start] + value.ljust(width)[:width] + raw[span.stop :]


DISK_FILE = _lines(_HEADER_WIDTHS, b"DISK    MNG", b"PSR-8000", b"Ver0.67Rev0.00")
_NEW_HEADER = _lines(_HEADER_WIDTHS, b"SONG_N  MNG", b"MAX000", b"FILE000", b"FORMAT Ver1.00")
_EMPTY_BLOCK = _lines(_BLOCK_WIDTHS)
_NEW_BLOCK = _lines(
    _BLOCK_WIDTHS, b"", b"", b"O.SMF", b"", b"A,E, ,M,SMF0,0", *[b""] * 3, b" ,  ,1"
)


def fit_title(title: str) -> str:
    return text.to_ascii(title)[:TITLE_LENGTH].rstrip()


@dataclass(frozen=True)
class MngBlock:
    """One song's record. It is kept as bytes, so whatever is not asked to change cannot."""

    raw: bytes = _EMPTY_BLOCK

    @classmethod
    def new(cls, title: str, smf: int, standard: str | None, channels: tuple[int, ...]) -> Self:
        marks = bytearray(b" " * 16)
        for channel in channels:
            marks[channel - 1] = ord("R" if channel == 10 else "A")
        return cls(_with(_NEW_BLOCK, _CHANNELS, bytes(marks))).titled(title).flagged(smf, standard)

    @property
    def name(self) -> bytes:
        return self.raw[_NAME]

    @property
    def used(self) -> bool:
        return bool(self.raw[_NAME].strip(b" \0"))

    @property
    def title(self) -> str:
        return text.title_of(self.raw[_TITLE])

    @property
    def smf(self) -> int:
        return int(self.raw[_TYPE] == b"1")

    @property
    def standard(self) -> str | None:
        return STANDARDS.get(self.raw[_STANDARD])

    @property
    def channels(self) -> tuple[int, ...]:
        return tuple([n for n, mark in enumerate(self.raw[_CHANNELS], 1) if mark > 0x20])

    @property
    def is_cvps(self) -> bool:
        return self.raw[_MODEL] == b"P"

    def for_model(self, *, is_cvp: bool) -> Self:
        return type(self)(_with(self.raw, _MODEL, b"P" if is_cvp else b" "))

    def named(self, name: bytes) -> Self:
        return type(self)(_with(self.raw, _NAME, name))

    def titled(self, title: str) -> Self:
        return type(self)(_with(self.raw, _TITLE, fit_title(title).encode()))

    def following(self, old: bytes, new: bytes) -> Self:
        """Return it for a song that was edited, without the channels that the song has lost."""
        if old == new:
            return self
        was, now = (set(summary.of_stored(data).channels) for data in (old, new))
        marks = enumerate(self.raw[_CHANNELS], 1)
        kept = bytes(ord(" ") if channel in was - now else mark for channel, mark in marks)
        return type(self)(_with(self.raw, _CHANNELS, kept))

    def flagged(self, smf: int, standard: str | None) -> Self:
        mark = next((mark for mark, name in STANDARDS.items() if name == standard), b" ")
        return type(self)(_with(_with(self.raw, _TYPE, b"%d" % min(smf, 1)), _STANDARD, mark))


@dataclass(frozen=True)
class MngCatalogue:
    header: bytes = _NEW_HEADER
    blocks: tuple[MngBlock, ...] = (MngBlock(),) * BLOCKS
    tail: bytes = b""
    fault: str = ""  # "line-endings", "length" or "garbled"
    lossy: bool = False  # some of the file could not be made sense of
    length: int = BLOCKS  # how many blocks are written, unless a later one is used

    @property
    def stated(self) -> tuple[int | None, int | None]:
        """MAX and FILE as the header gives them."""
        top, count = (text.whole_number(self.header[s].decode("latin-1")) for s in (_MAX, _FILE))
        return top, count

    @property
    def counted(self) -> tuple[int, int]:
        used = [n for n, block in enumerate(self.blocks, 1) if block.used]
        return max(used, default=0), len(used)

    def to_bytes(self) -> bytes:
        """With MAX and FILE as they should be."""
        top, count = self.counted
        header = _with(_with(self.header, _MAX, b"%03d" % top), _FILE, b"%03d" % count)
        blocks = self.blocks[: max(self.length, top)]
        return header + b"".join(block.raw for block in blocks) + self.tail


def _framed(raw: bytes) -> bool:
    return raw[0x0E:0x10] == raw[0x2E:0x30] == raw[_BLOCK - 2 :] == b"\r\n"


def _is_aligned(data: bytes) -> bool:
    names = re.finditer(rb"SONG_[0-9]{3}MID", data)
    return all((name.start() - _HEADER) % _BLOCK == 0 for name in names)


def parse(data: bytes, *, may_be_short: bool = False) -> MngCatalogue:
    """Never fails: it keeps every block that it can, and says what was wrong."""
    data = sector_filler.zeroed(data)
    length, rest = divmod(len(data) - _HEADER, _BLOCK)
    if may_be_short and 0 <= length < BLOCKS and not rest:
        whole = parse(data + _EMPTY_BLOCK * (BLOCKS - length))
        if not whole.fault and (whole.stated[0] or 0) <= length:  # or else it was cut off
            return replace(whole, length=length)
    fault = "" if len(data) == SIZE else "length"
    if fault and (relined := _reline(data)) and _is_aligned(relined):
        data, fault = relined, "line-endings"
    header = data[:_HEADER]
    pieces = [data[at : at + _BLOCK] for at in range(_HEADER, SIZE, _BLOCK)]
    unframed = {raw for raw in pieces if not _framed(raw)}
    lossy = any(raw.strip(b" \r\n") for raw in unframed)
    framed = [MngBlock() if raw in unframed else MngBlock(raw) for raw in pieces]
    blocks = _found_blocks(data) if lossy else framed
    if not re.fullmatch(rb"(?s)SONG_N  MNG.{5}MAX.{13}FILE.{90}\r\n", header):
        header, lossy = _NEW_HEADER, lossy or bool(data)
    tail = b"" if lossy else data[SIZE:]
    if lossy and not fault:
        fault = "garbled"
    return MngCatalogue(header, tuple(blocks), tail, fault, lossy)


def _found_blocks(data: bytes) -> list[MngBlock]:
    """By their content, since one byte more or less moves all that follow it."""
    blocks = [MngBlock()] * BLOCKS
    starts = [found.start() for found in _BLOCK_START.finditer(data)]
    index, previous = 0, _HEADER
    for number, (start, end) in enumerate(pairwise([*starts, len(data)])):
        index += max(round((start - previous) / _BLOCK), min(number, 1))
        if index >= BLOCKS:
            break
        blocks[index], previous = _mended(data[start:end], index), start
    return blocks


def _mended(raw: bytes, index: int) -> MngBlock:
    if _FRAME.match(raw):
        return MngBlock(raw[:_BLOCK])
    name, title, *rest = (line.rstrip(b" ") for line in re.split(rb"\r\n|[\r\n]", raw))
    title = re.split(rb"[\0-\x1f]", title)[0]
    if not re.fullmatch(rb"(?is).{8}MID", name):
        is_numbered = re.search(rb"(?i)SON|NG_", name)
        name = b"SONG_%03dMID" % (index + 1) if is_numbered else name[:-3].ljust(8)[:8] + b"MID"
    rest = rest[: len(_BLOCK_WIDTHS) - 2]
    if len(rest) > 2 and rest[2].count(b",") >= 4:
        return MngBlock(_lines(_BLOCK_WIDTHS, name, title, *rest))
    return MngBlock(_with(_with(_NEW_BLOCK, _NAME, name), _TITLE, title))


def _reline(data: bytes) -> bytes:
    """Undo a text editor's work: other line endings, a byte-order mark, trimmed spaces."""
    if data[0x0E:0x10] == data[0x1E:0x20] == data[0x7E:0x80] == b"\r\n" and b"  \r\n" in data[:128]:
        return b""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", "replace").encode("cp1252", "replace")
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a \r\n")
    ending = re.search(rb"\r*\n|\r", data[:32])
    widths = _HEADER_WIDTHS + _BLOCK_WIDTHS * BLOCKS
    lines = [line.rstrip(b" \r") for line in data.split(ending[0][-1:])] if ending else []
    fits = all(len(line) <= width for line, width in zip(lines, widths, strict=False))
    return _lines(widths, *lines) if fits and 3 < len(lines) <= len(widths) else b""


def matches(data: bytes, extension: str) -> bool:
    may_be = b"MNG" in data[:32].replace(b"\0", b"")  # which spares most files the decoding
    return may_be and text.decode_file(data[:32]).startswith(("SONG_N  MNG", "DISK    MNG"))


def condition(data: bytes, *, timed: bool = False) -> Condition:
    """Only for telling a catalogue's extent. The disk itself judges what it says."""
    size = len(DISK_FILE) if data.startswith(b"DISK") else SIZE
    sound = data[size - 2 : size] == b"\r\n" and (size != SIZE or not parse(data[:size]).fault)
    return Condition(end=size, padded=size, proven=sound)


def listed(data: bytes) -> list[CatalogueEntry]:
    blocks = [block for block in parse(data).blocks if block.used]
    return [
        CatalogueEntry((short_name(block.name),), block.title, KIND, block.raw) for block in blocks
    ]


def likelihood(entry: CatalogueEntry, data: bytes, title: str) -> Likelihood:
    """An entry has its file's type, sound standard and channels, and usually its title."""
    block = MngBlock(entry.record)
    try:
        song = summary.of_stored(data)
    except FormatError:
        return Likelihood.NOTHING
    has_facts = (
        block.smf == min(song.format, 1)
        and block.standard in (song.standard, STANDARDS[b"U"])
        and block.channels == song.channels
    )
    if title and fit_title(title).casefold() == entry.title.casefold():
        return Likelihood.TITLE_AND_FACTS if has_facts else Likelihood.TITLE
    return Likelihood.FACTS if has_facts else Likelihood.NOTHING
