"""Opening and creating disks."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from mdrdisk.basics import foreign_files, report, text
from mdrdisk.basics.errors import FormatError, MdrError, NotFoundError, UsageError, about
from mdrdisk.basics.messages import Message
from mdrdisk.changes import plan_files
from mdrdisk.computer import archives, files, saving
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.song import describe
from mdrdisk.contracts.store import FOLDER
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import containers, directory, gotek
from mdrdisk.floppy.geometry import GEOMETRIES, HEAD_BYTES
from mdrdisk.floppy.medium import ByteSource
from mdrdisk.floppy.volume import Volume
from mdrdisk.lookup import detection, disk_kinds
from mdrdisk.midi import smf

if TYPE_CHECKING:
    from mdrdisk.changes.change import Lock
    from mdrdisk.contracts.request import Request
    from mdrdisk.disks.open_folder import OpenFolder

# Such a capture has a file for each track, and its first one stands for all.
_LATER_KRYOFLUX_TRACK = r".*[0-9]{2}\.[01](?<!00\.0)\.raw"


def stick_slot(name: str) -> tuple[str, int] | None:
    """'stick.bin#3' is disk 3 of a Gotek stick's dump."""
    found = re.fullmatch(r"(?s)(.+)#([0-9]{1,6})", name)
    is_slot = found and not os.path.exists(name) and os.path.isfile(found[1])
    return (found[1], int(found[2])) if found and is_slot else None


def mount_bytes(data: ByteSource, *, by_size_alone: bool = False) -> Volume:
    try:
        return containers.mount(data, by_size_alone=by_size_alone)
    except FormatError as error:
        if error.code != "not-an-image":
            raise
        if len(set(data[0 : len(data)])) < 2:
            raise containers.unformatted() from None
        head = bytes(data[0 : smf.HEAD])
        format = detection.sniff(head)
        what = format.noun if format else foreign_files.name(head)
        if what.code not in (*foreign_files.UNKNOWN, "kind.floppy-image"):
            error.cause = Message("not-an-image.but", what=what)
        if what.code == "kind.gzip":
            error.remedy = Message("advice.unpack-first")
        elif len(data) >= 737_280 and not format:
            error.remedy = Message("advice.recover-searches")
        raise


def _require_single(file: files.Window, name: str) -> None:
    if gotek.is_dump(file):
        raise FormatError("dump-holds-many", name=name)
    files.require_size(len(file), containers.size_limit(file))


def is_image_among_files(name: str, size: int, read: Callable[[int], bytes]) -> bool:
    """Whether a file that was only met in a folder or an archive is an image, readable or not.

    `read` gives so many of its first bytes. It is not called where the name settles the matter.
    """
    name = name.lower()
    if name.removesuffix(".gz").endswith(containers.READ_EXTENSIONS):
        return True
    is_song = detection.named(text.split_name(name)[1])
    if is_song or name.endswith(saving.TEMPORARY) or re.fullmatch(_LATER_KRYOFLUX_TRACK, name):
        return False
    with suppress(MdrError):
        return containers.is_plainly_image(read(HEAD_BYTES), size)
    return False


def is_image_member(archive: str, name: str) -> bool:
    opened = archives.opened(archive)
    return is_image_among_files(name, opened.members[name].file_size, partial(opened.read, name))


def images_in(archive: str) -> list[str]:
    """An .imz holds one image, whatever that is called and whatever state it is in."""
    members = [name for name in archives.opened(archive).members if not directory.is_litter(name)]
    if len(members) == 1 and archive.lower().endswith(".imz"):
        return members
    return sorted(filter(partial(is_image_member, archive), members), key=text.natural)


def _archived(name: str) -> tuple[str, str] | None:
    """An archive stands for its only image."""
    if not archives.is_archive(name):
        return archives.split(name)
    images = images_in(name)
    if not images:
        raise NotFoundError("archive-has-no-images")
    if len(images) > 1:
        raise FormatError("archive-holds-many", count=len(images), name=name, image=images[0])
    return name, images[0]


def _start_of(archive: str, member: str) -> bytes:
    return archives.opened(archive).read(member, smf.HEAD)


@contextmanager
def image_bytes(name: str) -> Iterator[files.Window]:
    """Open an image's bytes, whether they are a file, an archive's member or part of a dump."""
    with about(name):
        if archived := _archived(name):
            limit = containers.size_limit(_start_of(*archived))
            with archives.opened(archived[0]).window(archived[1], limit) as file:
                yield file
            return
        path, number = stick_slot(name) or (name, None)
        with files.window(path) as file:
            if number is None:
                _require_single(file, name)
            yield file if number is None else gotek.slot(file, number)


def _decoded(name: str, path: str, member: str, by_size_alone: bool) -> Volume:
    from mdrdisk.disks import captures  # most commands meet none

    medium = captures.decoded(path, member, partial(image_bytes, name))
    return containers.mount_tracks(medium, by_size_alone=by_size_alone)


@contextmanager
def _volume(name: str, *, in_memory: bool, by_size_alone: bool = False) -> Iterator[Volume]:
    """A capture in an archive is told by its first bytes, and unpacked only to be decoded."""
    with about(name):
        archived = _archived(name)
        if archived and containers.is_capture(_start_of(*archived)):
            yield _decoded(name, *archived, by_size_alone)
            return
        with image_bytes(name) as file:
            if containers.is_capture(file) and not stick_slot(name):
                yield _decoded(name, name, "", by_size_alone)
            else:
                yield mount_bytes(file[:] if in_memory else file, by_size_alone=by_size_alone)


@contextmanager
def glance(name: str) -> Iterator[OpenDisk]:
    """A disk whose file is read only where it is looked at, until the block ends."""
    if os.path.isdir(name):
        yield for_listing(name)
        return
    with _volume(name, in_memory=False) as volume:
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
    with _volume(name, in_memory=True, by_size_alone=by_size_alone) as volume:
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
        if stick_slot(name):
            raise FormatError("dump-read-only")
        if archives.is_archive(name) or archives.split(name) or name.lower().endswith(".imz"):
            raise FormatError("archive-read-only")
        if os.path.isfile(name):
            with files.window(name) as file:
                if containers.is_capture(file):
                    raise FormatError("capture-read-only")
                _require_single(file, name)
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
            disk = OpenDisk(name, mount_bytes(lock.read(name)), lock)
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
