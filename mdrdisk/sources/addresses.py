"""Where a source's file is, and reading it from there.

An address is small, so that thousands cost little memory and can be handed to another process.
"""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mdrdisk.basics import memory, report, text
from mdrdisk.basics.errors import FormatError, MdrError, about
from mdrdisk.basics.messages import Message
from mdrdisk.computer import archives, files
from mdrdisk.disks import health, image_files, opening, selection
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.formats.song_file import CatalogueEntry, SongFile
from mdrdisk.midi import smf
from mdrdisk.sources import reading


class Address(NamedTuple):
    path: str
    member: str = ""  # within the zip archive at `path`
    on_disk: str = ""  # within the image at `path` or `member`
    part: str | None = None
    listed: CatalogueEntry | None = None  # what a catalogue beside it says
    song: tuple[str, int] | None = None  # its catalogue's folder or its disk, and its place there
    named: bool = False  # by the user, and not only met in a folder
    is_numbered: bool = False  # as a `SongFile` is
    playlist: str = ""  # that names it
    turn: int = 0  # the line there

    @property
    def label(self) -> str:
        label = f"{self.path}/{self.member}" if self.member else self.path
        return f"{label}:{self.on_disk or self.part}" if self.on_disk or self.part else label

    @property
    def extension(self) -> str:
        return text.split_name(self.on_disk or self.member or self.path)[1]

    @property
    def home(self) -> str:
        """The folder, disk or playlist that its song belongs to."""
        return self.playlist or (self.song[0] if self.song else self.place[0])

    @property
    def place(self) -> tuple[str, str]:
        """Its folder and its name."""
        if not (self.member or self.on_disk):
            return os.path.split(self.path)
        inner, _, name = (self.on_disk or self.member).rpartition("/")
        outer = self._replace(on_disk="").label if self.on_disk else self.path
        return f"{outer}/{inner}".rstrip("/"), name


Addresses = tuple[Address, ...]
"""The files of one song, the main one first."""


@memory.held
def disk_at(path: str, member: str = "") -> OpenDisk:
    if member:
        return OpenDisk(f"{path}/{member}", image_files.volume_in(path, member))
    return opening.for_reading(path)


def head(address: Address) -> bytes:
    if address.on_disk:
        return load(address).data
    if address.member:
        return archives.opened(address.path).read(address.member, smf.HEAD)
    with files.window(address.path) as window:
        return window[0 : smf.HEAD]


def load(address: Address) -> SongFile:
    """Read the file at an address, with whatever its disk or its catalogue says of the song."""
    with about(address.label):
        if address.listed and address.listed.refusal:
            raise MdrError("refused", refusal=address.listed.refusal)
        if address.on_disk:
            disk = disk_at(address.path, address.member)
            song, (entry, *_) = selection.select(disk, "/" + address.on_disk)[0]
            data = disk.read(entry)
            if (found := health.of_file(entry, data, song)).code == "blank-sector":
                report.note("file-has-damage", path=entry.name, damage=found.damage)
            return reading.on_disk(disk, song, entry, data, address.label)
        if address.member:
            data = archives.opened(address.path).read(address.member)
            file = SongFile(address.label, address.place[1], data)
        else:
            file = reading.read_loose(address.path, address.part)
    if address.is_numbered:
        file = replace(file, is_numbered=True)
    if listed := address.listed:
        return replace(file, title=listed.title, kind=listed.kind, record=listed.record)
    return file


def load_song(song: Sequence[Address]) -> list[SongFile]:
    """Nothing, for a style, a multi pad or a voice that was met among the songs."""
    main, *others = map(load, song)
    if not (code := smf.accessory(main.data)):
        return [main, *others]
    what = Message(code)
    if song[0].named:
        raise FormatError("accessory", file=main.label, what=what)
    report.note("passed-over.accessory", path=main.label, what=what)
    return []


def name_as_released(address: Address) -> str:
    """The first release read every unmarked name in an archive as code page 437."""
    if address.member and not address.on_disk:
        stored = archives.opened(address.path).members[address.member].filename
        return stored.replace("\\", "/").rpartition("/")[2]
    return address.place[1]
