"""An image as one read of a floppy, which may lack sectors; and giving it those."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from mdrdisk.basics import sector_filler
from mdrdisk.basics.errors import MdrError, about
from mdrdisk.changes import next_steps
from mdrdisk.changes.change import Change, Lock
from mdrdisk.changes.step_writer import Heading
from mdrdisk.disks import image_files, opening
from mdrdisk.floppy import containers, reads
from mdrdisk.floppy.geometry import SECTOR
from mdrdisk.floppy.medium import Headless
from mdrdisk.floppy.reads import Copy
from mdrdisk.floppy.volume import Volume

_FILLING, _NEW_READS = "read --merge", ("read", "merge")  # as the history calls them


def volume_of(name: str) -> Volume:
    """A read may have lost all that marks it as a disk, except its size."""
    with image_files.image_bytes(name) as file:
        by_size_alone = containers.shows_its_size(file)
    return opening.for_reading(name, by_size_alone=by_size_alone).floppy


def _is_edit(before: Copy, after: Copy) -> bool:
    """Whether the later image was made from the earlier, and did not just take its name."""
    return set(after.bad) <= set(before.bad) and reads.compare(before, after).mostly_agrees


def as_read(name: str, now: Copy) -> Copy:
    """Return all that its floppy has given an image, without the edits that `undo` can take back.

    An edit moves no song's data, so a sector that is still lacking still belongs where it did.
    """
    oldest = now
    gained: dict[int, bytes] = {}
    with suppress(MdrError, OSError):
        for action, version in next_steps.versions_back(Path(os.path.realpath(name))):
            data = b"".join(version.contents())
            before = reads.copy_of(image_files.mount_bytes(data, by_size_alone=True))
            if action == _FILLING:
                gained |= {n: oldest.good[n] for n in before.bad if n in oldest.good}
            elif action in _NEW_READS or not _is_edit(before, oldest):
                break
            oldest = before
    return oldest._replace(good={**oldest.good, **gained})


class WeakRead:
    """An image that is locked, so that it can be given the sectors which it lacks."""

    def __init__(self, lock: Lock) -> None:
        self._lock, data = lock, lock.read(lock.name)
        self._volume = image_files.mount_bytes(data, by_size_alone=containers.shows_its_size(data))
        self.copy = reads.copy_of(self._volume)
        self.as_read = as_read(lock.name, self.copy)

    def fill(self, found: reads.Sectors) -> None:
        """Write those of the sectors that it lacks, as one step of `undo`. Any other byte stays."""
        medium = self._volume.medium
        if not (gained := [number for number in self.copy.bad if number in found]):
            return
        sectors = bytearray(medium.read(0, self.copy.length * SECTOR))
        sectors += self.copy.sectors[len(sectors) :]
        if isinstance(medium, Headless):
            sectors[:SECTOR] = sector_filler.SECTOR
        for number in gained:
            sectors[number * SECTOR : (number + 1) * SECTOR] = found[number]
        with about(self._lock.name):
            image = medium.store(bytes(sectors), heal=gained)
        Change(self._lock, Heading(_FILLING)).write(self._lock.name, image)


@contextmanager
def to_fill(name: str) -> Iterator[WeakRead]:
    with opening.locked(name, dry_run=False) as lock, lock:
        yield WeakRead(lock)
