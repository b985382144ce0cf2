"""How each kind of floppy emulator wants its disks laid out on the stick."""

import os
import re
import shutil
import tempfile
import unicodedata
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from contextlib import nullcontext, suppress
from itertools import chain, count
from pathlib import Path
from typing import IO, ClassVar

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import DamagedError, FormatError, MdrError, NoRoomError, about
from mdrdisk.changes.change import Change
from mdrdisk.changes.index_files import JOURNAL, LEDGER
from mdrdisk.computer import files, held_files, ownership, saving
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.store import FOLDER, Store
from mdrdisk.disks import opening, recover
from mdrdisk.floppy import containers, directory, gotek
from mdrdisk.floppy.geometry import GEOMETRIES, Geometry
from mdrdisk.floppy.volume import Volume
from mdrdisk.sources import found_songs, naming
from mdrdisk.sticks import ff_cfg, numbering

_LONG_LIST = 200  # FlashFloppy has been seen to cut a sorted list at 328 disks
_HFE_GROWTH = 2.75  # an HFE image is nearly this much larger than its sectors


def _image(disk: Store) -> tuple[bytes, Geometry]:
    assert isinstance(disk, Volume)
    return disk.medium.read(0, disk.geometry.size), disk.geometry


def _has_erased_songs(blank: Path) -> bool:
    """A quick format leaves them. Every sector is read, so only a disk whose turn has come is."""
    if blank.is_dir():
        return False
    with about(blank):
        return bool(found_songs.songs(recover.recover(opening.for_reading(str(blank)).floppy)))


