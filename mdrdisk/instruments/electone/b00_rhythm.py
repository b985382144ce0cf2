"""The rhythm programmer's data in a B00: user patterns and sequences."""

import re
from typing import NamedTuple

from mdrdisk.basics import text
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.formats import field_values
from mdrdisk.formats.field_values import Value, expected
from mdrdisk.instruments.electone import b00

TICKS_PER_BEAT = 24
TRACKS = 16
FIRST_PATTERN = 0x43  # the rhythm number of U1A; inferred from three real files
NAMES = (
    *(f"U{group}{letter}" for group in range(1, 9) for letter in "ABCD"),
    *(f"U{group}F" for group in range(1, 9)),
)
HEADER = 21
SEQUENCE_BYTES = 240

_LENGTH_AT, _MARKS_AT, _BARS_AT = 840, 842, 882
_OFFSET = slice(17, 19)  # in a header: that of its first bar, within the bars
_END_OF_BAR, _END_OF_SEQUENCE = b"\xff", b"\xff\xff"


class Hit(NamedTuple):
    tick: int
    track: int
    accent: int


class Pattern(NamedTuple):
    name: str
    at: int
    beats: int
    instruments: bytes
    bars: tuple[list[Hit], ...]
    spans: tuple[tuple[int, int], ...]  # of each bar in the file, with its end mark

    @property
    def hits(self) -> int:
        return sum(map(len, self.bars))


class SequenceBar(NamedTuple):
    """One bar of a sequence."""

    rhythm: int
    flags: int

    @property
    def fill(self) -> bool:
        return bool(self.flags & 1)

    @property
    def pattern(self) -> int | None:
        """The index of the user pattern that sounds; None for a preset."""
        index = self.rhythm - FIRST_PATTERN
        if not 0 <= index < len(NAMES):
            return None
        return 32 + index // 4 if self.fill and index < 32 else index

    def __str__(self) -> str:
        index = self.rhythm - FIRST_PATTERN
        fill = "+fill" if self.fill else ""
        if 0 <= index < len(NAMES):
            return NAMES[index] + fill
        kind = "preset" if index < 0 else "unknown"
        return f"{kind}{self.rhythm}/{self.flags >> 1 & 15}{fill}"


def hits_of(raw: bytes) -> list[Hit]:
    hits, tick = [], 0
    for byte in raw.partition(_END_OF_BAR)[0]:
        if byte & 0x80:
            tick = byte - 0x80
        else:
            hits.append(Hit(tick, byte & 15, byte >> 4))
    return hits


def patterns(file: b00.B00) -> list[Pattern]:
    block = file.block(b00.PATTERNS)
    if block is None or block.end - block.start < _BARS_AT:
        return []
    data, found = file.data, []
    for index, name in enumerate(NAMES):
        at = block.start + index * HEADER
        first = block.start + _BARS_AT + int.from_bytes(data[at : at + HEADER][_OFFSET], "little")
        spans = []
        for start in (first, first + data[at + 19]):
            end = data.find(_END_OF_BAR, start, min(block.end, start + 4096)) + 1
            spans.append((start, end) if end else (block.end, block.end))
        bars = tuple(hits_of(data[start:end]) for start, end in spans)
        found.append(Pattern(name, at, data[at] + 1, data[at + 1 : at + 17], bars, tuple(spans)))
    return found


class WholePattern(NamedTuple):
    """All that a pattern has, wherever it lies."""

    header: bytes  # with 0 for the offset of its bars
    mark: int  # its byte of unknown meaning, behind the headers
    bars: bytes


def whole(file: b00.B00, name: str) -> WholePattern:
    block, pattern = _located(file, name)
    header = bytearray(file.data[pattern.at : pattern.at + HEADER])
    header[_OFFSET] = bytes(2)
    mark = file.data[block.start + _MARKS_AT + NAMES.index(name)]
    return WholePattern(bytes(header), mark, file.data[pattern.spans[0][0] : pattern.spans[1][1]])


def _located(file: b00.B00, name: str) -> tuple[b00.B00Block, Pattern]:
    block = file.block(b00.PATTERNS)
    assert block
    return block, patterns(file)[NAMES.index(name)]


