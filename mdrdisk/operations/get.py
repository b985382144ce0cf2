import os
from collections.abc import Sequence
from dataclasses import dataclass

from mdrdisk.basics.errors import DamagedError, NotFoundError, about
from mdrdisk.contracts.song import require_open
from mdrdisk.delivery import extracting
from mdrdisk.disks import opening, selection
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation


@dataclass(frozen=True)
class Extracted(Result):
    files: tuple[str, ...]
    damaged: tuple[DamagedError, ...]  # what could be read of these was written


def get(
    image: Path, folder: Path, *songs: selection.Selector, titles: bool = False, force: bool = False
) -> Extracted:
    """Copy songs, or with none named every file, to a folder."""
    return extract(
        opening.for_reading(name_of_path(image)), folder, songs, titles=titles, force=force
    )


@operation
def extract(
    disk: OpenDisk, folder: Path, songs: Sequence[selection.Selector], *, titles: bool, force: bool
) -> Extracted:
    """Write the named songs' files to a folder, and list those that were damaged."""
    picks = [pick for song in songs for pick in selection.select(disk, song, loosely=True)]
    for pick in picks:
        with about(disk.name):
            require_open(pick.song)
        if pick.song and not pick.entries:
            raise NotFoundError("song-file-gone", file=disk.name, number=pick.song.number)
    folder = extracting.folder_for(name_of_path(folder), disk.name)
    outputs = extracting.from_disk(disk, picks if songs else None, titles=titles)
    extracting.write(outputs, folder, "get", force=force, protect=disk.path)
    paths = (os.path.join(folder, each.path) for each in outputs if each.data is not None)
    damaged = (
        DamagedError("written-in-part", file=disk.name, path=each.path, damage=each.damage)
        for each in outputs
        if each.damage
    )
    return Extracted(tuple(map(os.path.normpath, paths)), tuple(damaged))