class Layout:
    """FlashFloppy with a display: images with readable names, which it sorts."""

    size: ClassVar[str | None] = None  # the only one that the emulator takes
    has_settings: ClassVar[bool] = True
    keeps_labels: ClassVar[bool] = True
    sorts_names: ClassVar[bool] = True  # and else it finds each disk by its number
    numbers: ClassVar[range] = range(1, 10_000)
    pattern = r"([0-9]{3,4})\b.*"
    change: Change

    def __init__(self, out: str, hfe: bool) -> None:
        if hfe and not self.has_settings:
            raise FormatError("factory-gotek-without-hfe", file=out)
        self.folder = Path(out)
        self.is_fixed = False  # it came with all the disks that it can have
        self.hfe = hfe
        self.extension = ".img"
        self._next: Iterator[str] = iter(())
        self._blanks: deque[str] = deque()

    def index_path(self, extension: str) -> Path:
        return self.folder / f"index{extension}"

    def is_own(self, real: str) -> bool:
        """Whether a real path is part of the output, and so no source."""
        home, path = Path(os.path.realpath(self.folder)), Path(real)
        return path == home or (path.parent == home and self._is_disk(path.name))

    def existing(self) -> list[str]:
        """The disks that are there, as paths."""
        names = sorted(os.listdir(self.folder), key=text.natural) if self.folder.is_dir() else []
        return [str(self.folder / name) for name in names if self._is_disk(name)]

    def _is_disk(self, name: str) -> bool:
        return naming.has_writable_extension(name) and not directory.is_litter(name)

    def can_reach(self, name: str) -> bool:
        return True

    def would_name(self, name: str, old: "Layout") -> bool:
        """Whether a disk of another layout may keep its name in this one."""
        if type(self) is type(old) and self.hfe == old.hfe:
            return True
        has_number = self._is_disk(name) and re.fullmatch(self.pattern, name, re.IGNORECASE)
        return bool(has_number) and name.lower().endswith(".hfe") == self.hfe

    def start(self, used: list[str], blanks: list[str]) -> None:
        """Blank disks come first. Then numbers go on from the highest that ever was there."""
        self._next = self._numbers_after(used)
        self._blanks = deque(filter(self.can_reach, blanks))
        endings = Counter(name.lower().endswith(".hfe") for name in used)
        self.extension = ".hfe" if self.hfe or endings[True] > endings[False] else ".img"

    def _numbers_after(self, used: list[str]) -> Iterator[str]:
        if self.sorts_names:
            return numbering.after(used)
        found = (re.fullmatch(self.pattern, name, re.IGNORECASE) for name in used)
        first = max((int(f[1]) + 1 for f in found if f), default=self.numbers.start)
        return map(str, range(first, self.numbers.stop))

    def make_ready(self) -> None:
        ownership.make_folder(self.folder)

    def claim(self, subject: str) -> str:
        """The name of the next disk."""
        while self._blanks:
            name = self._blanks.popleft()
            if not _has_erased_songs(self.folder / name):
                return name
            report.note("erased-disk-kept", name=name)
        if self.is_fixed:
            raise NoRoomError("stick-full", file=self.folder)
        if (number := next(self._next, None)) is None:
            raise NoRoomError("no-disk-number-left", file=self.folder, number=self.numbers[-1])
        return self._name(number, subject)

    def _name(self, number: str, subject: str) -> str:
        words = re.sub(r"[^A-Za-z0-9&'()+-]+", " ", text.to_ascii(subject))[:32].strip()
        return f"{number} {words}".strip() + self.extension

    def shown(self, name: str) -> str:
        """What the emulator's display calls a disk."""
        return name

    def number_of(self, name: str) -> int | None:
        found = re.match("[0-9]{1,6}(?![0-9])", self.shown(name))
        return int(found[0]) if found else None

    def new_files(self, name: str, size: str, contents: Sequence[int]) -> Sequence[int]:
        """The sizes of what a disk adds to the stick. `contents` are those of its own files."""
        if (self.folder / name).exists():
            return []
        growth = _HFE_GROWTH if name.lower().endswith(".hfe") else 1
        return [round(GEOMETRIES[size].size * growth)]

    def spare_room(self, size: str) -> int:
        """A file is written beside the one that it replaces."""
        return round(GEOMETRIES[size].size * _HFE_GROWTH) if self._blanks else 0

    def write(
        self, name: str, disk: Store, interface: str | None, *, over_songs: bool = False
    ) -> None:
        """Write one disk, whole or not at all. Only `over_songs` replaces one in use."""
        path, data, (sectors, geometry) = self.folder / name, None, _image(disk)
        if path.exists():
            file = self.change.lock.read(path)
            with suppress(FormatError, DamagedError) if over_songs else nullcontext():
                old = containers.mount(containers.for_interface(file, geometry, interface))
                if not (over_songs or old.is_blank()):
                    raise MdrError("changed-meanwhile", file=path)
                is_sound_hfe = file.startswith(b"HXC") and not old.medium.bad(0, geometry.size)
                is_usable = is_sound_hfe or not over_songs
                if is_usable and old.geometry == geometry and not old.medium.strangers():
                    data = old.medium.store(sectors)  # an HFE keeps its maker's settings
        else:
            self.change.lock.expect(path, None)
        data = data or containers.wrap(sectors, geometry, path.suffix, interface=interface)
        self.change.write(path, data)

    def finish(self, request: Request, *, anew: bool = False) -> None:
        """Called once after the last disk. `anew` says that the stick had another layout."""
        needed = {"nav-mode": "native"}
        short_lists = {"folder-sort": "small"}
        if len(self.existing()) > _LONG_LIST:
            needed |= short_lists
        config = ff_cfg.Config(self.folder)
        if config.hxc_mode and config.mode != "slots":
            report.note("hxc-configuration")
        config.provide(self.change, request, needed, short_lists, anew=anew)


class Indexed(Layout):
    """FlashFloppy with three digits, HxC and Nalbantov."""

    sorts_names = False
    numbers = range(1000)

    def __init__(self, out: str, hfe: bool) -> None:
        super().__init__(out, hfe)
        self._config = ff_cfg.Config(self.folder)
        self.pattern = re.escape(self._config.prefix) + r"([0-9]{4}).*"

    def can_reach(self, name: str) -> bool:
        found = re.fullmatch(self.pattern, name, re.IGNORECASE)
        return found is not None and int(found[1]) in self.numbers

    def _name(self, number: str, subject: str) -> str:
        return f"{self._config.prefix}{number:0>4}{self.extension.upper()}"

    def shown(self, name: str) -> str:
        found = re.fullmatch(self.pattern, name, re.IGNORECASE)
        return f"{int(found[1]):03}" if found else name

    def finish(self, request: Request, *, anew: bool = False) -> None:
        needed = {"nav-mode": "indexed"}
        # The emulator may remember another stick's prefix.
        prefix = {"indexed-prefix": f'"{self._config.prefix}"'}
        self._config.provide(self.change, request, needed, prefix, anew=anew)


