"""`diff`: by fields where a format has a table, and else by the first byte that differs."""

from dataclasses import replace

from mdrdisk import report
from mdrdisk.disks import fields, formats
from mdrdisk.disks.fields import Difference
from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import FormatError, about
from mdrdisk.sources import naming, reading


def compare(first: str, second: str) -> list[Difference]:
    """Two songs on disks are compared in both their settings and their performances."""
    sides = [[reading.load(t, settings=s) for s in (True, False)] for t in (first, second)]
    ours, theirs = (
        {formats.identify(song_file): song_file for song_file in side} for side in sides
    )
    shared = [format for format in ours if format in theirs]
    if not shared:
        a, b = next(iter(ours)), next(iter(theirs))
        raise FormatError(
            f"{a.noun} cannot be compared with {second}, which is {b.noun}", file=first
        )
    found = [d for format in shared for d in _items(format, ours[format], theirs[format])]
    if all(naming.is_image(naming.split_thing(thing)[0]) for thing in (first, second)):
        found += _one_sided(first, second)
    return found


def _one_sided(first: str, second: str) -> list[Difference]:
    """The files that only one of two songs on disks has, and titles that their files lack."""
    (a, our_files), (b, their_files) = reading.files_of(first), reading.files_of(second)
    found = [
        Difference(extension[1:], our_files.get(extension), their_files.get(extension))
        for extension in our_files | their_files
        if (extension in our_files) != (extension in their_files)
    ]
    return found + [Difference("title", a, b)] * (a != b)


def _items(format: formats.Format, a: SongFile, b: SongFile) -> list[Difference]:
    handler = format.handler
    counts = []
    for song_file in (a, b):
        with about(song_file.label):
            counts.append(handler.count_parts(song_file))
            if format is formats.B00 and (damage := handler.condition(song_file.data).damage):
                report.note(f"{song_file.label} {damage}")
    if counts[0] == counts[1] > 1:
        return [
            difference._replace(field=f"pattern.{n}.{difference.field}")
            for n in range(1, counts[0] + 1)
            for difference in _items(format, replace(a, part=n), replace(b, part=n))
        ]
    if handler.has_fields(a) and handler.has_fields(b):
        with about(a.label):
            ours = handler.record(a)
        with about(b.label):
            theirs = handler.record(b)
        return [] if ours.data == theirs.data else fields.compare(ours, theirs)
    with about(a.label):
        first = handler.recode(a, format.extensions[0])
    with about(b.label):
        second = handler.recode(b, format.extensions[0])
    return _contents(format, first, second)


def _contents(format: formats.Format, a: bytes, b: bytes) -> list[Difference]:
    handler = format.handler
    ours, theirs = (handler.condition(data, timed=True) for data in (a, b))
    facts = (
        ("title", ours.title, theirs.title),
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
