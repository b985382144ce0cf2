"""A disk as the files that it is kept in: one image, or a folder's songs and catalogues."""

import os
from contextlib import suppress
from pathlib import Path

from mdrdisk.basics import limits, report
from mdrdisk.basics.errors import FormatError, MdrError, NotFoundError, about
from mdrdisk.changes import plan_files
from mdrdisk.changes.change import Lock
from mdrdisk.computer import archives, files
from mdrdisk.contracts.song import require_open
from mdrdisk.contracts.store import FOLDER
from mdrdisk.disks import image_files, opening
from mdrdisk.floppy import directory
from mdrdisk.sources import disk_search, naming

ITSELF = Path()  # among a disk's files, the image


def _in_folder(folder: Path) -> list[Path]:
    found = []
    for entry in files.scan(folder):
        if files.is_link(entry):
            raise MdrError("link-not-a-disk", file=entry.path)
        found += _in_folder(Path(entry)) if entry.is_dir() else [Path(entry)]
    return found


def _folders_paths(name: str) -> list[Path]:
    """List a folder's files. A folder is its owner's, so every one must belong to the disk."""
    disk = opening.for_reading(name)
    if plan_files.is_unfinished(name):
        raise MdrError("change-unfinished")
    if others := [e.path for e in disk.other_files() if not directory.is_litter(e.path)]:
        raise MdrError("folder-has-other-files", names=others)
    paths = [path.relative_to(name) for path in _in_folder(Path(name))]
    own = {entry.path.casefold() for entry in disk.files()}
    names = (path.as_posix() for path in paths)  # some are hidden, or lie too deep to be listed
    if others := [n for n in names if n.casefold() not in own and not directory.is_litter(n)]:
        raise MdrError("folder-has-other-files", names=others)
    if not (disk.songs or opening.is_marked_folder(name)):
        raise NotFoundError("no-songs")
    for song in disk.songs:
        require_open(song)
    return paths


def contents(name: str) -> dict[Path, bytes]:
    """To the byte, so an image need not be readable. It may lie in an archive or a dump."""
    with about(name):
        if os.path.isdir(name):
            return {path: files.read_file(name / path) for path in _folders_paths(name)}
        with image_files.image_bytes(name) as image:
            if not naming.is_image(name):
                raise FormatError("not-an-image")
            return {ITSELF: image[:]}


def _require_disk(folder: str) -> None:
    """A folder of music lists like a disk, but it is none, however many songs are in it."""
    disk = opening.for_reading(folder)
    has_song_folders = FOLDER in disk.instrument.sizes
    homes = {entry.folder for entry in disk.owners()} if has_song_folders else set()
    folders = [entry.path for entry in disk.store.entries() if entry.is_folder]
    is_marked = opening.is_marked_folder(folder) or disk_search.is_disk_folder(folder)
    counted = sum(map(disk.instrument.is_counted, disk.songs))
    if not is_marked or counted > disk.instrument.capacity:
        raise MdrError("folder-is-no-disk", songs=len(disk.songs))
    if others := [path for path in folders if f"{path}/" not in homes]:
        raise MdrError("folder-has-other-files", names=others)


def count_songs(name: str) -> int | None:
    """None for a disk that cannot be read."""
    with suppress(MdrError), report.collecting():
        return len(opening.for_reading(name).songs)
    return None


def to_take_away(name: str, lock: Lock) -> dict[Path, bytes]:
    """Read a disk's files under the lock, so that none is deleted if it differs by then."""
    with about(name):
        if image_files.stick_slot(name) or disk_search.is_dump(name):
            raise FormatError("dump-read-only")
        if archives.is_archive(name) or archives.split(name):
            raise FormatError("archive-read-only")
        if os.path.islink(name):
            raise MdrError("link-not-a-disk")
        paths = _folders_paths(name) if os.path.isdir(name) else list(contents(name))
        if os.path.isdir(name):
            _require_disk(name)
        return {path: lock.read(Path(name, path), limits.CAPTURE_BYTES) for path in paths}


def remove_empty_folders(name: str) -> None:
    """Those that are left when a folder's files have gone."""
    for folder, _, _ in os.walk(name, topdown=False):
        with suppress(OSError):
            os.rmdir(folder)
