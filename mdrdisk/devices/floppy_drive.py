"""What `read` and `write` need of a drive, whichever way it is attached."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

from mdrdisk.basics.errors import FormatError
from mdrdisk.floppy.geometry import Geometry
from mdrdisk.floppy.reads import Copy, Sectors

Advance = Callable[[float, float], object]
"""Called with the bytes that are done, and with all that there are."""


class FloppyDrive(ABC):
    if_unreadable: str  # the code of the advice for a floppy of which nothing can be read
    can_format = False

    @abstractmethod
    def shape(self, size: str | None) -> tuple[Geometry, int]:
        """Return the floppy's geometry and its count of sectors. `size` is the owner's word."""

    @abstractmethod
    def fetch(
        self, geometry: Geometry, wanted: Sequence[int], retries: int, advance: Advance
    ) -> Sectors:
        """Return those of the wanted sectors, which are in order, that can be read."""

    @abstractmethod
    def write(self, sectors: bytes, geometry: Geometry, advance: Advance) -> None:
        """Write every sector. `advance` is first called when the floppy has been changed."""

    def copy(self, size: str | None, retries: int, advance: Advance) -> Copy:
        geometry, count = self.shape(size)
        if not (good := self.fetch(geometry, range(count), retries, advance)):
            raise FormatError("disk-unreadable", self.if_unreadable)
        return Copy(geometry, count, good)
