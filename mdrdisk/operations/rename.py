import os
from dataclasses import dataclass

from mdrdisk.basics import report
from mdrdisk.delivery import writing
from mdrdisk.disks import edits, opening, selection
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import naming, reading


@dataclass(frozen=True)
class Renamed(Result):
    number: int | None  # None for a file that is on no disk
    title: str
    old_title: str


@operation
def rename(
    image: Path,
    song: selection.Selector,
    title: str,
    *,
    force: bool = False,
    version: str | None = None,
    dry_run: bool = False,
) -> Renamed:
    """Change the title of a song on a disk."""
    with opening.for_writing(
        name_of_path(image), version=version, dry_run=dry_run
    ).saving() as disk:
        before = selection.select_song(disk, song)
        after = edits.rename(disk, before, title, force=force)
        return Renamed(after.number, after.title, before.title)


def holds_its_title(path: str) -> bool:
    if not os.path.isfile(path) or naming.is_image(path):
        return False
    file = reading.read_loose(path)
    format = detection.sniff(file.data, file.extension)
    return format is not None and format.handler.can_retitle(file)


@operation
def rename_file(path: Path, title: str, *, dry_run: bool = False) -> Renamed:
    """Change the title inside a file of a format that holds one."""
    titles: list[str] = []

    def edit(file: SongFile) -> bytes:
        format = detection.identify(file)
        with report.on_success(file.label):
            data = format.handler.retitled(file.data, title)
        titles.extend(format.condition(version).title for version in (data, file.data))
        return data

    writing.change(name_of_path(path), edit, "rename", dry_run=dry_run)
    return Renamed(None, titles[0], titles[1])
