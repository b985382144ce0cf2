"""Field tables. A format declares each field once, and `show`, `set` and `diff` all read that."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.formats.field_values import Codec, Number, OnOff, Value, squeeze

SWITCH, SEVEN_BITS = OnOff(), Number(0, 127)


class Field(NamedTuple):
    name: str
    at: int
    codec: Codec = SEVEN_BITS
    mask: int = 0  # its bits within a byte; 0 for all of `size` bytes
    size: int = 1

    def _bits(self) -> tuple[int, int]:
        mask = self.mask or (1 << 8 * self.size) - 1
        return mask, (self.mask & -self.mask or 1).bit_length() - 1

    def read(self, data: bytes | bytearray, at: int) -> Value:
        if self.size == 1 and not self.mask:
            return self.codec.decode(data[at], 1)
        mask, shift = self._bits()
        stored = int.from_bytes(data[at : at + self.size], "little")
        return self.codec.decode((stored & mask) >> shift, self.size)

    def write(self, data: bytearray, at: int, typed: str) -> None:
        mask, shift = self._bits()
        stored = int.from_bytes(data[at : at + self.size], "little")
        new = self.codec.encode(typed.strip(), (stored & mask) >> shift, self.size)
        data[at : at + self.size] = (stored & ~mask | new << shift).to_bytes(self.size, "little")


class Group(NamedTuple):
    name: str
    at: int
    members: "Sequence[Field | Group]"
    size: int = 0  # of the record that starts at `at`, with the bytes that no field claims


FieldTable = Sequence[Field | Group]


def repeat(name: str, at: int, count: int, stride: int, item: Field | FieldTable) -> Group:
    """A group whose members are numbered from 1."""
    places = [(str(n + 1), n * stride) for n in range(count)]
    if isinstance(item, Field):
        return Group(name, at, [item._replace(name=number, at=at) for number, at in places])
    return Group(name, at, [Group(number, at, item, stride) for number, at in places])


def walk(layout: FieldTable, base: int = 0, prefix: str = "") -> Iterator[tuple[str, Field, int]]:
    """Every field with its full name and offset."""
    for member in layout:
        if isinstance(member, Field):
            yield prefix + member.name, member, base + member.at
        else:
            yield from walk(member.members, base + member.at, f"{prefix}{member.name}.")


def decode(layout: FieldTable, data: bytes, base: int = 0) -> Value:
    """Nested dictionaries, with a list for each numbered group."""
    values = {
        member.name: member.read(data, base + member.at)
        if isinstance(member, Field)
        else decode(member.members, data, base + member.at)
        for member in layout
    }
    return list(values.values()) if "1" in values else values


def locate(layout: FieldTable, path: str) -> tuple[Field, int]:
    member, at, spelled = find(layout, path)
    if isinstance(member, Group):
        raise _no_such_field(path, spelled, member.members)
    return member, at


def find(layout: FieldTable, path: str) -> tuple[Field | Group, int, str]:
    """Return a field or a group, its offset, and its path as the table spells it."""
    members, base, reached = layout, 0, list[str]()
    *outer, last = path.strip().split(".")
    for name in outer:
        if not isinstance(group := _named(members, name), Group):
            break
        members, base = group.members, base + group.at
        reached.append(group.name)
    else:
        if found := _named(members, last):
            return found, base + found.at, ".".join((*reached, found.name))
    raise _no_such_field(path, ".".join(reached), members)


def _named(members: FieldTable, name: str) -> Field | Group | None:
    wanted = squeeze(name).lstrip("0")
    found = next((member for member in members if member.name == name), None)
    return found or next((member for member in members if squeeze(member.name) == wanted), None)


def _no_such_field(path: str, reached: str, members: FieldTable) -> FormatError:
    choices = [member.name for member in members]
    if "1" in choices:
        offer = Message("thing.range", first=choices[0], last=choices[-1])
    else:
        offer = Message("thing.list", names=choices)
    group = reached or Message("thing.the-file")
    return FormatError("no-such-field", field=path, group=group, choices=offer)


class Difference(NamedTuple):
    field: str
    a: Value
    b: Value
    offset: int | None = None  # set for bytes of unknown meaning


class Region(NamedTuple):
    """A span that is compared with the next span of the same name in another file."""

    name: str
    start: int
    end: int


class FieldMap(NamedTuple):
    """A file's bytes with their table."""

    data: bytes
    layout: FieldTable
    regions: list[Region]
    seal: Callable[[bytes], bytes]  # changed bytes to the whole file: checksums, packing
    origin: int = 0  # added to offsets, so that they are positions in the file
    framing: Sequence[Region] = ()  # bytes that are understood but are no setting

    def values(self) -> dict[str, Value]:
        return {path: field.read(self.data, at) for path, field, at in walk(self.layout)}

    def unknown_bits(self) -> bytes:
        """For each byte, the bits that no field claims."""
        bits = bytearray(b"\xff" * len(self.data))
        for _, field, at in walk(self.layout):
            bits[at : at + field.size] = (
                [bits[at] & ~field.mask] if field.mask else bytes(field.size)
            )
        return bytes(bits)

    def change(self, assignments: Sequence[tuple[str, str]]) -> tuple[bytes, list[Difference]]:
        data, changes = bytearray(self.data), []
        for path, typed in assignments:
            field, at = locate(self.layout, path)
            old = field.read(data, at)
            try:
                field.write(data, at, typed)
            except FormatError as error:
                raise FormatError(error.cause.about(path), error.remedy) from None
            changes.append(Difference(path.strip(), old, field.read(data, at)))
        return self.seal(bytes(data)), changes


def compare(first: FieldMap, second: FieldMap) -> list[Difference]:
    """Fields that read differently, then any other bytes that differ."""
    a, b = first.values(), second.values()
    found = [
        Difference(path, a.get(path), b.get(path)) for path in a | b if a.get(path) != b.get(path)
    ]
    named = {difference.field for difference in found}
    explained = bytearray(len(first.data))
    for path, field, at in walk(first.layout):
        if path in named:
            bits = [explained[at] | field.mask] if field.mask else [0xFF] * field.size
            explained[at : at + field.size] = bits
    others = list(second.regions)
    for name, start, end in first.regions:
        other = next((region for region in others if region.name == name), None)
        if other is None:
            continue
        others.remove(other)
        _, other_start, other_end = other
        pairs = zip(first.data[start:end], second.data[other_start:other_end], strict=False)
        for at, (ours, theirs) in enumerate(pairs, start):
            if (ours ^ theirs) & ~explained[at]:
                where = at + first.origin
                found.append(Difference(f"{name} byte 0x{where:04X}", ours, theirs, where))
    return found
