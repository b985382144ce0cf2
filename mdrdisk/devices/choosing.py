"""Which drive a DEVICE means."""

from collections.abc import Iterator
from contextlib import contextmanager

from mdrdisk.devices import raw
from mdrdisk.devices.floppy_drive import FloppyDrive
from mdrdisk.devices.imaging import OwnDrive


@contextmanager
def to_read(name: str) -> Iterator[FloppyDrive]:
    """The device is not opened for writing."""
    with raw.opened(name) as drive:
        yield OwnDrive(drive)
