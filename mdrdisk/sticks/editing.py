"""Changing disks that lie on a stick, as parts of one step of `undo`."""

import os
from collections.abc import Iterator
from contextlib import closing, contextmanager

from mdrdisk.basics import memory
from mdrdisk.basics.errors import about
from mdrdisk.changes import folder_change
from mdrdisk.disks import health, image_files, opening
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.disks.open_folder import OpenFolder
from mdrdisk.floppy import containers
from mdrdisk.sticks.emulators import Layout


@contextmanager
def opened(layout: Layout, path: str) -> Iterator[OpenDisk]:
    """Open a disk under the lock of the layout's change. Only `save` writes anything."""
    lock = layout.change.lock
    with about(path), memory.looking():
        if image_files.stick_slot(path):
            yield OpenDisk(path, opening.for_reading(path).store, lock)
        elif not os.path.isdir(path):
            yield OpenDisk(path, image_files.mount_bytes(lock.read(path)), lock)
        elif lock.resolved(path) == lock.target:
            yield OpenFolder(path, lock)
        else:
            with closing(opening.for_writing(path, dry_run=lock.dry_run)) as disk:
                yield disk


def save(layout: Layout, disk: OpenDisk) -> None:
    change = layout.change
    if isinstance(disk, OpenFolder):
        wanted, folders = disk.folder.differences()
        if wanted:
            home = change.lock.resolved(disk.name)
            folder_change.commit(change, wanted, folders, health.is_song_file, home)
    elif (data := disk.contents()) is not None:
        if image_files.stick_slot(disk.name):
            layout.write(os.path.basename(disk.name), containers.mount(data), None)
        else:
            change.write(disk.name, data)
