"""The drive or folder that a stick's files go to: whether it will do, and is still there."""

import os
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError, NoRoomError, NotFoundError, about
from mdrdisk.changes.change import Change, Lock
from mdrdisk.changes.step_writer import Heading
from mdrdisk.computer import saving
from mdrdisk.removable import listing
from mdrdisk.sticks.emulators import Layout

_USUAL_CLUSTER = 4096  # where the system does not say
_INDEX_BYTES = 200  # for a song, in each of the three indexes


class Destination:
    def __init__(self, folder: Path) -> None:
        self._name, real = str(folder), Path(os.path.realpath(folder))
        self._home = next((str(each) for each in (real, *real.parents) if each.exists()), "")
        if not self._home:  # a drive letter that nothing has
            raise NotFoundError("no-such-file")
        self._was_top = listing.is_top(self._home)
        self._drive = listing.at(self._home) if self._was_top else None
        self._cluster = _USUAL_CLUSTER
        if sys.platform != "win32":
            self._cluster = os.statvfs(self._home).f_frsize or _USUAL_CLUSTER

    def require_usable(self, *, only_fat: bool) -> None:
        """Any drive may carry disks to another computer, so its format is refused only if asked."""
        drive = self._drive
        if (drive and drive.read_only) or not os.access(self._home, os.W_OK):
            raise MdrError("stick-read-only" if drive else "folder-read-only", file=self._name)
        if drive and (error := drive.wrong_format):
            if only_fat:
                raise error
            report.extend([error.cause])
        if drive and drive.warning:
            report.note(drive.warning)

    @property
    def free(self) -> int:
        if self._drive and self._drive.free is not None:
            return self._drive.free
        return shutil.disk_usage(self._home).free

    def require_room(self, files: Sequence[int], songs: int, spare: int) -> None:
        """`songs` is how many the indexes will list."""
        sizes = (*files, *[songs * _INDEX_BYTES + 1] * 3, spare)
        needed = sum(size + -size % self._cluster for size in sizes)
        if files and needed > self.free:
            raise NoRoomError("stick-too-small", file=self._name, needed=needed, free=self.free)

    def _has_gone(self) -> bool:
        """The folder that a stick was opened in may outlast it, on the computer's own drive."""
        return self._was_top and not listing.is_top(self._home)

    def require_present(self) -> None:
        if self._has_gone():
            raise MdrError("stick-pulled-out", file=self._name)

    def explain(self, error: MdrError) -> MdrError:
        """A system may go on showing a stick's folder, and fail at everything in it."""
        is_unlisted = self._drive and not listing.at(self._home)
        if is_unlisted or self._has_gone():
            return MdrError("stick-pulled-out", file=self._name)
        return error


@contextmanager
def opened(
    layout: Layout, action: str, *, dry_run: bool, only_fat: bool, deletes: bool = False
) -> Iterator[Destination]:
    """One step of `undo`. When the block has ended, all that it wrote is on the medium.

    Unless it `deletes` disks, it replaces only blank ones and indexes, and so needs no history.
    """
    with about(layout.folder):
        if layout.folder.exists() and not layout.folder.is_dir():
            raise MdrError("not-a-folder")
        destination = Destination(layout.folder)
        destination.require_usable(only_fat=only_fat)
    try:
        with about(layout.folder), Lock(layout.folder, dry_run=dry_run) as lock:
            heading = Heading(action, keeps_creations=True)
            layout.change = Change(lock, heading, loses_nothing=lambda: not deletes)
            yield destination
            if not dry_run:
                saving.flush_drive(layout.folder)
            destination.require_present()
    except MdrError as error:
        raise destination.explain(error) from error.__cause__
