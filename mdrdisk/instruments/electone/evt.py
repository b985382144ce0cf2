"""Electone performances (EVT): a header, a timed stream of MIDI messages, and a title."""

import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Self

from mdrdisk.basics import sector_filler, text
from mdrdisk.basics.condition import Condition, blank_sector
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.formats import eseq_marks
from mdrdisk.midi.smf import HEAD

HEADER = 256
PAGE = 2048
TITLE_LENGTH = 64
TAIL = 2 * PAGE  # the title lies within this many bytes of the end

START, END, PADDING = b"\xf1\x00", b"\xf2\x01", b"\xf6"
CLOCK, RHYTHM_START = b"\xfe\x78", b"\xfe\x7a"
RHYTHM_STOP, OTHER_STOP = b"\xfe\x7c", b"\xfe\x4c"
ELECTONE_SYSEX = b"\xf0\x43\x70"
BAR_SIGNAL = ELECTONE_SYSEX + b"\x70\x78"
NEXT_SONG = ELECTONE_SYSEX + b"\x70\x70\x12"
NEW_HEADER = (b"\xfe" + bytes(6) + eseq_marks.SIGNATURE.data).ljust(HEADER, b"\0")

UPPER, LOWER, PEDAL, LEAD, PERCUSSION, CONTROL = 0, 1, 2, 3, 14, 15
BACKING = range(4, 14)
PARTS = ("Upper", "Lower", "Pedal", "Lead", *(f"XG {n + 1}" for n in BACKING), "Percussion",
         "Control")  # fmt: skip

_SIZE_AT, _STREAM_SIZE_AT = 3, 0x1F
_LONGEST_WAIT = 127 + 128 * 127
_OWN = rb"\xf3.|\xf4..|\xfe\x72..|\xfe(?!\x72).|\xf1[\0-\x7f]"
_TOKEN = re.compile(
    rb"[\x80-\xbf\xe0-\xef][\0-\x7f]{2}|" + _OWN + rb"|[\xc0-\xdf][\0-\x7f]|\xf0[\0-\x7f]*\xf7?"
    rb"|[\0-\x7f]+|[\x80-\xef][\0-\x7f]?|.",
    re.DOTALL,
)
_STREAM = re.compile(rb"(?:(?>[^\xf1-\xf4\xfe]+|" + _OWN + rb"|\xf1(?=[\x80-\xff])))*+", re.DOTALL)
_TIMING = re.compile(_OWN, re.DOTALL)
_END_MARK = re.compile(rb"\xf2[\0-\x1f]?")
_LAST_END_MARK = re.compile(rb"(?s)\xf2(?<![\xf3\xf4\xfe].)[\0-\x1f]?")  # and no event's data
_ZEROS = re.compile(rb"\0+")

Token = tuple[int, bytes, bytes]
"""(ms, the bytes in the file, what they mean). Waits, filler and scraps mean b""."""


@dataclass(frozen=True)
class Evt:
    """The four parts of the file; joined, they are the file."""

    header: bytes
    stream: bytes
    name: bytes | None  # None where the end mark is missing
    tail: bytes  # the padding, or all that follows the damage
    end: bytes = END  # any F2 ends the song, with or without a second byte

    @property
    def title(self) -> str:
        return text.title_of(self.name or b"")

    @property
    def milliseconds(self) -> int:
        return sum(wait_of(raw) * n for raw, n in Counter(_TIMING.findall(self.stream)).items())

    @property
    def stated_size(self) -> int:
        return HEADER + int.from_bytes(self.header[_STREAM_SIZE_AT : _STREAM_SIZE_AT + 4], "little")

    @property
    def damage(self) -> str:
        if self.name is not None:
            return ""
        is_unreadable = sector_filler.first(self.tail) >= 0
        code = "damage.evt-unreadable" if is_unreadable else "damage.evt-cut-off"
        return Message(code, offset=HEADER + len(self.stream), seconds=self.milliseconds / 1000)

    @property
    def _ending(self) -> bytes:
        return b"" if self.name is None else self.end + self.name

    @property
    def body_size(self) -> int:
        """Of all but the tail."""
        return len(self.header) + len(self.stream) + len(self._ending)

    def to_bytes(self) -> bytes:
        return b"".join((self.header, self.stream, self._ending, self.tail))

    def padded(self) -> Self:
        return replace(self, tail=PADDING * (-self.body_size % PAGE))

    def measured(self) -> Self:
        """With the header's two lengths corrected."""
        return replace(self, header=_with_lengths(self.header, self.body_size + len(self.tail)))

    def titled(self, title: str) -> Self:
        if self.name is None:
            raise FormatError("damaged-without-title", damage=self.damage)
        return self._refitted(replace(self, name=fit_title(title).encode()))

    def with_stream(self, stream: bytes) -> Self:
        changed = replace(self, stream=stream)
        return changed if len(stream) == len(self.stream) else self._refitted(changed)

    def _refitted(self, changed: Self) -> Self:
        """Pad and measure a changed version. Unknown bytes behind the padding stay there."""
        padded = changed.padded()
        unknown = self.tail.lstrip(PADDING)
        tail = (padded.tail or PADDING) + unknown if unknown else padded.tail
        if unknown and (room := len(self.to_bytes()) - padded.body_size - len(unknown)) > 0:
            tail = PADDING * room + unknown
        return replace(padded, tail=tail).measured()


