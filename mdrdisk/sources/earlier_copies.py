"""Finding the image that a floppy has already been copied to."""

import os
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError
from mdrdisk.disks import opening, weak_reads
from mdrdisk.floppy import reads
from mdrdisk.floppy.geometry import SECTOR
from mdrdisk.floppy.reads import Copy
from mdrdisk.sources import disk_search

_SAMPLES = 12


class EarlierCopy(NamedTuple):
    image: str
    copy: Copy  # as the image is, or as it was if it `has_changed`
    has_changed: bool = False  # by mdrdisk's own edits, since it was made


def _is_of_one_floppy(old: Copy, new: Copy) -> bool:
    """This is stricter than for `merge`, since nobody has said that they are.

    An organ can save new settings over old ones and change one sector and no date. So no file's
    sector may differ, and the two must share most of what the weaker one has.
    """
    likeness = reads.compare(old, new)
    in_files = reads.root_sectors(new.geometry).stop
    is_unchanged = all(number < in_files for number in likeness.disagreeing)
    shares_most = 2 * len(likeness.agreeing) >= min(len(old.telling), len(new.telling))
    return likeness.is_same and is_unchanged and shares_most


def _may_be(name: str, new: Copy, samples: list[int]) -> bool:
    """A few sectors rule most images out, so that a large collection is not read whole."""
    with suppress(MdrError), opening.glance(name) as disk:
        held = ((n, disk.floppy.medium.read(n * SECTOR, (n + 1) * SECTOR)) for n in samples)
        return not samples or any(sector == new.good[n] for n, sector in held)
    return True  # it may be a read that was too weak to be listed


def _versions(name: str) -> Iterator[EarlierCopy]:
    with suppress(MdrError):
        yield EarlierCopy(name, now := reads.copy_of(weak_reads.volume_of(name)))
        if (unedited := weak_reads.as_read(name, now)) != now:
            yield EarlierCopy(name, unedited, has_changed=True)


def find(folder: str, new: Copy) -> EarlierCopy | None:
    """Return the best copy of this floppy in a folder, whatever it is called by now."""
    telling = sorted(new.telling)
    samples = telling[:: max(1, len(telling) // _SAMPLES)]
    names = disk_search.disks([folder], lambda _: None, links=False)
    with report.collecting():
        images = [name for name in names if not os.path.isdir(name) and _may_be(name, new, samples)]
        versions = (version for name in images for version in _versions(name))
        found = [version for version in versions if _is_of_one_floppy(version.copy, new)]
    return min(found, key=lambda each: (each.has_changed, len(each.copy.bad)), default=None)
