"""Changing the fields of settings or a pattern, one by one or by copying a whole group."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError, UsageError, about
from mdrdisk.delivery import writing
from mdrdisk.formats import field_values, fields
from mdrdisk.formats.field_copying import GroupCopy
from mdrdisk.formats.fields import Difference, FieldMap, Group
from mdrdisk.formats.file_format import Role
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.pipeline import preparing
from mdrdisk.sources import naming, reading

_Assignment = tuple[str, str]


@dataclass(frozen=True)
class Changed(Result):
    changes: tuple[Difference, ...]
    copies: tuple[GroupCopy, ...] = ()


@operation
def set_fields(
    source: Path,
    fields: Mapping[str, object] | Iterable[tuple[str, object]],
    output: Path | None = None,
    *,
    from_: Path | None = None,
    force: bool = False,
    dry_run: bool = False,
) -> Changed:
    """Change fields of settings or a pattern, where it is or in a copy.

    A group of fields takes the name of another group, which is in `from_` or in the same file.
    """
    name, pairs = name_of_path(source), fields.items() if isinstance(fields, Mapping) else fields
    assignments = [(field, field_values.show(value)) for field, value in pairs]
    if not assignments:
        raise UsageError("expected-field")
    out = None if output is None else name_of_path(output)
    other = None if from_ is None else _loaded(name_of_path(from_))
    results: list[Changed] = []

    def edit(file: SongFile) -> bytes:
        data, result = _changed(file, assignments, other)
        results.append(result)
        return data

    with about(name), report.on_success(name):
        if out is None:
            writing.change(name, edit, f"set {'='.join(assignments[0])}", dry_run=dry_run)
        else:
            file = reading.load(name, Role.SETTINGS)
            data = _packaged(replace(file, data=edit(file)), out)
            writing.write(out, data, "set", force=force, dry_run=dry_run)
    return results[0]


def _loaded(name: str) -> SongFile:
    with about(name), report.on_success(name):
        return reading.load(name, Role.SETTINGS)


def _changed(
    file: SongFile, assignments: Sequence[_Assignment], other: SongFile | None
) -> tuple[bytes, Changed]:
    """Make the copies, of their source as it was before any, and then set the single fields."""
    format, source = detection.identify(file), other or file
    handler = format.handler
    ours = handler.record(file)
    with about(source.label):
        if (other_format := detection.identify(source)) is not format:
            raise FormatError(
                "copy-from-other-format", format=other_format.noun, wanted=format.noun
            )
        theirs = handler.record(source)
    steps = [_as_copy(each, ours, theirs, other) or each for each in assignments]
    copies = [step for step in steps if isinstance(step, GroupCopy)]
    if other and not copies:
        raise UsageError("from-needs-group")
    for copy in copies:
        file = replace(file, data=handler.with_copy(file, source, copy))
    values = [step for step in steps if not isinstance(step, GroupCopy)]
    data, changes = handler.record(file).change(values)
    if copies:
        handler.tell_of_copies(replace(file, data=data), source, copies)
    return data, Changed(tuple(changes), tuple(copies))


def _as_copy(
    assignment: _Assignment, ours: FieldMap, theirs: FieldMap, other: SongFile | None
) -> GroupCopy | None:
    """A single field is copied only from another file, since its value could be any word."""
    path, typed = assignment
    member, _, to = fields.find(ours.layout, path)
    if isinstance(member, Group):
        if not typed.strip()[:1].isalpha():
            if other:
                raise UsageError("from-needs-group")
            fields.locate(ours.layout, path)  # which says what fields the group has
        with about(other.label if other else ""):
            return GroupCopy(to, fields.find(theirs.layout, typed)[2])
    if other is None:
        return None
    with suppress(FormatError):
        source = fields.find(theirs.layout, typed)[2]
        if "." in source or source == to:  # 'name=tempo' is a name
            return GroupCopy(to, source)
    return None


def _packaged(file: SongFile, out: str) -> bytes:
    """In the format that `out` is named for, if it is named for one."""
    if naming.is_image(naming.split_part(out)[0]):
        raise FormatError("output-is-a-disk", file=out)
    extension = writing.extension_for(out)
    known = detection.named(extension) or extension in detection.identify(file).loose_extensions
    return (
        preparing.for_file(file, extension) if known and extension != file.extension else file.data
    )
