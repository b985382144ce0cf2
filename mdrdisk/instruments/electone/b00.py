"""Electone settings (B00): the frame and its blocks."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from mdrdisk.basics import report, sector_filler
from mdrdisk.basics.condition import Condition
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message

REGISTRATIONS, USER_VOICES, USER_FLUTES, PATTERNS, SEQUENCES = range(5)
BLOCK_NAMES = ("registrations", "user voices", "user flutes", "patterns", "sequences")
MODEL_AT = 5
STAGEA = 0x3C  # its model byte

_BLOCK_HEADER = 6
_LARGEST_BLOCK = 127 + 128 * 127
_PAGE = 2048


class B00Model(NamedTuple):
    name: str
    user_voices: int


MODELS = {
    0x3B: B00Model("EL-40", 4),
    0x3E: B00Model("EL-60", 4),
    0x35: B00Model("EL-70", 16),
    0x36: B00Model("EL-90", 16),
}


class B00Block(NamedTuple):
    kind: int
    start: int  # of its data
    end: int  # where its checksum is
    sound: bool

    @property
    def name(self) -> str:
        return BLOCK_NAMES[self.kind] if self.kind < len(BLOCK_NAMES) else f"type {self.kind}"


@dataclass(frozen=True)
class B00:
    """The file is kept whole; blocks are spans of it."""

    data: bytes
    model: B00Model | None  # None for a later model, whose blocks are not walked
    blocks: tuple[B00Block, ...] = ()
    end: int = 0  # after the closing F7; 0 where that was not reached

    def block(self, kind: int) -> B00Block | None:
        return next((block for block in self.blocks if block.kind == kind), None)

    @property
    def model_name(self) -> str:
        return self.model.name if self.model else f"later model ({self.data[MODEL_AT]:02X})"

    @property
    def faults(self) -> list[tuple[str, str]]:
        """(code, what is wrong) for each fault."""
        found: list[tuple[str, str]] = [
            ("b00-checksum", Message("damage.bad-checksum", block=block.kind, name=block.name))
            for block in self.blocks
            if not block.sound
        ]
        if self.model and not self.end:
            at = self.blocks[-1].end + 1 if self.blocks else MODEL_AT + 1
            found.append(("b00-cut-off", Message("damage.cut-off-or-garbled", offset=at)))
        return found

    def note_faults(self) -> None:
        for _, damage in self.faults:
            report.note("the-file-has-damage", damage=damage)

    def framing(self) -> Iterator[tuple[str, int, int]]:
        """The name, start and end of all that lies around the blocks' data."""
        yield "signature and model", 0, MODEL_AT + 1
        for block in self.blocks:
            yield f"header of {block.name}", block.start - _BLOCK_HEADER, block.start
            yield f"checksum of {block.name}", block.end, block.end + 1
        if self.end:
            yield "end mark and padding", self.end - 1, len(self.data)

    def sealed(self, changed: bytes) -> bytes:
        """`changed` with the checksums of its changed blocks corrected."""
        data = bytearray(changed)
        for block in self.blocks:
            if changed[block.start : block.end] != self.data[block.start : block.end]:
                if not block.sound:
                    raise FormatError(
                        "checksum-would-hide-damage", block=block.kind, name=block.name
                    )
                data[block.end] = data[block.end] & 0x80 | _checksum(
                    changed[block.start : block.end]
                )
        return bytes(data)

    def resized(self, block: B00Block, body: bytes) -> bytes:
        """Return the file with other data in one block. Its padding gives way, or grows."""
        if not (block.sound and self.end):
            raise FormatError("checksum-would-hide-damage", block=block.kind, name=block.name)
        if len(body) > _LARGEST_BLOCK:
            raise FormatError("block-too-large", name=block.name)
        head = bytearray(self.data[: block.start])
        length_at = block.start - _BLOCK_HEADER + 2
        head[length_at : length_at + 2] = len(body) % 128, len(body) // 128
        checksum = self.data[block.end] & 0x80 | _checksum(body)
        data = bytes(head) + body + bytes([checksum]) + self.data[block.end + 1 : self.end]
        if len(self.data) % _PAGE:
            return data + self.data[self.end :]
        room = -len(data) % _PAGE
        return data + self.data[self.end :].rjust(room, b"\0")[-room:] if room else data


def _checksum(data: bytes) -> int:
    return 127 - sum(data) % 128


def model_of(head: bytes) -> B00Model | None:
    known = head[:3] == b"\xf0\x43\x70" and len(head) > MODEL_AT and head[4] == 0
    return MODELS.get(head[MODEL_AT]) if known else None


def parse(data: bytes) -> B00:
    if len(data) <= MODEL_AT or not data.startswith(b"\xf0\x43\x70"):
        raise FormatError("not-b00")
    model = model_of(data)
    if model is None:
        return B00(data, None)
    blocks: list[B00Block] = []
    at = MODEL_AT + 1
    # The data is 8-bit and contains F7, so only the lengths can find the end.
    while at + _BLOCK_HEADER < len(data) and data[at] < 0x10 and len(blocks) < 16:
        start = at + _BLOCK_HEADER
        end = start + data[at + 2] + 128 * data[at + 3]
        if not start < end < len(data):
            break
        body = data[start:end]
        sound = _checksum(body) == data[end] & 0x7F and sector_filler.first(body) < 0
        blocks.append(B00Block(data[at], start, end, sound))
        at = end + 1
    closed = blocks and data.startswith(b"\xf7", at)
    return B00(data, model, tuple(blocks), at + 1 if closed else 0)


def condition(data: bytes) -> Condition:
    file = parse(data)
    padded = file.end + -file.end % _PAGE
    if faults := file.faults:
        damage = Message("thing.and", names=[why for _, why in faults])
        return Condition(faults[0][0], damage, file.end, padded)
    return Condition(end=file.end, padded=padded, proven=file.model is not None)
