"""E-SEQ songs as bytes: the three headers, and the commands that follow them."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from operator import itemgetter
from typing import NamedTuple

from mdrdisk.basics import sector_filler
from mdrdisk.basics.condition import Condition
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.formats import eseq_marks
from mdrdisk.midi import title_lines

DIVISION = 384
BLOCK = 2048  # a file is padded to a multiple of this
START, END, SHORT_WAIT, LONG_WAIT, FILLER = 0xF1, 0xF2, 0xF3, 0xF4, 0xF6
BAR, TEMPO, PREFIX = 0xF9, 0xFB, 0xFF
LARGEST_PAIR = 0x3FFF
BPM_OFFSET, USUAL_BPM = 29, 117
FULL_TEMPO = 1000  # a tempo command gives thousandths of the header's

# The fields of a .FIL's header.
USED_LENGTH, EVENTS_LENGTH, TEMPO_COPY = slice(0x03, 0x07), slice(0x1F, 0x23), 0x24
NAME, METER, TICKS = slice(0x27, 0x32), slice(0x34, 0x36), slice(0x37, 0x3B)
FIRST_WAIT, WAITS, LAST_WAIT = slice(0x3B, 0x3D), slice(0x3D, 0x3F), slice(0x3F, 0x41)
SENDS_XG, PROTECTION, ARRANGEMENT, HALF_PEDAL = 0x45, 0x4F, 0x50, 0x51
CHANNELS, TITLE = slice(0x54, 0x56), slice(0x57, 0x77)
PROTECTED = 0x80
ARRANGEMENTS = ("solo", "hands split", "ensemble")

_WAIT = rb"(?s:\xf3.|\xf4.[\0-\x7f])"
_SYSEX_START = rb"\xf0[\0-\x7f]*+(?>(?:%s[\0-\x7f]*+)*)" % _WAIT  # a wait may stand inside one
_COMMAND = (
    rb"(?s:[\x80-\xbf\xe0-\xef][\0-\x7f]{2}|[\xf3\xf1].|\xf4.[\0-\x7f]|[\xf9\xfb][\0-\x7f]{2}"
    rb"|[\xc0-\xdf\xff][\0-\x7f]|%s\xf7|\xf6++)" % _SYSEX_START
)


class Variant(NamedTuple):
    name: str
    events_at: int
    tempo_at: int


FIL = Variant("Disklavier", events_at=0x77, tempo_at=0x33)
Q11 = Variant("Q11", events_at=0x200, tempo_at=0x24)
MDA = Variant("Clavinova", events_at=0x57, tempo_at=0x24)
_VARIANTS = {eseq_marks.FIL: FIL, eseq_marks.Q11: Q11, eseq_marks.MDA: MDA}


def variant_of(data: bytes) -> Variant | None:
    mark = eseq_marks.mark_of(data)
    return _VARIANTS[mark] if mark else None


def matches(data: bytes, extension: str) -> bool:
    return variant_of(data) is not None


def has_split_hands(data: bytes) -> bool:
    return variant_of(data) is FIL and data[ARRANGEMENT] & 3 == ARRANGEMENTS.index("hands split")


def pair(value: int) -> bytes:
    return bytes((value & 0x7F, value >> 7))


def number(command: bytes) -> int:
    """That of a wait or a tempo."""
    return command[1] if len(command) == 2 else command[1] + 128 * command[2]


@cache
def wait_command(ticks: int) -> bytes:
    return bytes((SHORT_WAIT, ticks)) if ticks < 128 else bytes([LONG_WAIT]) + pair(ticks)


def waits_in(command: bytes) -> list[int]:
    """Return the ticks of a wait, or those of the waits that stand inside a SysEx."""
    if command[0] in (SHORT_WAIT, LONG_WAIT):
        return [number(command)]
    return list(map(number, re.findall(_WAIT, command))) if command[0] == 0xF0 else []


def _set(header: bytearray, field: slice, value: int) -> None:
    width = field.stop - field.start
    header[field] = min(value, 256**width - 1).to_bytes(width, "little")


def set_counts(header: bytearray, size: int, waits: Sequence[int]) -> None:
    """Write into a .FIL's header what follows from the size of its events and from their waits."""
    _set(header, USED_LENGTH, len(header) + size)
    _set(header, EVENTS_LENGTH, size)
    set_waits(header, waits)


