"""The files that hold Korg Electribe 2 patterns."""

from dataclasses import dataclass

from mdrdisk.basics.errors import FormatError

PATTERN = 16_384
PATTERNS = 250
START, END, END_AT = b"PTST", b"PTED", 15_356
SAMPLER_BY_EXTENSION = {".e2pat": False, ".e2spat": True, ".e2allpat": False, ".e2sallpat": True}

_HEADER, _ALL_AT = 256, 0x10100
_PACKED = PATTERN + -(-PATTERN // 7)
_SYNTH, _SAMPLER, _CURRENT, _NUMBERED = 0x23, 0x24, 0x40, 0x4C


@dataclass(frozen=True)
class Container:
    data: bytes
    kind: str  # "single", "all" or "syx"
    sampler: bool
    start: int

    @property
    def count(self) -> int:
        return PATTERNS if self.kind == "all" else 1

    def offset(self, number: int | None) -> int:
        if number is None and self.count > 1:
            raise FormatError("holds-many-patterns", patterns=PATTERNS)
        if number is not None and not 1 <= number <= self.count:
            raise FormatError("expected-pattern-number", count=self.count, number=number)
        return self.start + ((number or 1) - 1) * PATTERN

    def pattern(self, number: int | None) -> bytes:
        at = self.offset(number)
        data = _unpack(self.data[at:-1]) if self.kind == "syx" else self.data[at : at + PATTERN]
        if not data.startswith(START):
            raise FormatError("pattern-start", found=data[:4].hex(" "))
        return data

    def holding(self, number: int | None, pattern: bytes) -> bytes:
        """The whole file with this pattern in place."""
        at = self.offset(number)
        if self.kind == "syx":
            return self.data[:at] + _pack(pattern, self.data[at:-1]) + self.data[-1:]
        return self.data[:at] + pattern + self.data[at + PATTERN :]


def parse(data: bytes) -> Container:
    if data.startswith(b"\xf0\x42"):
        return _parse_dump(data)
    if not data.startswith(b"KORG"):
        raise FormatError("not-electribe")
    sampler, whole = data.startswith(b"e2sampler", 16), _ALL_AT + PATTERNS * PATTERN
    if len(data) not in (_HEADER + PATTERN, whole):
        raise FormatError(
            "pattern-file-size", single=_HEADER + PATTERN, whole=whole, found=len(data)
        )
    if len(data) == whole:
        return Container(data, "all", sampler, _ALL_AT)
    return Container(data, "single", sampler, _HEADER)


def _parse_dump(data: bytes) -> Container:
    if len(data) < 7 or data[6] not in (_CURRENT, _NUMBERED):
        raise FormatError("not-a-pattern-dump")
    start = 7 if data[6] == _CURRENT else 9
    if len(data) != start + _PACKED + 1 or data[-1] != 0xF7:
        raise FormatError("dump-size", expected=start + _PACKED + 1, found=len(data))
    if not data[1:-1].isascii():
        raise FormatError("dump-bytes")
    return Container(data, "syx", data[5] == _SAMPLER, start)


def _unpack(packed: bytes) -> bytes:
    return bytes(
        byte | (packed[at] >> bit & 1) << 7
        for at in range(0, len(packed), 8)
        for bit, byte in enumerate(packed[at + 1 : at + 8])
    )


def _pack(pattern: bytes, old: bytes) -> bytes:
    packed = bytearray()
    for at in range(0, PATTERN, 7):
        group = pattern[at : at + 7]
        unused = old[len(packed)] >> len(group) << len(group)
        packed.append(unused | sum(byte >> 7 << bit for bit, byte in enumerate(group)))
        packed += bytes(byte & 0x7F for byte in group)
    return bytes(packed)


def header(sampler: bool) -> bytes:
    name = b"e2sampler" if sampler else b"electribe"
    return (b"KORG".ljust(16, b"\0") + name.ljust(16, b"\0") + b"\1\0\0\0").ljust(_HEADER, b"\xff")


def dump(pattern: bytes, sampler: bool) -> bytes:
    """A message that loads the pattern as the current one, on channel 1."""
    head = bytes((0xF0, 0x42, 0x30, 0, 1, _SAMPLER if sampler else _SYNTH, _CURRENT))
    return head + _pack(pattern, bytes(_PACKED)) + b"\xf7"
