"""Telling a capture that lies beside the image which was made of it.

Owners keep both. A stick that has the image's songs must not get them again from the capture.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import MdrError
from mdrdisk.contracts.song import entries_of
from mdrdisk.floppy import reads
from mdrdisk.sources import addresses, naming
from mdrdisk.sources.addresses import Address


def _songs_on(image: Address) -> set[int]:
    """Return a hash of each of its songs that can be read whole."""
    with suppress(MdrError), report.collecting():
        disk = addresses.disk_at(image.path, image.member)
        read = ([disk.store.salvage(entry) for entry in entries_of(song)] for song in disk.songs)
        whole = (files for files in read if not any(file.damage for file in files))
        return {hash(tuple(file.data for file in files)) for files in whole}
    return set()


def _was_made_of(image: Address, capture: Address) -> bool:
    """Whether an image has a capture's name and most of its sectors, though it has been edited."""
    if len({text.split_name(each.place[1])[0].casefold() for each in (image, capture)}) > 1:
        return False
    with suppress(MdrError):
        disks = (addresses.disk_at(each.path, each.member) for each in (image, capture))
        return reads.compare(*(reads.copy_of(disk.floppy) for disk in disks)).mostly_agrees
    return False


class Neighbours:
    """The files of one folder. Its ordinary images are read only if it has any other kind."""

    def __init__(self, files: Sequence[Address]) -> None:
        self._files = files

    @cached_property
    def _images(self) -> dict[Address, set[int]]:
        images = (file for file in self._files if naming.has_writable_extension(file.extension))
        return {image: _songs_on(image) for image in images}

    def image_of(self, file: Address) -> Address | None:
        """Return the ordinary image that stands for this capture or oddly named image, if any."""
        if naming.has_writable_extension(file.extension) or not self._images:
            return None
        own = _songs_on(file)
        for image, songs in self._images.items():
            if (own and own <= songs) or _was_made_of(image, file):
                return image
        return None
