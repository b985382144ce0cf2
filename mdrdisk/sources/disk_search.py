"""Every disk under some folders, images and stick dumps, one at a time."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import TypeVar

from mdrdisk.basics import limits, text
from mdrdisk.basics.errors import MdrError, about, too_deep
from mdrdisk.computer import archives, files, saving
from mdrdisk.disks import image_files, opening
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import directory, gotek
from mdrdisk.sources import naming

T = TypeVar("T")


def is_disk_folder(path: str) -> bool:
    """A folder that a Gotek with the factory firmware shows as a disk."""
    if not re.fullmatch("[0-9]{3}", os.path.basename(os.path.normpath(path))):
        return False
    names = files.names_in(path)
    has_folders = any(os.path.isdir(os.path.join(path, name)) for name in names)
    return bool(names) and not has_folders and not any(map(naming.has_image_extension, names))


def is_dump(path: str) -> bool:
    with suppress(MdrError, OSError):
        if os.path.getsize(path) > gotek.STRIDE:
            with files.window(path) as file:
                return gotek.is_dump(file)
    return False


def is_disk_among_files(path: str) -> bool:
    """Whether a file that was met in a folder holds disks, even ones that we cannot read."""
    if naming.has_image_extension(path):
        return True
    if path.lower().endswith((".bin", *archives.EXTENSIONS)):
        return naming.is_image(path) or is_dump(path)

    def start(count: int) -> bytes:
        with files.window(path) as file:
            return file[0:count]

    with suppress(OSError):
        return image_files.is_image_among_files(
            os.path.basename(path), os.path.getsize(path), start
        )
    return False


def holds_many(place: str) -> bool:
    if archives.is_archive(place):
        with suppress(MdrError):
            return len(image_files.images_in(place)) > 1
    first = islice(disks([place], lambda _: None, or_songs=True), 2)
    return is_dump(place) or (os.path.isdir(place) and list(first) != [place])


def disks(
    places: Iterable[str],
    failed: Callable[[MdrError], None],
    *,
    links: bool = True,
    or_songs: bool = False,
) -> Iterator[str]:
    """The names of the disks, in natural order. Without `links`, none in a folder is followed.

    With `or_songs`, a folder that has songs but no disks is itself one.
    """
    for place in naming.expand(places):
        if not os.path.isdir(place):
            yield from _file(place)
            continue
        found = _folder(place, set(), failed, links)
        if first := next(found, None):
            yield from chain([first], found)
        elif isinstance(place, naming.Chosen) or (or_songs and opening.holds_songs(place)):
            yield place


def _file(path: str) -> Iterator[str]:
    if archives.is_archive(path):
        with suppress(MdrError):  # whoever opens it gets the error
            yield from (f"{path}/{member}" for member in image_files.images_in(path))
            return
    yield from slots_of(path) or [path]


def slots_of(path: str) -> list[str]:
    """The names of the disks in a dump. Any other file has none."""
    if not is_dump(path):
        return []
    with files.window(path) as stick:
        return [f"{path}#{number}" for number in gotek.numbers(stick)]


def _folder(
    folder: str, above: set[str], failed: Callable[[MdrError], None], links: bool
) -> Iterator[str]:
    """Yield a folder if it is a disk itself, and then the disks anywhere below the folder."""
    real = os.path.realpath(folder)
    if real in above or folder.endswith(saving.TEMPORARY):
        return
    if len(above) > limits.FOLDER_DEPTH:
        failed(too_deep(folder))
        return
    if is_disk_folder(folder):
        yield folder
        return
    if opening.is_marked_folder(folder):
        yield folder
    try:
        with about(folder):
            entries = [
                (entry.name, entry.is_dir())
                for entry in files.scan(folder)
                if links or not files.is_link(entry)
            ]
    except MdrError as error:
        failed(error)
        return
    for name, is_folder in sorted(entries, key=lambda entry: text.natural(entry[0])):
        path = os.path.join(folder, name)
        if directory.is_litter(name):
            continue
        if is_folder:
            yield from _folder(path, above | {real}, failed, links)
        elif is_disk_among_files(path):
            yield from _file(path)


def visit(
    names: Iterable[str], look: Callable[[OpenDisk], T], failed: Callable[[MdrError], None]
) -> Iterator[T]:
    """One disk that cannot be read is reported and does not stop the rest."""
    for name in names:
        try:
            with opening.glance(name) as disk:
                result = look(disk)
        except MdrError as error:
            failed(error)
        else:
            yield result