class Folders(Layout):
    """A Gotek SFRM72-FU-DL: a folder of files for each disk."""

    size: ClassVar[str | None] = "720k"
    has_settings = sorts_names = keeps_labels = False
    numbers = range(1, 1000)
    pattern = r"([0-9]{3})"

    def _is_disk(self, name: str) -> bool:
        return re.fullmatch(self.pattern, name) is not None and (self.folder / name).is_dir()

    def can_reach(self, name: str) -> bool:
        return int(name) in self.numbers and not os.listdir(self.folder / name)

    def _name(self, number: str, subject: str) -> str:
        return f"{number:0>3}"

    def new_files(self, name: str, size: str, contents: Sequence[int]) -> Sequence[int]:
        return [1, *contents]  # the folder takes a cluster too

    def spare_room(self, size: str) -> int:
        return 0

    def make_ready(self) -> None:
        super().make_ready()
        for leftover in files.scan(self.folder):
            if leftover.name.endswith(saving.TEMPORARY) and leftover.is_dir():
                shutil.rmtree(leftover)

    def write(
        self, name: str, disk: Store, interface: str | None, *, over_songs: bool = False
    ) -> None:
        path, temporary = self.change.target / name, saving.temporary_in(self.folder)

        with about(path):
            try:
                ownership.make_folder(temporary)
                written = {}
                for entry in disk.entries():
                    if entry.is_folder:
                        ownership.make_folder(temporary / entry.path)
                    else:
                        written[path / entry.path] = data = disk.salvage(entry).data
                        saving.write_checked(temporary / entry.path, data)
                self.change.remember(written)
                with suppress(FileNotFoundError):
                    path.rmdir()  # which fails unless it is still blank
                held_files.replace(temporary, path)
            finally:
                shutil.rmtree(temporary, ignore_errors=True)
        saving.flush_folder(self.folder)

    def finish(self, request: Request, *, anew: bool = False) -> None:
        """The factory firmware has no settings."""


class SongFolders(Folders):
    """For an instrument that needs no emulator: a folder of songs for each folder of sources."""

    size = FOLDER
    numbers = range(1, 100_000)

    def _is_disk(self, name: str) -> bool:
        is_finished = not name.endswith(saving.TEMPORARY)
        return is_finished and opening.is_marked_folder(str(self.folder / name))

    def start(self, used: list[str], blanks: list[str]) -> None:
        super().start([], [])
        present = os.listdir(self.folder) if self.folder.is_dir() else []
        self._taken = {name.casefold() for name in present}

    def _name(self, number: str, subject: str) -> str:
        stem = text.file_name(self._spelled(subject).lstrip(".") or "Songs")
        names = chain([stem], (f"{stem} {n}" for n in count(2)))
        name = next(name for name in names if name.casefold() not in self._taken)
        self._taken.add(name.casefold())
        return name

    def _spelled(self, subject: str) -> str:
        return text.to_shift_jis(subject)[:32]


class AlbumFolders(SongFolders):
    """The same for a piano, on which a folder's name is all the title that an album has."""

    def _spelled(self, subject: str) -> str:
        return " ".join(unicodedata.normalize("NFC", subject).split())[:64]


