import os
from contextlib import suppress
from dataclasses import dataclass

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError, NoRoomError, NotFoundError, about
from mdrdisk.disks import disk_kinds, opening
from mdrdisk.disks import recover as searching
from mdrdisk.disks.instrument import Shape, Wishes
from mdrdisk.disks.song import Song
from mdrdisk.operations.arguments import Path
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import adding, extracting, found_songs, output_names, partial_adding, purpose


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
    folder: str


@dataclass(frozen=True)
class RecoveredToDisk(Result):
    songs: tuple[Song, ...]
    skipped: tuple[MdrError, ...]


@dataclass(frozen=True)
class Erased(Result):
    songs: int


def _finds(name: str, erased: bool) -> list[searching.Find]:
    with about(name):
        finds = searching.recover(opening.for_reading(name, by_size_alone=True).floppy)
    if finds := found_songs.erased(finds) if erased else finds:
        return finds
    raise NotFoundError("nothing-recovered", file=name)


@operation
def count_erased(image: str) -> Erased:
    """How many songs lie in a disk's free space. That of a folder cannot be seen."""
    with suppress(NotFoundError):
        if not os.path.isdir(image):
            return Erased(len(found_songs.songs(_finds(image, erased=True))))
    return Erased(0)


def _shape(name: str, finds: list[searching.Find], mine: bool) -> Shape:
    """As the old disk was. For MIDI files that give no sign, what the owner's model reads."""
    old = opening.for_reading(name, by_size_alone=True)
    kind = found_songs.home(finds)
    with suppress(MdrError):
        kind = disk_kinds.find(old.instrument.kind) or kind
    owned = (model for model in purpose.read(None, mine=mine).owned if model.reads_midi)
    usual = (disk_kinds.named(word) for model in owned for word in model.kinds.value)
    size = old.floppy.size_name
    candidates = (kind, *(each for each in usual if each.holds_midi), disk_kinds.named(None))
    return Shape(next(each for each in candidates if each and size in each.sizes), size)


@operation
def recover_to_disk(
    image: Path, output: Path, *, erased: bool = False, mine: bool = False, force: bool = False
) -> RecoveredToDisk:
    """Put the songs that can be saved on a new disk. They are not arranged."""
    name, out = os.fspath(image), os.fspath(output)
    finds = _finds(name, erased)
    if os.path.exists(out) and os.path.exists(name) and os.path.samefile(name, out):
        raise MdrError("output-is-source", file=out)
    if not (songs := adding.offered(found_songs.songs(finds))):
        raise NotFoundError("nothing-recovered", file=name)
    for find in (find for find in finds if find.why_partial):
        report.note("file-has-damage", path=find.title or find.name, damage=find.why_partial)
    with about(name):
        shape = _shape(name, finds, mine)
    with opening.create(out, shape, label="", force=force).saving() as disk:
        shares = partial_adding.add_some(disk, shape, songs, Wishes(midi=True))
        if not shares.songs:
            raise shares.skipped[0]
    left = (NoRoomError("no-room-on-new-disk", file=song.label) for song in shares.left_over)
    return RecoveredToDisk(tuple(shares.songs), (*shares.skipped, *left))


@operation
def recover(image: Path, output: Path, *, erased: bool = False, force: bool = False) -> Recovered:
    """Extract all that can be saved from a damaged or erased disk, which is not changed."""
    name = os.fspath(image)
    finds = _finds(name, erased)
    outputs = extracting.from_finds(finds)
    folder = output_names.for_source(os.fspath(output), name)
    extracting.write(outputs, folder, "recover", force=force, protect=name)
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
    return Recovered(tuple(files), folder)