def _with_lengths(header: bytes, size: int) -> bytes:
    new = bytearray(header)
    new[_SIZE_AT : _SIZE_AT + 4] = size.to_bytes(4, "little")
    new[_STREAM_SIZE_AT : _STREAM_SIZE_AT + 4] = (size - HEADER).to_bytes(4, "little")
    return bytes(new)


def fit_title(title: str) -> str:
    return text.to_ascii(title)[:TITLE_LENGTH].rstrip()


def parse(data: bytes) -> Evt:
    if len(data) < HEADER:
        raise FormatError("evt-header-cut-off", header=HEADER)
    filler_at = sector_filler.first(data[HEADER:])
    readable = HEADER + filler_at if filler_at >= 0 else len(data)
    stream = _STREAM.match(data, HEADER, readable)
    end = stream.end() if stream else HEADER
    if not (mark := _END_MARK.match(data, end, readable)):
        return Evt(data[:HEADER], data[HEADER:end], None, data[end:])
    name = _name(data[mark.end() : readable])
    return Evt(data[:HEADER], data[HEADER:end], name, data[mark.end() + len(name) :], mark[0])


def _name(rest: bytes) -> bytes:
    name = rest[:256].partition(PADDING)[0]
    # F6 can also be the second byte of a Shift-JIS character.
    while name[-1:] > b"\x80" and len(name) < min(255, len(rest)) and _ends_in_lead_byte(name):
        name += PADDING + rest[len(name) + 1 : 256].partition(PADDING)[0]
    return name


def _ends_in_lead_byte(name: bytes) -> bool:
    with suppress(UnicodeDecodeError):
        name.decode("cp932")
        return False
    return text.decode(name + PADDING) == (name + PADDING).decode("cp932", "replace")


def title_in(tail: bytes) -> str:
    """The title, from the last `TAIL` or more bytes of a file."""
    mark = _LAST_END_MARK.search(tail)
    name = _name(tail[mark.end() : mark.end() + 300]) if mark else b""
    return text.title_of(name.partition(sector_filler.MARK)[0])


def is_wait(raw: bytes) -> bool:
    return raw[0] in (0xF3, 0xF4)


def wait_of(raw: bytes) -> int:
    if raw[0] == 0xF4:
        return raw[1] + 128 * raw[2]
    return raw[1] if raw[0] == 0xF3 else 0


def wait_bytes(milliseconds: int) -> bytes:
    """The plainest way to wait this long."""
    whole, rest = divmod(milliseconds, _LONGEST_WAIT)
    waits = b"\xf4\x7f\x7f" * whole
    if rest > 127:
        return waits + bytes((0xF4, rest & 127, rest >> 7))
    return waits + bytes((0xF3, rest)) if rest else waits


def pieces(stream: bytes) -> list[bytes]:
    """Cut the stream before each status byte that is not another's data."""
    return _TOKEN.findall(stream)


