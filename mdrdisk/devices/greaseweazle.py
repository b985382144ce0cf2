"""A floppy in a drive that is attached to a Greaseweazle."""

import re
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from mdrdisk.basics import sector_filler
from mdrdisk.basics.errors import FormatError, MdrError, about
from mdrdisk.devices import gw_program
from mdrdisk.devices.floppy_drive import Advance, FloppyDrive
from mdrdisk.floppy import unsupported
from mdrdisk.floppy.geometry import CYLINDERS, GEOMETRIES, SECTOR, Geometry
from mdrdisk.floppy.reads import Sectors, numbered

DEVICE = "gw"
_DRIVES = ("A", "B", "0", "1", "2", "3")  # on a PC's cable, and on a Shugart one
_FORMATS = {"720k": "ibm.720", "1440k": "ibm.1440"}
_SCANNED = (0, 1, 20, 40, 60, 79)  # the cylinders that have to show a floppy's size
_OTHER_DISKS = (10, 11)  # sectors to a track
_TRACK = re.compile(r"T(\d+)\.([01])\b")


def is_named(name: str) -> bool:
    """`./gw` is the way to name a file that is called so."""
    return re.fullmatch(r"(?i)gw(:.*)?", name) is not None


def _only(cylinders: Iterable[int]) -> list[str]:
    return ["--tracks", f"c={','.join(map(str, cylinders))}"]


def _counting(tracks: int, size: int, advance: Advance) -> Callable[[str], None]:
    """Turn the lines about tracks into progress."""
    seen = set()

    def count(line: str) -> None:
        if track := _TRACK.match(line):
            seen.add(track[0])
            advance(size * min(len(seen) / tracks, 1), size)

    return count


class Greaseweazle(FloppyDrive):
    """`gw` empties its target and deletes it on an error, so it gets only files in `scratch`."""

    if_unreadable = "advice.perhaps-unformatted"
    can_format = True

    def __init__(self, name: str, scratch: Path) -> None:
        letter = name[len(DEVICE) + 1 :].upper()
        if letter not in ("", *_DRIVES):
            raise FormatError("gw-drive-unknown", drives=_DRIVES)
        self._drive = ["--drive", letter] if letter else []
        self._program, self._scratch = gw_program.require(), scratch

    def _run(
        self, verb: str, format: str, *rest: str, each_line: Callable[[str], object] = len
    ) -> list[str]:
        arguments = [verb, "--format", format, *self._drive, *rest]
        return gw_program.run(self._program, arguments, each_line)

    def shape(self, size: str | None) -> tuple[Geometry, int]:
        geometry = GEOMETRIES[size or self._scan()]
        return geometry, geometry.size // SECTOR

    def _scan(self) -> str:
        """Damage only takes sectors away, so the fullest track tells the floppy's size."""
        target = self._scratch / "scan.imd"  # which can hold any layout
        lines = self._run("read", "ibm.scan", *_only(_SCANNED), str(target))
        counts = re.findall(r"MFM \(\d+/(\d+) sectors\)", "\n".join(lines))
        if not (most := max(map(int, counts), default=0)):
            raise FormatError("disk-unreadable", self.if_unreadable)
        fitting = [name for name, each in GEOMETRIES.items() if most <= each.sectors_per_track]
        if most in _OTHER_DISKS or not fitting:
            raise unsupported.disk(CYLINDERS * 2 * most * SECTOR)
        return fitting[0]

    def fetch(
        self, geometry: Geometry, wanted: Sequence[int], retries: int, advance: Advance
    ) -> Sectors:
        """It reads whole cylinders, and fills all that it has not read with filler."""
        per_cylinder = geometry.cylinder_size // SECTOR
        cylinders = sorted({number // per_cylinder for number in wanted} & set(range(CYLINDERS)))
        if not cylinders:
            return {}
        target = self._scratch / "read.img"
        target.unlink(missing_ok=True)
        some = _only(cylinders) if len(cylinders) < CYLINDERS else []
        counting = _counting(2 * len(cylinders), len(wanted) * SECTOR, advance)
        options = ["--retries", str(retries), *some, str(target)]
        lines = self._run("read", _FORMATS[geometry.name], *options, each_line=counting)
        has_ended = any(re.match(r"Found \d+ sectors", line) for line in lines)
        if not (has_ended and target.is_file() and target.stat().st_size == geometry.size):
            raise MdrError("gw-stopped-early")
        found = numbered(target.read_bytes())
        return {n: found[n] for n in wanted if found.get(n) not in (None, sector_filler.SECTOR)}

    def write(self, sectors: bytes, geometry: Geometry, advance: Advance) -> None:
        """It formats each track as it goes. A track's line comes before that track is written."""
        source = self._scratch / "write.img"
        source.write_bytes(sectors)
        counting = _counting(2 * CYLINDERS, len(sectors), advance)

        def count(line: str) -> None:
            if not line.startswith("T0.0"):
                counting(line)

        lines = self._run("write", _FORMATS[geometry.name], str(source), each_line=count)
        if "All tracks verified" not in lines:
            raise MdrError("gw-stopped-early")


@contextmanager
def opened(name: str) -> Iterator[Greaseweazle]:
    with about(name), tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        yield Greaseweazle(name, Path(scratch))
