"""An image's bytes and its volume, be it a file, an archive's member or a dump's slot."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import partial

from mdrdisk.basics import foreign_files, text
from mdrdisk.basics.errors import FormatError, MdrError, NotFoundError, about
from mdrdisk.basics.messages import Message
from mdrdisk.computer import archives, files, saving
from mdrdisk.floppy import containers, directory, gotek
from mdrdisk.floppy.geometry import HEAD_BYTES
from mdrdisk.floppy.medium import ByteSource
from mdrdisk.floppy.volume import Volume
from mdrdisk.lookup import detection
from mdrdisk.midi import smf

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


def require_single(file: files.Window, name: str) -> None:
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


def _unpacked(archive: str, member: str) -> AbstractContextManager[files.Window]:
    limit = containers.size_limit(_start_of(archive, member))
    return archives.opened(archive).window(member, limit)


@contextmanager
def image_bytes(name: str) -> Iterator[files.Window]:
    """Open an image's bytes, whether they are a file, an archive's member or part of a dump."""
    with about(name):
        if archived := _archived(name):
            with _unpacked(*archived) as file:
                yield file
            return
        path, number = stick_slot(name) or (name, None)
        with files.window(path) as file:
            if number is None:
                require_single(file, name)
            yield file if number is None else gotek.slot(file, number)


def _decoded(
    path: str,
    member: str,
    open: Callable[[], AbstractContextManager[files.Window]],
    by_size_alone: bool,
) -> Volume:
    from mdrdisk.disks import captures  # most commands meet none

    medium = captures.decoded(path, member, open)
    return containers.mount_tracks(medium, by_size_alone=by_size_alone)


def volume_in(archive: str, member: str, *, by_size_alone: bool = False) -> Volume:
    """A capture is told by its first bytes, and unpacked only if it has to be decoded."""
    if containers.is_capture(_start_of(archive, member)):
        return _decoded(archive, member, partial(_unpacked, archive, member), by_size_alone)
    return mount_bytes(archives.opened(archive).read(member), by_size_alone=by_size_alone)


@contextmanager
def volume(name: str, *, in_memory: bool, by_size_alone: bool = False) -> Iterator[Volume]:
    """Unless it is `in_memory`, it is read where it is looked at, and only until the block ends."""
    with about(name):
        if archived := _archived(name):
            yield volume_in(*archived, by_size_alone=by_size_alone)
            return
        with image_bytes(name) as file:
            if containers.is_capture(file) and not stick_slot(name):
                yield _decoded(name, "", lambda: nullcontext(file), by_size_alone)
            else:
                yield mount_bytes(file[:] if in_memory else file, by_size_alone=by_size_alone)
