"""How each kind of floppy emulator wants its disks laid out on the stick."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import IO, ClassVar

from mdrdisk import report, text
from mdrdisk.disks.instrument import Instrument
from mdrdisk.errors import FormatError, MdrError, NoRoomError, about
from mdrdisk.floppy import containers, directory, gotek
from mdrdisk.floppy.geometry import Geometry
from mdrdisk.library import collection, naming
from mdrdisk.storage import files, history, saving
from mdrdisk.storage.change import Change


class Layout:
    """FlashFloppy with a display: images with readable names, which it sorts."""

    size: ClassVar[str | None] = None  # the only one that the emulator takes
    settings: ClassVar[dict[str, str] | None] = {"nav-mode": "native"}
    numbers: ClassVar[range] = range(1, 10_000)
    pattern: ClassVar[str] = r"([0-9]{3,4})\b.*"

    change: Change

    def __init__(self, out: str, hfe: bool) -> None:
        if hfe and self.settings is None:
            raise FormatError("a Gotek's factory firmware cannot read HFE", "Leave out --hfe.", out)
        self.folder = Path(out)
        self.extension = ".hfe" if hfe else ".img"
        self._next: Iterator[int] = iter(())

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
        return naming.has_image_extension(name) and not directory.is_litter(name)

    def start(self, used: list[str]) -> None:
        """Number on from the highest disk that is, or ever was, there."""
        found = (re.fullmatch(self.pattern, name, re.IGNORECASE) for name in used)
        self._next = count(max((int(f[1]) + 1 for f in found if f), default=self.numbers.start))

    def make_ready(self) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        saving.sweep(self.folder)

    def pretend(self, subject: str) -> str:
        """The name that the next disk would get."""
        return self._name(self._number(), subject)

    def _number(self) -> int:
        if (number := next(self._next)) not in self.numbers:
            raise NoRoomError(
                f"this emulator has no disk after {self.numbers[-1]}", file=self.folder
            )
        return number

    def _name(self, number: int, subject: str) -> str:
        words = re.sub(r"[^A-Za-z0-9&'()+-]+", " ", text.to_ascii(subject))[:32].strip()
        return f"{number:04} {words}".strip() + self.extension

    def write(self, sectors: bytes, geometry: Geometry, subject: str) -> str:
        """Add one disk, whole or not at all, and return its name."""
        path = self.folder / self.pretend(subject)
        data = containers.wrap(sectors, geometry, self.extension)
        self.change.expect(path, None)
        self.change.write(path, data)
        return path.name

    def finish(self) -> None:
        """Called once after the last disk."""

    def configure(self, kind: type[Instrument]) -> list[str]:
        """Write FF.CFG. One that is there is the user's, so only say what it lacks."""
        if self.settings is None:
            return []
        wanted = {"interface": kind.interface, **self.settings}
        home = _child(self.folder, "FF")
        path = _child(home if home.is_dir() else self.folder, "FF.CFG")
        if not path.exists():
            lines = [f"# FlashFloppy settings for the {kind.name}, written by mdrdisk."]
            lines += (f"{key} = {value}" for key, value in wanted.items())
            self.change.write(path, "".join(f"{line}\r\n" for line in lines).encode())
            return []
        present = {"nav-mode": "native"}
        for line in text.decode_file(files.read_file(path)).lower().splitlines():
            key, _, value = line.partition("#")[0].partition("=")
            present[key.strip()] = value.strip(' \t"').replace("default", "native")
        lacking = [
            f"'{key} = {value}'" for key, value in wanted.items() if present.get(key) != value
        ]
        return [f"{path} was left as it is; it lacks {' and '.join(lacking)}"] * bool(lacking)


def _child(folder: Path, name: str) -> Path:
    """A stick ignores letter case, so a folder that will be copied to one must too."""
    return folder / next((n for n in os.listdir(folder) if n.upper() == name), name)


class Indexed(Layout):
    """FlashFloppy with three digits, HxC and Nalbantov."""

    settings: ClassVar[dict[str, str] | None] = {"nav-mode": "indexed"}
    numbers = range(1000)
    pattern = r"DSKA([0-9]{4}).*"

    def _name(self, number: int, subject: str) -> str:
        return f"DSKA{number:04}{self.extension.upper()}"


