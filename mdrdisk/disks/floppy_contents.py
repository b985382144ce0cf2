"""What a real floppy holds, and so what writing over it would lose."""

from contextlib import suppress
from typing import NamedTuple

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.song import Song, describe
from mdrdisk.disks import image_files
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.floppy import audit, directory, reads
from mdrdisk.floppy.reads import Copy


class FloppyContents(NamedTuple):
    copy: Copy | None  # None if nothing at all can be read
    album: str = ""
    songs: tuple[Song, ...] = ()
    losses: tuple[str, ...] = ()  # in words: its songs, its other files, and what cannot be read

    @property
    def is_worth_keeping(self) -> bool:
        """A floppy that lists nothing may still hold erased songs."""
        return self.copy is not None and bool(self.losses or self.copy.telling)


def of(copy: Copy | None) -> FloppyContents:
    if copy is None:
        return FloppyContents(None, losses=(Message("thing.unreadable-floppy"),))
    unread = [Message("thing.unreadable-sectors", sectors=len(copy.bad))] if copy.bad else []
    with suppress(MdrError), report.collecting():
        disk = OpenDisk("", image_files.mount_bytes(copy.sectors))
        others = disk.other_files() or ([] if disk.songs else disk.files())
        files = (e.path for e in others if not directory.is_litter(e.path))
        is_orphaned = any(fault.code == "chain-lost" for fault in audit.faults(disk.floppy))
        unlisted = [Message("thing.unknown-data")] if is_orphaned else []
        losses = (*map(describe, disk.songs), *files, *unlisted, *unread)
        return FloppyContents(copy, disk.instrument.album, tuple(disk.songs), losses)
    has_data = any(map(reads.is_telling, copy.good.values()))
    return FloppyContents(copy, losses=(*[Message("thing.unknown-data")] * has_data, *unread))
