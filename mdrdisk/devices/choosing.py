"""Which drive a DEVICE means, and whether it may be written."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from mdrdisk.basics import limits
from mdrdisk.basics.errors import FormatError, about
from mdrdisk.devices import greaseweazle, raw
from mdrdisk.devices.floppy_drive import FloppyDrive
from mdrdisk.devices.imaging import OwnDrive
from mdrdisk.floppy.geometry import Geometry
from mdrdisk.removable import mounts


@contextmanager
def _own(name: str, seconds: float, *, to_write: bool = False) -> Iterator[OwnDrive]:
    with raw.opened(name, seconds, to_write=to_write) as drive:
        yield OwnDrive(drive, seconds)


def to_read(name: str) -> AbstractContextManager[FloppyDrive]:
    """The device is not opened for writing."""
    if greaseweazle.is_named(name):
        return greaseweazle.opened(name)
    return _own(name, limits.READ_SECONDS)


def to_write(
    name: str, geometry: Geometry, *, dry_run: bool
) -> AbstractContextManager[FloppyDrive]:
    """A Greaseweazle has only floppies, of which the system knows nothing."""
    if greaseweazle.is_named(name):
        return greaseweazle.opened(name)
    return _claimed(name, geometry, dry_run)


@contextmanager
def _claimed(name: str, geometry: Geometry, dry_run: bool) -> Iterator[FloppyDrive]:
    """Open a drive whose floppy has this geometry, and keep everything else off it.

    Nothing is unmounted, locked or opened for writing until the drive is known to be no other kind.
    """
    with about(name):
        device = raw.device_path(name)
        if not raw.is_device(device):
            raise FormatError("not-a-drive")
        mounts.require_whole_drive(device)
        with _own(name, limits.WRITE_SECONDS) as drive:
            drive.require_size(geometry)
            if dry_run:
                yield drive
                return
        mounts.release(device)
        with _own(name, limits.WRITE_SECONDS, to_write=True) as drive:
            drive.lock()
            drive.require_size(geometry)  # another may have been plugged in under this name
            yield drive