class Folders(Layout):
    """A Gotek SFRM72-FU-DL: a folder of files for each disk."""

    size = "720k"
    settings = None
    numbers = range(1, 1000)
    pattern = r"([0-9]{3})"

    def _is_disk(self, name: str) -> bool:
        return re.fullmatch(self.pattern, name) is not None and (self.folder / name).is_dir()

    def _name(self, number: int, subject: str) -> str:
        return f"{number:03}"

    def make_ready(self) -> None:
        super().make_ready()
        for leftover in self.folder.glob(f".*{saving.TEMPORARY}"):
            if leftover.is_dir():
                shutil.rmtree(leftover)

    def write(self, sectors: bytes, geometry: Geometry, subject: str) -> str:
        path, temporary = self.folder / self.pretend(subject), saving.temporary_in(self.folder)
        volume = containers.mount(sectors)
        with about(path):
            try:
                temporary.mkdir()
                for entry in volume.root.live:
                    data = volume.salvage(entry).data
                    saving.write_file(temporary / entry.short, data)
                    self.change.remember(
                        Path(os.path.realpath(path)) / entry.short, None, history.digest(data)
                    )
                saving.require_new(path, force=False)
                temporary.rename(path)
            finally:
                shutil.rmtree(temporary, ignore_errors=True)
        saving.flush_folder(self.folder)
        return path.name


class Dump(Layout):
    """A Gotek SFR1M44: one file, for an imaging tool to write to the stick."""

    size = "1440k"
    settings = None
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
        own = (self.file, *map(self.index_path, (".csv", ".html", ".jsonl")))
        return real in map(os.path.realpath, own)

    def existing(self) -> list[str]:
        if not self.file.exists():
            return []
        with files.window(self.file) as stick:
            numbers = list(gotek.numbers(stick))
            if not numbers or (
                len(stick) % gotek.STRIDE and not collection.is_dump(str(self.file))
            ):
                raise MdrError("exists and is not a stick's dump", "Choose another name.")
        return [f"{self.file}#{number}" for number in numbers]

    def start(self, used: list[str]) -> None:
        saving.require_writable(self.file)
        super().start([*used, *self._unformatted()])

    def _unformatted(self) -> list[str]:
        """The last slot that holds anything: it may be a disk in a format that we do not know."""
        if self.file.exists():
            with files.window(self.file) as stick:
                for number in reversed(range(min(gotek.MOST_DISKS, len(stick) // gotek.STRIDE))):
                    if (data := gotek.slot(stick, number)[:]).strip(data[:1]):
                        return [f"#{number}"]
        return []

    def write(self, sectors: bytes, geometry: Geometry, subject: str) -> str:
        number = self._number()
        with about(self.file):
            self._spool = self._spool or tempfile.TemporaryFile()  # noqa: SIM115
            self._new[number] = self._spool.tell()
            self._spool.write(sectors.ljust(gotek.STRIDE, b"\0"))
        return self._name(number, subject)

    def _name(self, number: int, subject: str) -> str:
        return f"{self.file.name}#{number}"

    def finish(self) -> None:
        if self._spool:
            with self._spool:
                self.change.write(self.file, self._pieces)

    def _pieces(self) -> Iterator[bytes]:
        size = self.file.stat().st_size if self.file.exists() else 0
        for number in range(max(max(self._new) + 1, -(-size // gotek.STRIDE))):
            if self._spool and number in self._new:
                self._spool.seek(self._new[number])
                yield self._spool.read(gotek.STRIDE)
            elif number * gotek.STRIDE < size:
                with files.window(self.file) as stick:
                    old = stick.part(number * gotek.STRIDE, gotek.STRIDE)[:]
                yield old.ljust(gotek.STRIDE * (number < max(self._new)), b"\0")
            else:
                yield bytes(gotek.STRIDE)

    def configure(self, kind: type[Instrument]) -> list[str]:
        report.note(
            f"write {self.file} to the stick with an imaging tool; copying it is not enough"
        )
        if max(self._new, default=0) >= gotek.SMALL_MODEL_DISKS:
            report.note(
                f"it has more than {gotek.SMALL_MODEL_DISKS} disks, which not every model shows"
            )
        return []


LAYOUTS = {"flashfloppy": Layout, "indexed": Indexed, "folders": Folders, "gotek": Dump}