class Dump(Layout):
    """A Gotek SFR1M44: one file, for an imaging tool to write to the stick."""

    size = "1440k"
    has_settings = sorts_names = False
    numbers = range(gotek.MOST_DISKS)
    pattern = r".*#([0-9]+)"

    def __init__(self, out: str, hfe: bool) -> None:
        super().__init__(out, hfe)
        path = Path(out)
        is_file = not path.is_dir() and (path.exists() or bool(path.suffix))
        self.file = path if is_file else path / "stick.img"
        self.folder = self.file.parent
        self._stem = f"{path.stem}-index" if is_file else "index"
        self._new: dict[int, int] = {}  # each disk's place in the spool
        self._spool: IO[bytes] | None = None

    def index_path(self, extension: str) -> Path:
        return self.folder / (self._stem + extension)

    def is_own(self, real: str) -> bool:
        own = (self.file, *map(self.index_path, (".csv", ".html", LEDGER, JOURNAL)))
        return real in map(os.path.realpath, own)

    def existing(self) -> list[str]:
        if not self.file.exists():
            return []
        with files.window(self.file) as stick:
            numbers = list(gotek.numbers(stick))
            is_dump = len(stick) % gotek.STRIDE == 0 or gotek.is_dump(stick)
            if not (numbers and is_dump):
                raise MdrError("not-a-dump")
        return [f"{self.file}#{number}" for number in numbers]

    def can_reach(self, name: str) -> bool:
        return _slot(name) in self.numbers

    def start(self, used: list[str], blanks: list[str]) -> None:
        saving.require_writable(self.file)
        slots = -(-self.file.stat().st_size // gotek.STRIDE) if self.file.exists() else 0
        is_ours = any(self.index_path(ending).exists() for ending in (LEDGER, JOURNAL))
        has_factory_size = slots >= gotek.SMALL_MODEL_DISKS and not is_ours
        self.is_fixed = self.is_fixed or bool(blanks) or has_factory_size
        super().start([*used, *(() if self.is_fixed else self._unformatted(slots))], blanks)

    def _unformatted(self, slots: int) -> list[str]:
        """The last slot that holds anything: it may be a disk in a format that we do not know."""
        for number in reversed(range(slots)):
            with files.window(self.file) as stick:
                if (data := gotek.slot(stick, number)[:]).strip(data[:1]):
                    return [f"#{number}"]
        return []

    def write(
        self, name: str, disk: Store, interface: str | None, *, over_songs: bool = False
    ) -> None:
        with about(self.file):
            self._spool = self._spool or tempfile.TemporaryFile()  # noqa: SIM115
            self._new[_slot(name)] = self._spool.tell()
            self._spool.write(_image(disk)[0])

    def _name(self, number: str, subject: str) -> str:
        return f"{self.file.name}#{number}"

    def shown(self, name: str) -> str:
        return f"{_slot(name):03}"

    def new_files(self, name: str, size: str, contents: Sequence[int]) -> Sequence[int]:
        return [] if self.is_fixed else [gotek.STRIDE]

    def spare_room(self, size: str) -> int:
        return self.file.stat().st_size if self.file.exists() else 0

    def finish(self, request: Request, *, anew: bool = False) -> None:
        if self._spool:
            with self._spool:
                self.change.write(self.file, self._pieces)
        report.note("dump-needs-imaging", path=self.file)
        if max(self._new, default=0) >= gotek.SMALL_MODEL_DISKS and not self.is_fixed:
            report.note("dump-too-long-for-some", most=gotek.SMALL_MODEL_DISKS)

    def _pieces(self) -> Iterator[bytes]:
        size, last = self.file.stat().st_size if self.file.exists() else 0, max(self._new)
        for number in range(max(last + 1, -(-size // gotek.STRIDE))):
            piece = b""
            if number * gotek.STRIDE < size:
                with files.window(self.file) as stick:
                    piece = stick.part(number * gotek.STRIDE, gotek.STRIDE)[:]
            if number <= last and not self.is_fixed:
                piece = piece.ljust(gotek.STRIDE, b"\0")
            if self._spool and number in self._new:
                self._spool.seek(self._new[number])
                piece = self._spool.read(gotek.DISK) + piece[gotek.DISK :]
            yield piece


def _slot(name: str) -> int:
    return int(name.rpartition("#")[2])


LAYOUTS = {"flashfloppy": Layout, "indexed": Indexed, "folders": Folders, "gotek": Dump}
