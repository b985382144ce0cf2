"""A folder, an image or a stick that is served. Requests name things only within it."""

import os
import re
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple

from mdrdisk.basics import text
from mdrdisk.basics.errors import FormatError, MdrError, NotFoundError, about
from mdrdisk.operations import browse, choices

ON_DRIVE = "//"  # between a drive's key and a disk's name, in which it cannot occur
_DEPTH_OF_A_STICK = 3  # its top, a disk's folder, and a song's


class ServedFolder:
    def __init__(self, place: str, key: str = "", title: str = "") -> None:
        """A drive has a `key`."""
        if not os.path.exists(place):
            raise NotFoundError("no-such-file", file=place)
        self.place, self.key = os.path.realpath(place), key
        self.is_folder = os.path.isdir(self.place)
        self.root = self.place if self.is_folder else os.path.dirname(self.place)
        self.title = text.printable(title or _title(Path(self.place)))
        self._known: dict[str, ServedDisk] = {}
        self._scanned = 0  # when the folder had last been modified then
        self._gone: dict[str, ServedDisk] = {}  # disks that undo may bring back

    def scan(self) -> "list[ServedDisk]":
        modified = self._modified()
        disks = [ServedDisk(self, path) for path in browse.names_in(self.place)]
        self._known, self._scanned = {disk.name: disk for disk in disks}, modified
        return disks

    def _modified(self) -> int:
        with about(self.place):
            return os.stat(self.root).st_mtime_ns

    def listing(self) -> int:
        """Return a number that changes when a disk comes or goes at the top of the folder."""
        if self._modified() != self._scanned:
            self.scan()
        return hash(frozenset(self._known)) & 0xFFFF_FFFF

    def holds(self, path: str) -> bool:
        return Path(os.path.realpath(path)).is_relative_to(self.root)

    def may_change(self, path: str) -> bool:
        return self.holds(path) if self.is_folder else os.path.realpath(path) == self.place

    def remember(self, disk: "ServedDisk") -> None:
        self._gone[disk.name] = disk

    def disk(self, name: str, *, or_gone: bool = False) -> "ServedDisk":
        """Only a disk that was found in the folder can be named. No path is taken on trust."""
        if name not in self._known:
            self.scan()
        disk = self._known.get(name) or (self._gone.get(name) if or_gone else None)
        if not (disk and self.holds(disk.path) and self.holds(re.sub("#[0-9]+$", "", disk.path))):
            raise NotFoundError("no-such-disk", file=name.rpartition(ON_DRIVE)[2])
        return disk

    def new_path(self, name: str) -> str:
        """For something that is to be made directly in the folder."""
        if not self.is_folder:
            raise MdrError("one-image-served")
        wanted = name.strip()
        path = os.path.join(self.root, wanted)
        if text.file_name(wanted) != wanted or wanted.startswith(".") or not self.holds(path):
            raise FormatError("bad-new-name", name=wanted)
        return path

    def new_image_path(self, name: str) -> str:
        """The owner need not type the ending."""
        is_complete = not name.strip() or name.strip().lower().endswith(choices.IMAGE_ENDINGS)
        return self.new_path(name if is_complete else f"{name.strip()}.img")

    def free_path(self, stem: str, ending: str) -> str:
        """'Disk 3' if 'Disk 2' is taken, and 'Jazz 2' if 'Jazz' is."""
        name = text.file_name(text.file_name(stem.lstrip(". "))[:40])
        numbered = re.fullmatch(r"(.*) ([0-9]{1,3})", name)
        start, last = (numbered[1], int(numbered[2])) if numbered else (name, 1)
        later = (f"{start} {number}" for number in count(last + 1))
        paths = (self.new_path(each + ending) for each in chain([name], later))
        return next(path for path in paths if not os.path.lexists(path))

    def require_no_way_out(self, stick: str) -> None:
        """A link in a stick's folder could lead its index, or a blank disk, to somewhere else."""
        for folder, folders, files in os.walk(stick):
            for inner in (os.path.join(folder, each) for each in (*folders, *files)):
                if not self.holds(inner):
                    raise MdrError("link-leaves-served-folder", file=inner)
            if len(Path(folder).relative_to(stick).parts) + 1 >= _DEPTH_OF_A_STICK:
                folders.clear()


def _title(place: Path) -> str:
    """The shortcut's folder has the program's name, which would not say where the disks are."""
    if place.name == "mdrdisk":
        return os.path.join(place.parent.name, place.name)
    return place.name or str(place)


class ServedDisk(NamedTuple):
    folder: ServedFolder
    path: str

    @property
    def _relative(self) -> str:
        inner = self.path.removeprefix(self.folder.root).lstrip(os.sep)
        return text.printable(inner.replace(os.sep, "/")) or "."

    @property
    def name(self) -> str:
        """As requests give it."""
        key = self.folder.key
        return f"{key}{ON_DRIVE}{self._relative}" if key else self._relative

    @property
    def label(self) -> str:
        """As the owner sees it."""
        return self.folder.title if self._relative == "." else self._relative
