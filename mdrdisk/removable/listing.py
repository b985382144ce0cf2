"""This system's removable drives, without a long wait for a slow one."""

import os
import sys
import threading
import time
from contextlib import suppress

from mdrdisk.basics.errors import MdrError
from mdrdisk.removable.drive import RemovableDrive

if sys.platform == "win32":
    from mdrdisk.removable import windows as system
elif sys.platform == "darwin":
    from mdrdisk.removable import macos as system
else:
    from mdrdisk.removable import linux as system

__all__ = ["at", "is_top", "plugged_in", "system"]

_PATIENCE = 2  # seconds, for all drives together


class _Probe(threading.Thread):
    """Measures one drive. Until that is done, it has what was known before."""

    def __init__(self, drive: RemovableDrive, earlier: "_Probe | None") -> None:
        super().__init__(daemon=True)
        self._drive = drive
        self.found: RemovableDrive | None = earlier.found if earlier else drive
        self.start()

    def run(self) -> None:
        self.found = system.measured(self._drive)


_probes: dict[RemovableDrive, _Probe] = {}
_one_listing = threading.Lock()


def plugged_in() -> list[RemovableDrive]:
    """A drive that has not answered since the last listing is not asked, or waited for, again."""
    attached, deadline = system.attached(), time.monotonic() + _PATIENCE
    with _one_listing:
        for drive in _probes.keys() - set(attached):
            del _probes[drive]
        asked = [d for d in attached if d not in _probes or not _probes[d].is_alive()]
        _probes.update({drive: _Probe(drive, _probes.get(drive)) for drive in asked})
        probes = {drive: _probes[drive] for drive in attached}
    for drive in asked:
        probes[drive].join(max(0, deadline - time.monotonic()))
    return [probe.found for probe in probes.values() if probe.found]


def at(folder: str | os.PathLike[str]) -> RemovableDrive | None:
    """The drive whose top this is."""
    real = os.path.realpath(folder)
    with suppress(MdrError):
        for drive in plugged_in() if is_top(real) else ():
            if drive.folder and os.path.normcase(drive.folder) == os.path.normcase(real):
                return drive
    return None


def is_top(folder: str) -> bool:
    """It asks the folder itself, so it knows at once that a stick has been pulled out."""
    return os.path.ismount(folder) and os.path.isdir(folder)
