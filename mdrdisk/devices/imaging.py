"""A floppy in the computer's own drive, sector by sector."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import groupby

from mdrdisk.basics.errors import FormatError, MdrError, NotFoundError
from mdrdisk.devices import raw
from mdrdisk.devices.floppy_drive import Advance, FloppyDrive
from mdrdisk.floppy.geometry import GEOMETRIES, MOST_CYLINDERS, SECTOR, Geometry
from mdrdisk.floppy.reads import Sectors, numbered

_SMALL, _LARGE = GEOMETRIES["720k"], GEOMETRIES["1440k"]
_MOST = MOST_CYLINDERS * _LARGE.cylinder_size


def _runs(sectors: Sequence[int], geometry: Geometry) -> Iterator[list[int]]:
    """Group sectors that follow one another on one track."""

    def run_of(item: tuple[int, int]) -> tuple[int, int]:
        index, sector = item
        return sector - index, sector // geometry.sectors_per_track

    return ([sector for _, sector in run] for _, run in groupby(enumerate(sectors), run_of))


class OwnDrive(FloppyDrive):
    if_unreadable = "advice.no-720k"

    def __init__(self, drive: raw.Drive, seconds: float) -> None:
        """It waits so many seconds for each request."""
        self._drive, self._seconds = drive, seconds

    def _attempt(self, offset: int, length: int = SECTOR) -> bytes | None:
        try:
            data = raw.patiently(lambda: self._drive.read(offset, length), self._seconds)
        except OSError as error:
            if raw.is_empty_drive(error):
                raise NotFoundError("drive-empty") from error
            return None
        return data if len(data) == length else None

    def _reads_within(self, start: int, end: int) -> bool:
        """Tries a few sectors, spread out, since any one may be bad."""
        step = max((end - start) // SECTOR // 8, 1) * SECTOR
        return any(map(self._attempt, range(start, end, step)))

    def shape(self, size: str | None) -> tuple[Geometry, int]:
        stated = raw.patiently(self._drive.size, self._seconds)
        if stated > _MOST or (not stated and self._attempt(_MOST)):
            code = "larger-than-a-floppy.size" if stated else "larger-than-a-floppy"
            raise FormatError(code, size=stated)
        if not self._reads_within(0, stated or _SMALL.size):
            if not stated:
                raise NotFoundError("drive-empty-or-unreadable", "advice.no-720k")
            raise FormatError("disk-unreadable", "advice.no-720k")
        beyond = MOST_CYLINDERS * _SMALL.cylinder_size
        is_large = stated > beyond if stated else self._reads_within(beyond, _LARGE.size)
        found = _LARGE if is_large else _SMALL
        if size in (None, found.name):
            return found, -(-max(found.size, stated) // SECTOR)
        if found is _SMALL:
            raise FormatError("disk-is-720k")
        if self._reads_within(_SMALL.size, stated or _LARGE.size):
            raise FormatError("disk-is-1440k")
        return _SMALL, _SMALL.size // SECTOR

    def fetch(
        self, geometry: Geometry, wanted: Sequence[int], retries: int, advance: Advance
    ) -> Sectors:
        """A track at a time; a track that fails is read again one sector at a time."""
        good: dict[int, bytes] = {}
        done = 0
        for run in _runs(wanted, geometry):
            if run[1:] and (data := self._attempt(run[0] * SECTOR, len(run) * SECTOR)):
                good |= numbered(data, run[0])
            for number in (number for number in run if number not in good):
                attempts = (self._attempt(number * SECTOR) for _ in range(1 + retries))
                if sector := next(filter(None, attempts), None):
                    good[number] = sector
            done += len(run)
            advance(done * SECTOR, len(wanted) * SECTOR)
        return good

    def require_size(self, geometry: Geometry) -> None:
        """Refuse any drive that is not just as large as this floppy, and so also every stick."""
        size = raw.patiently(self._drive.whole_size, self._seconds)
        if size == geometry.size:
            return
        if not size:
            raise NotFoundError("drive-empty-or-unreadable", "advice.format-first")
        for other in (each for each in GEOMETRIES.values() if each.size == size):
            raise FormatError("wrong-density", found=other.name, wanted=geometry.name)
        raise FormatError("not-images-size", size=size, wanted=geometry.size)

    def lock(self) -> None:
        try:
            raw.patiently(self._drive.lock, self._seconds)
        except PermissionError as error:
            raise MdrError("floppy-in-use") from error

    def write(self, sectors: bytes, geometry: Geometry, advance: Advance) -> None:
        """The list of files is wiped first and written last.

        So a floppy that is only partly written looks unformatted, and never like a whole one.
        """
        track = geometry.cylinder_size // 2
        starts = range(0, len(sectors), track)
        listing = [start for start in starts if start < geometry.data_start]
        steps = [(start, bytes(track)) for start in listing]
        steps += ((at, sectors[at : at + track]) for at in (*starts[len(listing) :], *listing))
        for done, (start, data) in enumerate(steps, 1):
            self._write_track(start, data, cylinder=start // geometry.cylinder_size)
            advance(len(sectors) * done / len(steps), len(sectors))
        with suppress(OSError):  # some drives refuse, and have written all the same
            raw.patiently(self._drive.flush, self._seconds)
        self._attempt(starts[-1])  # which pushes the first tracks out of the drive's own cache

    def _write_track(self, start: int, data: bytes, cylinder: int) -> None:
        try:
            if raw.patiently(lambda: self._drive.write(start, data), self._seconds) == len(data):
                return
        except OSError as error:
            if raw.is_empty_drive(error):
                raise NotFoundError("drive-empty") from error
            if raw.is_protected(error):
                raise MdrError("floppy-protected") from error
        raise MdrError("track-not-written", track=cylinder)
