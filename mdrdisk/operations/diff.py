"""Comparing two files or songs by their fields."""

from dataclasses import dataclass, replace

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, about
from mdrdisk.disks import opening, selection
from mdrdisk.formats import field_values, fields
from mdrdisk.formats.fields import Difference
from mdrdisk.formats.file_format import Format, Role
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import naming, reading


@dataclass(frozen=True)
class Compared(Result):
    differences: tuple[Difference, ...]


def in_words(difference: Difference) -> list[str]:
    """Its two values, as they would be typed."""
    _, a, b, offset = difference
    if offset is not None:
        return [f"{a:02X}", f"{b:02X}"]
    return ["absent" if value is None else field_values.show(value) for value in (a, b)]


@operation
def diff(first: Path, second: Path) -> Compared:
    """Compare two files by their fields, or else their bytes. Songs on disks are compared whole."""
    names = name_of_path(first), name_of_path(second)
    sides = [[reading.load(n, role) for role in (Role.SETTINGS, Role.PERFORMANCE)] for n in names]
    ours, theirs = ({detection.identify(file): file for file in side} for side in sides)
    shared = [format for format in ours if format in theirs]
    if not shared:
        a, b = next(iter(ours)), next(iter(theirs))
        raise FormatError("cannot-compare", file=first, format=a.noun, path=second, other=b.noun)
    found = [d for format in shared for d in _files(format, ours[format], theirs[format])]
    if all(naming.is_disk(*naming.split_part(name)) for name in names):
        found += _one_sided(*map(_parts_of, names))
        our_title, their_title = (side[0].title for side in sides)
        if our_title != their_title:
            found.append(Difference("title", our_title, their_title))
    return Compared(tuple(found))


def _parts_of(name: str) -> dict[str, str]:
    """The names of a song's files, by their kind."""
    path, part = naming.split_part(name)
    entries = selection.select(opening.for_reading(path), part or "", loosely=True)[0].entries
    parts: dict[str, str] = {}
    for entry in entries:
        kind = text.split_name(entry.short)[1][1:]
        parts[f"{kind}.{len(parts) + 1}" if kind in parts else kind] = entry.name
    return parts


def _one_sided(ours: dict[str, str], theirs: dict[str, str]) -> list[Difference]:
    kinds = [kind for kind in ours | theirs if (kind in ours) != (kind in theirs)]
    return [Difference(kind, ours.get(kind), theirs.get(kind)) for kind in kinds]


def _files(format: Format, a: SongFile, b: SongFile) -> list[Difference]:
    handler, counts = format.handler, []
    for file in (a, b):
        with about(file.label):
            counts.append(handler.count_parts(file))
            if format.role is Role.SETTINGS and (damage := format.condition(file.data).damage):
                report.note("file-has-damage", path=file.label, damage=damage)
    if counts[0] == counts[1] > 1:
        return [
            difference._replace(field=f"pattern.{n}.{difference.field}")
            for n in range(1, counts[0] + 1)
            for difference in _files(format, replace(a, part=n), replace(b, part=n))
        ]
    if handler.has_fields(a) and handler.has_fields(b):
        with about(a.label):
            ours = handler.record(a)
        with about(b.label):
            theirs = handler.record(b)
        return [] if ours.data == theirs.data else fields.compare(ours, theirs)
    with about(a.label):
        first = handler.comparable(a, format.extensions[0])
    with about(b.label):
        second = handler.comparable(b, format.extensions[0])
    return _contents(format, first, second)


def _contents(format: Format, a: bytes, b: bytes) -> list[Difference]:
    ours, theirs = (format.condition(data, timed=True) for data in (a, b))
    facts = (
        ("title", format.condition(a).title, format.condition(b).title),
        ("seconds", round(ours.seconds or 0, 3), round(theirs.seconds or 0, 3)),
        ("bytes", len(a), len(b)),
    )
    found = [Difference(f"{format.name}.{name}", x, y) for name, x, y in facts if x != y]
    at = next((n for n, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), None)
    if at is not None:
        found.append(
            Difference(f"{format.name}: first differing byte 0x{at:04X}", a[at], b[at], at)
        )
    return found