def tokens(stream: bytes) -> Iterator[Token]:
    """Every byte of the stream, in order. A wait carries the time at which it ends."""
    now = running = 0
    after_message = False
    for match in _TOKEN.finditer(stream):
        raw = match[0]
        status = raw[0]
        if status == 0xF3 or status == 0xF4:
            now += wait_of(raw)
            yield now, raw, b""
        elif status >= 0xF0:
            yield now, raw, raw + b"\xf7" if status == 0xF0 and raw[-1] != 0xF7 else raw
        elif status >= 0x80:
            running = status
            yield now, raw, raw if len(raw) == (2 if status >> 5 == 6 else 3) else b""
        else:
            for piece, message in _running(raw, running, after_message):
                yield now, piece, message
        after_message = status < 0xF0


def _running(run: bytes, status: int, after_message: bool) -> Iterator[tuple[bytes, bytes]]:
    """Split data bytes that have no status of their own into messages and filler."""
    width = 1 if status >> 5 == 6 else 2
    at = 0
    while at < len(run):
        left = len(run) - at
        zeros = len(found[0]) if (found := _ZEROS.match(run, at)) else 0
        if status >> 4 in (0xB, 0xE):  # 00 is a usual first data byte here, so go by the count
            skip = min(zeros, left % 2)
            if zeros > 8:  # filler, except for one that the last message needs
                skip = zeros - (left - zeros) % 2
        elif width == 1:
            skip = 0 if run == b"\0" and not after_message else zeros
        else:
            skip = 0 if status and zeros == 1 and left == 2 else zeros
        if skip or not status or left < width:
            yield run[at : at + (skip or left)], b""
            at += skip or left
        else:
            yield run[at : at + width], bytes((status,)) + run[at : at + width]
            at += width


def timed(events: Iterable[tuple[int, bytes]]) -> Iterator[bytes]:
    """Yield the messages of (ms, message) in order, and the waits between them."""
    last = 0
    for now, message in events:
        if now > last:
            yield wait_bytes(now - last)
            last = now
        yield message


def build(events: Iterable[tuple[int, bytes]], title: str) -> bytes:
    """A new file from (ms, message) in order. An empty message only marks time."""
    file = io.BytesIO()  # which gives up its bytes without a copy
    file.write(NEW_HEADER + START)
    file.writelines(timed(events))
    file.write(END + fit_title(title).encode())
    file.write(PADDING * (-file.tell() % PAGE))
    header = _with_lengths(NEW_HEADER, file.tell())
    file.seek(0)
    file.write(header)
    return file.getvalue()


def condition(data: bytes, *, timed: bool = False) -> Condition:
    song = parse(data)
    return _condition(song, data)._replace(seconds=song.milliseconds / 1000 if timed else None)


def _condition(song: Evt, data: bytes) -> Condition:
    if song.name is None:
        return Condition("evt-cut-off", song.damage)
    end = song.body_size
    padding = min(len(song.tail) - len(song.tail.lstrip(PADDING)), -end % PAGE)
    if song.tail.startswith(sector_filler.MARK, padding):
        padding = -end % PAGE
    if (at := blank_sector(data, HEADER, end)) >= 0:
        damage = Message("damage.wiped-sector", offset=at)
        return Condition("blank-sector", damage, end, end + padding, song.title)
    # With no checksum, a second header or a length that is far out are the signs of a wrong guess.
    stated = song.stated_size
    fits = not HEADER < stated < 1 << 21 or -PAGE < stated - end <= TAIL
    if not song.tail and len(data) % 512 == 0:
        fits = fits and stated <= end
    if not song.tail.startswith(PADDING):  # what follows is not known to be part of the title
        end = min(end, stated) if stated >= end - len(song.name) else end
    proven = fits and eseq_marks.SIGNATURE.data not in song.stream
    return Condition(end=end, padded=end + padding, title=song.title, proven=proven)


def is_listing(data: bytes) -> bool:
    pattern = r"(?i)(?:[\s\ufeff]|#[^\r\n]*[\r\n])*mdrdisk-evt\s"
    return (
        not data.startswith(b"\xfe\0")
        and re.match(pattern, text.decode_file(data[:HEAD])) is not None
    )
