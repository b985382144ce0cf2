"""Opening and creating disks."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, MdrError, UsageError, about
from mdrdisk.basics.messages import Message
from mdrdisk.changes import plan_files
from mdrdisk.computer import archives, files, saving
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.song import describe
from mdrdisk.contracts.store import FOLDER
from mdrdisk.disks import image_files
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import containers
from mdrdisk.floppy.geometry import GEOMETRIES
from mdrdisk.lookup import disk_kinds

if TYPE_CHECKING:
    from mdrdisk.changes.change import Lock
    from mdrdisk.contracts.request import Request
    from mdrdisk.disks.open_folder import OpenFolder


@contextmanager
def glance(name: str) -> Iterator[OpenDisk]:
    """A disk whose file is read only where it is looked at, until the block ends."""
    if os.path.isdir(name):
        yield for_listing(name)
        return
    with image_files.volume(name, in_memory=False) as volume:
        yield OpenDisk(name, volume)


def is_marked_folder(path: str) -> bool:
    """Whether a folder holds a catalogue, an instrument's own files, or a change to them."""
    names = files.names_in(path)
    if any(map(plan_files.is_ours, names)):
        return True
    with suppress(MdrError):
        kinds = disk_kinds.marked_by(names)
        return any(kind.is_given_away(lambda: _folder(path).store) for kind in kinds)
    return False


def _folder(name: str, lock: "Lock | None" = None) -> "OpenFolder":
    from mdrdisk.disks.open_folder import OpenFolder  # most commands meet only images

    return OpenFolder(name, lock)


def holds_songs(folder: str) -> bool:
    with suppress(MdrError):
        return _folder(folder).holds_songs()
    return False


def for_listing(name: str) -> OpenDisk:
    """Unlike `for_reading`, it does without a folder's files that another program holds."""
    return _folder(name) if os.path.isdir(name) else for_reading(name)


def for_reading(name: str, *, by_size_alone: bool = False) -> OpenDisk:
    if os.path.isdir(name):
        disk = _folder(name)
        disk.require_all_read()
        return disk
    with image_files.volume(name, in_memory=True, by_size_alone=by_size_alone) as volume:
        return OpenDisk(name, volume)


def blank(name: str, request: "Request", label: str = "", lock: "Lock | None" = None) -> OpenDisk:
    """A formatted disk in memory."""
    from mdrdisk.floppy.blank import blank_disk
    from mdrdisk.floppy.editor import Editor

    kind, size = request.disk_kind, request.size
    if size == FOLDER or os.path.isdir(name) or name.endswith(("/", os.sep)):
        folder = _blank_folder(name, kind, label, lock)
        folder.made_for = request
        return folder
    geometry = GEOMETRIES[size]
    with about(name):
        editor = Editor(containers.mount(blank_disk(geometry, kind.oem, label)))
        kind(editor).format(editor)
        extension = text.split_name(name)[1]
        data = containers.wrap(
            editor.finish(), geometry, extension, interface=request.hfe_interface
        )
        disk = OpenDisk(name, containers.mount(data), lock)
    disk.blank, disk.made_for = data, request
    return disk


def must_be_image(name: str) -> bool:
    return os.path.isfile(name) or name.lower().endswith(containers.READ_EXTENSIONS)


def _blank_folder(
    name: str, kind: type[InstrumentDisk], label: str, lock: "Lock | None"
) -> OpenDisk:
    if must_be_image(name):
        raise FormatError("needs-folder", file=name, instrument=kind.name)
    if label:
        report.note("folder-has-no-label")
    disk = _folder(name, lock)
    disk.blank = b""
    clear = not disk.instrument.can_change_kind or disk.instrument.kind == kind.kind
    if clear:
        report.gone(_contents_in_words(name))
    disk.start_afresh(kind, clear=clear)
    if disk.holds_songs():
        report.note("unlisted-songs-stay")
    return disk


@contextmanager
def locked(name: str, dry_run: bool) -> Iterator["Lock"]:
    """Lock a disk that may be written. The lock passes to the caller unless the block fails."""
    from mdrdisk.changes.change import Lock

    with about(name):
        saving.require_ordinary_name(Path(name))
        if image_files.stick_slot(name):
            raise FormatError("dump-read-only")
        if archives.is_archive(name) or archives.split(name) or name.lower().endswith(".imz"):
            raise FormatError("archive-read-only")
        if os.path.isfile(name):
            with files.window(name) as file:
                if containers.is_capture(file):
                    raise FormatError("capture-read-only")
                image_files.require_single(file, name)
        lock = Lock(name, dry_run=dry_run)
        try:
            if not os.path.isdir(name):
                saving.require_writable(Path(name))
            yield lock
        except BaseException:
            lock.close()
            raise


def for_writing(
    name: str,
    if_absent: "Callable[[], Request] | None" = None,
    *,
    version: str | None = None,
    dry_run: bool = False,
) -> OpenDisk:
    """Lock and open a disk, or format a new one for the request that `if_absent` gives.

    Whether the disk exists is decided under the lock, so two first `add`s both land.
    """
    with locked(name, dry_run) as lock:
        if if_absent and version is None and not os.path.exists(name):
            lock.expect(name, None)
            return blank(name, if_absent(), "", lock)
        if os.path.isdir(name):
            disk: OpenDisk = _folder(name, lock)
        else:
            disk = OpenDisk(name, image_files.mount_bytes(lock.read(name)), lock)
        disk.require_version(version)
        return disk


def create(
    name: str, request: "Request", *, label: str, force: bool, dry_run: bool = False
) -> OpenDisk:
    """Lock a name and format a disk for it. Only `force` lets the new disk replace anything."""
    with locked(name, dry_run) as lock:
        if not os.path.isdir(name):
            saving.require_new(Path(name), force)
        elif not force and (is_marked_folder(name) or _folder(name).holds_songs()):
            raise MdrError("folder-holds-songs")
        if os.path.isfile(name):
            report.gone(_contents_in_words(name))
        else:
            lock.expect(name, None)
        disk = blank(name, request, label, lock)
        if request.album is not None:
            if label and not disk.instrument.catalogues_album:
                raise UsageError("label-or-album")
            from mdrdisk.disks import albums  # a listing needs no account

            albums.name(disk, request.album)
        return disk


def _contents_in_words(name: str) -> str:
    with suppress(MdrError):
        if songs := for_reading(name).songs:
            return Message("thing.disk-with-songs", name=name, songs=list(map(describe, songs)))
    return name
