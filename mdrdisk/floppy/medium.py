"""The interface between a FAT volume and the file that holds its sectors, and the raw image."""

from collections.abc import Collection
from typing import Protocol


class Bytes(Protocol):
    """Bytes in memory, or a file that is read as it is sliced."""

    def __len__(self) -> int: ...
    def __getitem__(self, span: slice, /) -> bytes | bytearray: ...


class Medium:
    """A raw image: the sectors in order and nothing else. Other containers subclass this."""

    container = "raw"

    def __init__(self, data: Bytes) -> None:
        self.data = data
        self.size = len(data)

    def read(self, start: int, end: int) -> bytes:
        """The sectors' bytes; fewer where the image is cut off."""
        return bytes(self.data[start:end])

    def bad(self, start: int, end: int) -> list[int]:
        """The sectors in this span of bytes that the container itself marks as unreadable."""
        return []

    def store(self, sectors: bytes, heal: Collection[int] = ()) -> bytes:
        """The whole file with new contents. A bad sector stays bad unless it is in `heal`."""
        return sectors + self.read(len(sectors), self.size)
