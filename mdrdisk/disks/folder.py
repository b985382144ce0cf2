"""A folder of files as a disk: a floppy in a drive, a factory Gotek's disk, or a song folder.

Links are never followed, so nothing that a catalogue names can lie outside it.
"""

import os
import re
import shutil
import stat
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from mdrdisk.basics import limits, report, text
from mdrdisk.basics.errors import (
    DamagedError,
    FormatError,
    InUseError,
    MdrError,
    NoRoomError,
    about,
    too_deep,
)
from mdrdisk.basics.messages import Message
from mdrdisk.changes import plan_files
from mdrdisk.computer import files, mac_tags, saving
from mdrdisk.contracts.store import FOLDER
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Directory, Entry
from mdrdisk.floppy.geometry import GEOMETRIES, SECTOR, Geometry
from mdrdisk.floppy.volume import Salvage


def _is_hidden(name: str) -> bool:
    return directory.is_litter(name) or plan_files.is_ours(name) or name.endswith(saving.TEMPORARY)


def _raw_name(name: str) -> bytes:
    with suppress(FormatError):
        return directory.raw_name(name)
    return directory.NO_NAME


def _pending_in(folder: str) -> dict[str, str | None]:
    """A folder is read as it will be once the change that a killed command left is finished."""
    from mdrdisk.changes import plans  # most folders have no plan

    report.note("change-pending", folder=folder)
    try:
        with about(folder):
            return plans.outcome(Path(os.path.realpath(folder)))
    except DamagedError as error:
        report.note(error.headline)
        return {}