def with_pattern(file: b00.B00, name: str, new: WholePattern) -> bytes:
    """Return the file with one pattern replaced. The later ones' bars close up or make room."""
    block, _ = _located(file, name)
    origin, body = block.start + _BARS_AT, bytearray(file.data[block.start : block.end])
    spans = [(each.spans[0][0] - origin, each.spans[1][1] - origin) for each in patterns(file)]
    length = int.from_bytes(body[_LENGTH_AT:_MARKS_AT], "little")
    start, end = spans[index := NAMES.index(name)]
    is_alone = sum(first < end and start < last for first, last in spans) == 1
    if not (is_alone and end <= length <= len(body) - _BARS_AT and new.bars):
        raise FormatError("patterns-not-understood")
    growth = len(new.bars) - (end - start)
    body[_BARS_AT + start : _BARS_AT + end] = new.bars
    body[_LENGTH_AT:_MARKS_AT] = (length + growth).to_bytes(2, "little")
    body[index * HEADER : (index + 1) * HEADER] = new.header
    body[_MARKS_AT + index] = new.mark
    for number, (first, _) in enumerate(spans):
        moved = first + growth if first > start else first
        at = number * HEADER
        body[at + _OFFSET.start : at + _OFFSET.stop] = moved.to_bytes(2, "little")
    return file.resized(block, bytes(body))


def fixed_spans(block: b00.B00Block) -> list[tuple[int, int]]:
    """The bytes of unknown meaning whose places do not depend on the bars."""
    lasts = (block.start + (n + 1) * HEADER for n in range(len(NAMES)))
    middle = (block.start + _MARKS_AT, block.start + _BARS_AT)
    return [*((end - 1, end) for end in lasts), middle, (block.end - 2, block.end)]


def steps_of(raw: bytes) -> list[SequenceBar]:
    steps = []
    for at in range(0, len(raw) - 1, 2):
        if raw.startswith(_END_OF_SEQUENCE, at):
            break
        steps.append(SequenceBar(raw[at], raw[at + 1]))
    return steps


def sequences(file: b00.B00) -> list[list[SequenceBar]]:
    block = file.block(b00.SEQUENCES)
    if block is None:
        return []
    starts = range(block.start, block.end - SEQUENCE_BYTES + 1, SEQUENCE_BYTES)
    return [steps_of(file.data[at : at + SEQUENCE_BYTES]) for at in starts[:4]]


class SequenceCodec(field_values.BytesCodec):
    def unpack(self, raw: bytes) -> Value:
        return [str(step) for step in steps_of(raw)]

    def pack(self, typed: str, raw: bytes) -> bytes:
        words, old, new = field_values.items(typed), steps_of(raw), b""
        if len(words) > SEQUENCE_BYTES // 2:
            raise expected(
                "expected.bars", Message("amount.bars", count=len(words)), most=SEQUENCE_BYTES // 2
            )
        for index, word in enumerate(words):
            same = index < len(old) and str(old[index]).upper() == word.upper()
            new += bytes(old[index] if same else self._step(word))
        return new + _END_OF_SEQUENCE

    def _step(self, word: str) -> SequenceBar:
        name, fill = word.upper().removesuffix("+FILL"), word.upper().endswith("+FILL")
        if name in NAMES:
            return SequenceBar(FIRST_PATTERN + NAMES.index(name), fill)
        found = re.fullmatch(r"PRESET([0-9]{1,2})/([0-9]{1,2})", name)
        if not found or int(found[1]) >= FIRST_PATTERN or int(found[2]) > 15:
            raise expected("expected.bar-names", word)
        return SequenceBar(int(found[1]), int(found[2]) << 1 | fill)


class BarCodec(field_values.BytesCodec):
    """A bar's hits as tick:track:accent. They must fit where the bar lies."""

    def unpack(self, raw: bytes) -> Value:
        return [f"{hit.tick}:{hit.track + 1}:{hit.accent}" for hit in hits_of(raw)]

    def pack(self, typed: str, raw: bytes) -> bytes:
        hits = []
        for word in field_values.items(typed):
            numbers = [n for n in map(text.whole_number, word.split(":")) if n is not None]
            is_hit = len(numbers) == 3 and 0 < numbers[1] <= TRACKS
            if not is_hit or numbers[0] > 126 or numbers[2] > 7:
                raise expected("expected.hits", word)
            hits.append(Hit(numbers[0], numbers[1] - 1, numbers[2]))
        if hits == hits_of(raw):
            return raw
        new, tick = bytearray(), -1
        for hit in sorted(hits, key=lambda hit: hit.tick):
            if hit.tick != tick:
                tick = hit.tick
                new.append(0x80 + tick)
            new.append(hit.accent << 4 | hit.track)
        if len(new) >= len(raw):
            size = Message("amount.plain-bytes", count=len(new))
            raise expected("expected.hits-that-fit", size, count=len(raw) - 1)
        return bytes(new) + _END_OF_BAR
