"""Copying a registration, a user voice or a pattern from one B00 into another."""

import re
from collections.abc import Iterator, Sequence

from mdrdisk.basics import report
from mdrdisk.basics.errors import DamagedError
from mdrdisk.basics.messages import Message
from mdrdisk.formats import field_copying, fields
from mdrdisk.formats.field_copying import GroupCopy
from mdrdisk.formats.fields import Field, FieldMap
from mdrdisk.instruments.electone import b00, b00_fields, b00_rhythm

_PATTERN = r"pattern(?:\.(U[1-8][A-DF]))?"


def copied(target: b00.B00, source: b00.B00, copy: GroupCopy) -> bytes:
    """Patterns differ in length, so a whole one is not copied in place as other groups are."""
    ours, theirs = b00_fields.record(target), b00_fields.record(source)
    _require_sound(source, theirs, copy.source)
    to, new = re.fullmatch(_PATTERN, copy.to), re.fullmatch(_PATTERN, copy.source)
    if not (to and new and bool(to[1]) == bool(new[1])):
        return field_copying.copied(ours, theirs, copy)
    for name in [to[1]] if to[1] else b00_rhythm.NAMES:
        whole = b00_rhythm.whole(source, new[1] or name)
        target = b00.parse(b00_rhythm.with_pattern(target, name, whole))
    return target.data


def _require_sound(file: b00.B00, record: FieldMap, path: str) -> None:
    """The copy would get a right checksum, which would hide the damage."""
    member, at, _ = fields.find(record.layout, path)
    if not isinstance(member, Field):
        at = next(fields.walk(member.members, at))[2]
    for block in file.blocks:
        if block.start <= at < block.end and not block.sound:
            raise DamagedError("copy-would-hide-damage", group=path)


def tell_differences(result: b00.B00, source: b00.B00, copies: Sequence[GroupCopy]) -> None:
    """Name the user voices and patterns that a copy calls for, if its new file has others."""
    if result.model != source.model:
        report.note("copied-from-other-model", model=source.model_name)
    ours, theirs = b00_fields.record(result), b00_fields.record(source)

    def differs(path: str) -> bool:
        kind, _, name = path.partition(".")
        if kind == "pattern" and b00_rhythm.patterns(result) and b00_rhythm.patterns(source):
            return b00_rhythm.whole(result, name) != b00_rhythm.whole(source, name)
        return field_copying.stored(ours, path) != field_copying.stored(theirs, path)

    for copy in copies:
        if others := list(filter(differs, dict.fromkeys(_called_for(ours, copy.to)))):
            mending = " ".join(f"{path}={path}" for path in others)
            report.note(
                "copy-needs-others", group=copy.to, others=map(_in_words, others), mending=mending
            )


def _in_words(path: str) -> Message:
    kind, _, name = path.partition(".")
    return Message("thing.user-pattern" if kind == "pattern" else "thing.user-voice", name=name)


def _called_for(record: FieldMap, path: str) -> Iterator[str]:
    """A registration may call for one with any of its buttons. A pattern brings its fill-in."""
    member, at, _ = fields.find(record.layout, path)
    found = [(path, member, at)] if isinstance(member, Field) else fields.walk(member.members, at)
    for name, field, start in found:
        value = [] if name.endswith("name") else field.read(record.data, start)
        for word in map(str, value if isinstance(value, list) else [value]):
            if voice := re.fullmatch("user ([0-9]+)", word):
                yield f"user_voice.{voice[1]}"
            elif pattern := re.match("(U[1-8])[A-DF]", word):
                yield from (f"pattern.{pattern[0]}", f"pattern.{pattern[1]}F")
