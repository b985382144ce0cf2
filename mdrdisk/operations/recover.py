import os
from dataclasses import dataclass

from mdrdisk.basics.errors import NotFoundError, about
from mdrdisk.disks import opening
from mdrdisk.disks import recover as searching
from mdrdisk.operations.arguments import Path
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import extracting


@dataclass(frozen=True)
class RecoveredFile:
    file: str  # within the output folder
    name: str  # on the disk
    title: str
    origin: str  # "live", "deleted" or "found"
    whole: bool
    bytes: int
    reason: str | None  # why it is not whole


@dataclass(frozen=True)
class Recovered(Result):
    files: tuple[RecoveredFile, ...]


@operation
def recover(image: Path, output: Path, *, force: bool = False) -> Recovered:
    """Extract all that can be saved from a damaged or erased disk, which is not changed."""
    name = os.fspath(image)
    with about(name):
        finds = searching.recover(opening.for_reading(name, by_size_alone=True).floppy)
    if not finds:
        raise NotFoundError("nothing-recovered", file=name)
    outputs = extracting.from_finds(finds)
    extracting.write(outputs, os.fspath(output), "recover", force=force, protect=name)
    files = (
        RecoveredFile(
            file=written.path.as_posix(),
            name=find.folder + find.name,
            title=find.title,
            origin=find.origin,
            whole=not find.why_partial,
            bytes=len(find.data),
            reason=find.why_partial or None,
        )
        for find, written in zip(finds, outputs, strict=True)
    )
    return Recovered(tuple(files))
