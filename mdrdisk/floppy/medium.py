"""The interface between a FAT volume and the file that holds its sectors, and the raw image."""

from collections.abc import Collection
from typing import Protocol


class ByteSource(Protocol):
    """Bytes in memory, or a file that is read as it is sliced."""

    def __len__(self) -> int: ...
    def __getitem__(self, span: slice, /) -> bytes | bytearray: ...


class Medium:
    """A raw image: the sectors in order and nothing else. Other containers subclass this."""

    container = "raw"
    is_read_only = False

    def __init__(self, data: ByteSource) -> None:
        self.data = data
        self.size = len(data)

    def read(self, start: int, end: int) -> bytes:
        """The sectors' bytes; fewer where the image is cut off."""
        return bytes(self.data[start:end])

    def bad(self, start: int, end: int) -> list[int]:
        """The sectors in this span of bytes that the container itself marks as unreadable."""
        return []

    def strangers(self) -> list[str]:
        """Any sectors in the file that are no part of the disk, in words."""
        return []

    def store(self, sectors: bytes, heal: Collection[int] = ()) -> bytes:
        """The whole file with new contents. A bad sector stays bad unless it is in `heal`."""
        return sectors + self.read(len(sectors), self.size)


class Headless(Medium):
    """A raw image whose maker left out the first sector, which on a Yamaha disk is unreadable."""

    _MISSING = 512

    def __init__(self, data: ByteSource) -> None:
        super().__init__(data)
        self.size += self._MISSING

    def read(self, start: int, end: int) -> bytes:
        blank = bytes(max(0, min(end, self._MISSING) - start))
        return blank + self.data[max(0, start - self._MISSING) : max(0, end - self._MISSING)]