class Folder:
    boot, label = b"", ""
    is_shared = True

    def __init__(self, path: str) -> None:
        """The folder need not exist yet."""
        self.path = os.path.realpath(path)
        self._is_goteks = re.fullmatch("[0-9]{3}", os.path.basename(os.path.abspath(path)))
        self.changed = False
        self.is_floppy = True  # and so holds no more than one
        self._only_small = False
        self._numbers = count(1)
        self._listings: dict[str, list[Entry]] = {}
        self._found: dict[int, tuple[Entry, int]] = {}  # as on the computer, with their times
        self._new: dict[int, bytes] = {}
        self._links: set[str] = set()
        self._tags: dict[int, Entry] = {}  # a Mac's, which are in no listing
        self._going_tags: list[str] = []
        self.in_use: dict[str, InUseError] = {}  # the files that could not be read, by their paths
        self.is_unfinished = plan_files.has_leftovers(self.path)
        self._pending = _pending_in(path) if self.is_unfinished else {}

    def _scan(self, prefix: str) -> list[Entry]:
        home = os.path.join(self.path, prefix)
        if prefix.count("/") > limits.FOLDER_DEPTH:
            raise too_deep(home)
        with about(home):
            found = self._on_the_computer(prefix) | self._to_come(prefix)
        return [self._found_entry(n, prefix, found[n]) for n in sorted(found, key=text.natural)]

    def _on_the_computer(self, prefix: str) -> dict[str, os.stat_result]:
        home, found = os.path.join(self.path, prefix), {}
        if os.path.isdir(home):
            pending = {path.upper() for path in self._pending}
            for each in files.scan(home):
                path = (prefix + each.name).upper()
                if files.is_link(each) or not (each.is_dir() or each.is_file()):
                    self._links.add(path)
                elif not (_is_hidden(each.name) or path in pending):
                    found[each.name] = each.stat()
        return found

    def _to_come(self, prefix: str) -> dict[str, os.stat_result]:
        """The files and folders that an unfinished change has yet to put here."""
        found: dict[str, os.stat_result] = {}
        for path, source in self._pending.items():
            if source and path.startswith(prefix):
                name, _, rest = path.removeprefix(prefix).partition("/")
                found[name] = os.stat(self.path if rest else os.path.join(self.path, source))
        return found

    def _found_entry(self, name: str, prefix: str, status: os.stat_result) -> Entry:
        is_folder = stat.S_ISDIR(status.st_mode)
        entry = self._entry(name, prefix, 0 if is_folder else status.st_size, is_folder)
        entry = entry._replace(stamp=directory.stamp_of(status.st_mtime))
        self._found[entry.offset] = entry, status.st_mtime_ns
        return entry

    def _entry(self, name: str, prefix: str, size: int, is_folder: bool) -> Entry:
        raw = _raw_name(name)
        attributes = directory.FOLDER if is_folder else directory.ARCHIVE
        return Entry(
            next(self._numbers), raw, name.upper(), name, prefix, attributes, 0, size, (0, 0)
        )

    def _live(self, prefix: str) -> list[Entry]:
        if prefix not in self._listings:
            self._listings[prefix] = self._scan(prefix)
        return self._listings[prefix]

    def listing(self, folder: Entry | None) -> Directory:
        return Directory(live=self._live(f"{folder.path}/" if folder else ""))

    @property
    def root(self) -> Directory:
        return self.listing(None)

    def entries(self) -> list[Entry]:
        entries = list(self.root.live)
        for entry in entries:
            if entry.is_folder:
                entries += self.listing(entry).live
            if len(entries) > limits.ARCHIVE_MEMBERS:
                raise FormatError("too-many-files", most=limits.ARCHIVE_MEMBERS)
        return entries

    def files(self) -> list[Entry]:
        return [entry for entry in self.entries() if not entry.is_folder]

    def find(self, path: str) -> Entry | None:
        return directory.find(path, self.listing)

    def mac_tags(self) -> list[Entry]:
        """The `._` files in the root. They can be read and removed, and no listing has them."""
        if not self._tags:
            with about(self.path):
                for each in sorted(files.scan(self.path), key=lambda each: each.name):
                    is_file = each.is_file() and not files.is_link(each)
                    if is_file and each.name.startswith(mac_tags.PREFIX):
                        entry = self._entry(each.name, "", each.stat().st_size, is_folder=False)
                        self._tags[entry.offset] = entry
        return [tag for tag in self._tags.values() if tag.path not in self._going_tags]

    def _read(self, entry: Entry, start: int, end: int) -> bytes:
        if entry.offset in self._new:
            return self._new[entry.offset][start:end]
        if entry.is_folder:
            return b""
        path = entry.path if entry.offset in self._tags else self._found[entry.offset][0].path
        try:
            with files.window(os.path.join(self.path, self._pending.get(path) or path)) as file:
                files.require_size(min(end, len(file)) - start, limits.LISTING_BYTES)
                return file[start:end]
        except InUseError as error:
            self.in_use[path] = error
            raise

    def _glimpse(self, entry: Entry, start: int, end: int) -> bytes:
        """A folder can be listed even while another program keeps one of its files to itself."""
        with suppress(InUseError):
            return self._read(entry, start, end)
        return b""

    def salvage(self, entry: Entry) -> Salvage:
        try:
            return Salvage(self._read(entry, 0, 1 << 62))
        except MdrError as error:
            return Salvage(b"", Message("damage.cannot-be-read", reason=error.cause))

    def contents_key(self, entry: Entry) -> bytes | int:
        """A file that was not written is not read either, since it may be large or on a floppy."""
        return self._new.get(entry.offset, entry.offset)

    def head(self, entry: Entry) -> bytes:
        return self._glimpse(entry, 0, SECTOR)

    def tail(self, entry: Entry, size: int) -> bytes:
        return self._glimpse(entry, max(0, entry.size - size), entry.size)

    def fingerprint(self) -> str:
        facts = repr([(e.path, e.size, self._found.get(e.offset, (e, 0))[1]) for e in self.files()])
        return f"{zlib.crc32(facts.encode()):08x}"

    def suit(self, sizes: Sequence[str]) -> None:
        self.is_floppy = self.is_floppy and FOLDER not in sizes
        self._only_small = tuple(sizes) == ("720k",)

    def _usage(self) -> tuple[int, int]:
        """The size of the volume that it is on, and the room left there."""
        path = Path(self.path)
        nearest = next((each for each in (path, *path.parents) if each.exists()), path.anchor)
        usage = shutil.disk_usage(nearest)
        return usage.total, usage.free

    @property
    def geometry(self) -> Geometry:
        small, large = GEOMETRIES.values()
        if (total := self._usage()[0]) <= large.size:
            return small if total <= small.size else large
        before = sum(small.clusters_for(entry.size) for entry, _ in self._found.values())
        is_small = (self._is_goteks or self._only_small) and before <= small.clusters
        return small if is_small else large

    @property
    def size_name(self) -> str:
        self.entries()
        return self.geometry.name if self.is_floppy else FOLDER

    @property
    def cluster_size(self) -> int:
        return self.geometry.cluster_size

    @property
    def capacity(self) -> int:
        return self.geometry.clusters * self.cluster_size if self.is_floppy else self._usage()[0]

    def _space(self, sizes: Sequence[int]) -> int:
        cluster = self.cluster_size
        return sum(size + -size % cluster for size in sizes)

    @property
    def free_bytes(self) -> int:
        used = self._space([entry.size for entry in self.entries()])
        before = self._space([entry.size for entry, _ in self._found.values()])
        free = self._usage()[1] + before - used
        return max(0, min(free, self.capacity - used) if self.is_floppy else free)

    @property
    def free_entries(self) -> int:
        if not self.is_floppy:
            return limits.ARCHIVE_MEMBERS
        return self.geometry.root_entries - len(self.root.live)

    def require_room(self, sizes: Sequence[int]) -> None:
        if (missing := self._space(sizes) - self.free_bytes) > 0:
            raise directory.no_space(missing, self.free_bytes)
        if len(sizes) > self.free_entries:
            raise NoRoomError("root-full")

    @contextmanager
    def step(self) -> Iterator[None]:
        """Take back everything done inside if it fails."""
        self.entries()
        listings = {prefix: list(live) for prefix, live in self._listings.items()}
        new, going, changed = dict(self._new), list(self._going_tags), self.changed
        try:
            yield
        except BaseException:
            self._listings, self._new, self.changed = listings, new, changed
            self._going_tags = going
            raise

    def _add(self, name: str, folder: Entry | None, size: int, is_folder: bool) -> Entry:
        directory.raw_name(name)
        entry = self._entry(name.upper(), f"{folder.path}/" if folder else "", size, is_folder)
        live = self._live(entry.folder)
        taken = {name for other in live for name in (other.short, other.name.upper())}
        if entry.path.upper() in self._links or entry.short in taken:
            raise MdrError("name-taken", name=entry.path)
        live.append(entry)
        self.changed = True
        return entry

    def create(self, name: str, data: bytes, folder: Entry | None = None) -> Entry:
        if self.is_floppy:
            self.require_room([len(data)])
        entry = self._add(name, folder, len(data), is_folder=False)
        self._new[entry.offset] = data
        return entry

    def make_folder(self, name: str, parent: Entry | None) -> Entry:
        entry = self._add(name, parent, 0, is_folder=True)
        self._listings[f"{entry.path}/"] = []
        return entry

    def _update(self, entry: Entry, **fields: object) -> None:
        live = self._live(entry.folder)
        live[:] = [e._replace(**fields) if e.offset == entry.offset else e for e in live]  # type: ignore[arg-type]
        self.changed = True

    def overwrite(self, entry: Entry, data: bytes) -> None:
        if self.salvage(entry) != (data, ""):
            self._new[entry.offset] = data
            self._update(entry, size=len(data))

    def remove(self, entry: Entry) -> None:
        if entry.offset in self._tags:
            self._going_tags.append(entry.path)
        live = self._live(entry.folder)
        live[:] = [other for other in live if other.offset != entry.offset]
        self.changed = True

    def rename(self, entry: Entry, raw: bytes) -> None:
        name = directory.short_name(raw)
        if (entry.folder + name).upper() in self._links:
            raise MdrError("name-taken", name=name)
        self._update(entry, raw=raw, short=name.upper(), name=name)

    def give_long_name(self, entry: Entry, name: str) -> None:
        """The name must be free."""
        if (entry.folder + name).upper() in self._links:
            raise MdrError("name-taken", name=name)
        self._update(entry, raw=_raw_name(name), short=name.upper(), name=name)
        self._live(entry.folder).sort(key=lambda each: text.natural(each.name))

    def reorder(self, offsets: Sequence[int]) -> None:
        """The computer decides where a folder's files stand."""

    def omit_attributes(self) -> None:
        """The computer decides which attributes a folder's files have."""

    def set_label(self, label: str) -> None:
        if label:
            raise FormatError("no-room-for-album")

    def set_time(self, entry: Entry, seconds: float) -> None:
        """The computer dates a folder's files itself."""

    def differences(self) -> tuple[dict[str, bytes | None], list[str]]:
        """The files that have to change, with None for one that goes; and the folders that go."""
        now = {entry.offset: entry for entry in self.entries()}
        before = {entry.offset: entry for entry, _ in self._found.values()}
        unmoved = {n for n in now.keys() & before.keys() if now[n].path == before[n].path}
        wanted: dict[str, bytes | None] = {
            entry.path: None for n, entry in before.items() if not (entry.is_folder or n in unmoved)
        }
        # Where letter case is ignored, two spellings of a name are one file.
        spelled = {entry.path.upper(): (entry, time) for entry, time in self._found.values()}
        for number, entry in now.items():
            is_as_it_was = number in unmoved and number not in self._new
            if not (entry.is_folder or is_as_it_was):
                old, _ = spelled.get(entry.path.upper(), (entry, 0))
                wanted[old.path] = self._read(entry, 0, entry.size)
        for path in wanted:
            self._require_unchanged(path, spelled.get(path.upper()))
        wanted.update(dict.fromkeys(self._going_tags))
        return wanted, [e.path for n, e in before.items() if e.is_folder and n not in now]

    def _require_unchanged(self, path: str, was: tuple[Entry, int] | None) -> None:
        file = Path(self.path, path)
        now = (file.stat().st_size, file.stat().st_mtime_ns) if os.path.lexists(file) else None
        if now != (was and (was[0].size, was[1])):
            raise MdrError("file-changed-meanwhile", path=path)
