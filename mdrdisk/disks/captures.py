"""The captures that were decoded last. A worn one takes seconds, and the page asks often."""

import os
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import NamedTuple

from mdrdisk.basics.errors import MdrError
from mdrdisk.computer.files import Window
from mdrdisk.floppy import containers
from mdrdisk.floppy.tracks import TrackMedium

_KEPT = 16  # each has about twice its disk's size


class _Version(NamedTuple):
    path: str
    member: str
    size: int
    times: tuple[int, int]
    inode: int


_decoded: dict[_Version, TrackMedium] = {}
_lock = threading.Lock()  # or two requests for one capture would both decode it


def decoded(
    path: str, member: str, open: Callable[[], AbstractContextManager[Window]]
) -> TrackMedium:
    """`open` gives the capture at `path`, or this member of the archive there."""
    status = os.stat(path)
    times = status.st_mtime_ns, status.st_ctime_ns
    version = _Version(os.path.realpath(path), member, status.st_size, times, status.st_ino)
    with _lock:
        if (medium := _decoded.pop(version, None)) is None:
            with open() as file:
                if not (container := containers.container_of(file)):
                    raise MdrError("changed-meanwhile")
                medium = container.open(file)
        _decoded[version] = medium
        if len(_decoded) > _KEPT:
            del _decoded[next(iter(_decoded))]
        return medium
