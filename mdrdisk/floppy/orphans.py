"""Data that no directory entry owns, and making files of it during a repair."""

from collections.abc import Callable
from itertools import count
from typing import NamedTuple

from mdrdisk.basics.messages import Message
from mdrdisk.floppy import audit
from mdrdisk.floppy.editor import Editor
from mdrdisk.floppy.geometry import SECTOR
from mdrdisk.floppy.placement import Basis, Rescue
from mdrdisk.floppy.volume import FREE, Volume

Namer = Callable[[bytes], tuple[str, int]]
"""Given data: the extension that its start suggests, and its size if it proves whole, else 0."""

_MOST_PIECES = 10  # more are joined in one file, or they could fill the directory


class Orphan(NamedTuple):
    clusters: list[int]
    extension: str = ".CHK"
    size: int = 0


def heads(volume: Volume, namer: Namer) -> list[int]:
    """The clusters that start like a file."""
    offsets = {
        cluster: volume.geometry.offset(cluster) for cluster in volume.geometry.cluster_range
    }
    return [c for c, at in offsets.items() if namer(volume.medium.read(at, at + SECTOR))[0]]


def collect(
    rescue: Rescue, starts: list[int], namer: Namer, *, in_free_space: bool
) -> list[Orphan]:
    """Whole files first, then whatever else the FAT calls used. Deleted files stay deleted."""
    volume, found = rescue.volume, []
    table, deleted = volume.table, {entry.cluster for entry in volume.root.deleted}
    for start in starts:
        wanted = table[start] != FREE or (in_free_space and start not in deleted)
        if not wanted or start in rescue.taken:
            continue
        for clusters in rescue.layouts(start):
            extension, size = namer(volume.gather(clusters).data)
            if size:
                own = rescue.take(clusters[: volume.geometry.clusters_for(size)], Basis.PROVEN)
                found.append(Orphan(own.clusters, extension, size))
                break
    lost = audit.lost_chains(volume, table, rescue.taken)
    pieces = [chain for chain in lost if volume.gather(chain).data.strip(b"\0")]
    if len(pieces) > _MOST_PIECES:
        pieces = [[cluster for chain in pieces for cluster in chain]]
    return [*found, *map(Orphan, pieces)]


def adopt(editor: Editor, orphan: Orphan) -> str:
    """Give a chained orphan a name, and say so."""
    data = editor.gather(orphan.clusters).data
    if orphan.size and not data[orphan.size :].strip(b"\0"):  # anything else may be part of it
        data = data[: orphan.size]
    taken = {entry.short.partition(".")[0] for entry in editor.root.live}
    stem = next(stem for n in count(1) if (stem := f"FOUND{n:03}") not in taken)
    entry = editor.enter(stem + orphan.extension, orphan.clusters[0], len(data))
    editor.expected[entry.offset] = (entry.raw, data)
    return Message("did.save-orphan", size=len(data), name=entry.name)
