from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError, UsageError, about
from mdrdisk.delivery import writing
from mdrdisk.formats import field_values
from mdrdisk.formats.fields import Difference
from mdrdisk.formats.file_format import Role
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.pipeline import preparing
from mdrdisk.sources import naming, reading


@dataclass(frozen=True)
class Changed(Result):
    changes: tuple[Difference, ...]


@operation
def set_fields(
    source: Path,
    fields: Mapping[str, object] | Iterable[tuple[str, object]],
    output: Path | None = None,
    *,
    force: bool = False,
    dry_run: bool = False,
) -> Changed:
    """Change fields of settings or a pattern, where it is or in a copy."""
    name, pairs = name_of_path(source), fields.items() if isinstance(fields, Mapping) else fields
    assignments = [(field, field_values.show(value)) for field, value in pairs]
    if not assignments:
        raise UsageError("expected-field")
    changes: list[Difference] = []

    def edit(file: SongFile) -> bytes:
        data, changes[:] = detection.identify(file).handler.record(file).change(assignments)
        return data

    with about(name), report.on_success(name):
        if output is None:
            writing.change(name, edit, f"set {'='.join(assignments[0])}", dry_run=dry_run)
        else:
            file, out = reading.load(name, Role.SETTINGS), name_of_path(output)
            data = _packaged(replace(file, data=edit(file)), out)
            writing.write(out, data, "set", force=force, dry_run=dry_run)
    return Changed(tuple(changes))


def _packaged(file: SongFile, out: str) -> bytes:
    """In the format that `out` is named for, if it is named for one."""
    if naming.is_image(naming.split_part(out)[0]):
        raise FormatError("output-is-a-disk", file=out)
    extension = writing.extension_for(out)
    known = detection.named(extension) or extension in detection.identify(file).loose_extensions
    return (
        preparing.for_file(file, extension) if known and extension != file.extension else file.data
    )