def set_waits(header: bytearray, waits: Sequence[int]) -> None:
    _set(header, TICKS, sum(waits))
    _set(header, WAITS, len(waits))
    if waits:
        header[FIRST_WAIT], header[LAST_WAIT] = pair(waits[0]), pair(waits[-1])


def is_meter(beats: int, unit: int) -> bool:
    return 0 < beats < 128 and unit in (1, 2, 4, 8, 16, 32, 64, 128)


class Eseq:
    def __init__(self, data: bytes) -> None:
        variant = variant_of(data)
        if variant is None:
            raise FormatError("not-eseq")
        if len(data) < variant.events_at:
            raise FormatError("eseq-header-cut-off")
        self.data, self.variant = data, variant
        self.bpm = data[variant.tempo_at] + BPM_OFFSET if data[variant.tempo_at] else USUAL_BPM
        self.title = "" if variant is MDA else title_lines.title(data[TITLE])
        beats, unit = data[METER]
        self.meter = (beats, unit) if variant is FIL and is_meter(beats, unit) else None
        self.start = variant.events_at
        # The atomic group is for Python before 3.11.5, where `*+` keeps part of a failed repeat.
        sound = re.compile(b"(?:(?>%s))*+" % _COMMAND).match(data, self.start)
        self.stop = sound.end() if sound else self.start  # at the end, or at the damage

    @property
    def stated_end(self) -> int | None:
        stated = int.from_bytes(self.data[EVENTS_LENGTH], "little")
        return self.start + stated if self.variant is FIL else None

    @property
    def damage(self) -> str:
        """Completes "the song ...". Converters state odd lengths, so a length alone is no proof."""
        rest, stated = self.data[self.stop :], self.stated_end or 0
        ends_later = stated > self.stop + 1 and self.data[stated - 1 : stated] == bytes([END])
        if rest.startswith(bytes([END])) and not ends_later:
            return ""
        if 0 <= sector_filler.first(rest[:1024]) < 16:
            return Message("damage.unreadable-at-byte", offset=self.stop)
        is_cut = re.fullmatch(rb"(?s)(%s|.{0,2})\0*+" % _SYSEX_START, rest)
        code = "damage.cut-off-at-byte" if is_cut else "damage.garbled-at-byte"
        return Message(code, offset=self.stop)

    def stored_commands(self) -> Iterator[bytes]:
        found = re.compile(_COMMAND).finditer(self.data, self.start, self.stop)
        return map(itemgetter(0), found)

    def commands(self) -> Iterator[bytes]:
        """A SysEx comes whole, and is followed by any waits that stood inside it."""
        for command in self.stored_commands():
            if command[0] == 0xF0 and (waits := re.findall(_WAIT, command)):
                yield re.sub(_WAIT, b"", command)
                yield from waits
            else:
                yield command

    def seconds(self) -> float:
        beats, tempo = 0.0, FULL_TEMPO
        for command in self.commands():
            if command[0] in (SHORT_WAIT, LONG_WAIT):
                beats += number(command) / tempo
            elif command[0] == TEMPO:
                tempo = number(command) or tempo
        return beats * FULL_TEMPO / DIVISION * 60 / self.bpm


def with_field(data: bytes, field: slice, value: bytes) -> bytes:
    return data[: field.start] + value + data[field.stop :]


def condition(data: bytes, *, timed: bool = False) -> Condition:
    with suppress(FormatError):
        song = Eseq(data)
        seconds = song.seconds() if timed else None
        if damage := song.damage:
            return Condition("eseq-cut-off", damage, title=song.title, seconds=seconds)
        end = song.stop + 1
        padded = end + -end % BLOCK
        padding = data[end + 1 : padded]  # some writers give the end a second byte
        is_padded = not padding.replace(sector_filler.MARK, b"").strip(bytes((0, FILLER)))
        proven = song.stated_end in (None, end, end + 1) or (is_padded and bool(padding))
        padded = padded if is_padded else end
        return Condition(end=end, padded=padded, title=song.title, proven=proven, seconds=seconds)
    return Condition("eseq-cut-off", Message("damage.header-cut-off"))
