"""Copying a group of fields whole, with the bytes among them that nobody has decoded."""

from collections.abc import Iterator
from typing import NamedTuple

from mdrdisk.basics.errors import FormatError
from mdrdisk.formats import fields
from mdrdisk.formats.fields import Field, FieldMap, Group

Member = Field | Group


class GroupCopy(NamedTuple):
    """Two paths, such as 'registration.3', as the field table spells them."""

    to: str
    source: str


def _spans(member: Member, at: int) -> Iterator[tuple[int, int, int]]:
    """Yield the start, the size and the bits of all that a member has. `at` is its own offset."""
    if isinstance(member, Field):
        yield at, member.size, member.mask or 0xFF
        return
    if member.size:
        yield at, member.size, 0xFF
    for each in member.members:
        yield from _spans(each, at + each.at)


def _shape(member: Member) -> object:
    """Members can stand in for each other if their shapes are equal."""
    if isinstance(member, Field):
        return type(member.codec), member.mask, member.size
    return member.size, [(each.name, _shape(each)) for each in member.members]


def stored(record: FieldMap, path: str) -> bytes | None:
    """Return all that a member has, for comparing. None if the file has no such member."""
    try:
        member, at, _ = fields.find(record.layout, path)
    except FormatError:
        return None
    spans = _spans(member, at)
    return bytes(
        byte & bits for start, size, bits in spans for byte in record.data[start : start + size]
    )


def copied(target: FieldMap, source: FieldMap, copy: GroupCopy) -> bytes:
    """Return the target's whole file, with a member of the source in place of one of its own."""
    old, old_at, _ = fields.find(target.layout, copy.to)
    new, new_at, _ = fields.find(source.layout, copy.source)
    if _shape(old) != _shape(new):
        raise FormatError("groups-differ", group=copy.to, other=copy.source)
    data = bytearray(target.data)
    for (to, size, bits), (at, *_) in zip(_spans(old, old_at), _spans(new, new_at), strict=True):
        for n in range(size):
            data[to + n] = data[to + n] & ~bits | source.data[at + n] & bits
    return target.seal(bytes(data))
