"""Mending a volume's structure. No cluster that holds data is written to or given up."""

import struct
from itertools import pairwise

from mdrdisk.basics import sector_filler
from mdrdisk.basics.errors import DamagedError
from mdrdisk.basics.messages import Message
from mdrdisk.floppy import directory, orphans
from mdrdisk.floppy.directory import DELETED, ENTRY, Entry
from mdrdisk.floppy.editor import Draft, Editor
from mdrdisk.floppy.geometry import NO_LABEL, SECTOR, boot_fault, mended_boot
from mdrdisk.floppy.placement import Basis, Judge, Placement, Rescue
from mdrdisk.floppy.volume import BAD, END, FREE, Volume


def repair(source: Volume, judge: Judge, namer: orphans.Namer, done: list[str]) -> Editor:
    """Mend the directories, give each file its clusters, and make files of what nobody owns."""
    geometry = source.geometry
    if source.medium.bad(geometry.root_start, geometry.data_start):
        raise DamagedError("directory-beyond-repair")
    editor = Editor(source, repairing=True)
    if source.medium.size < geometry.size:
        done.append(Message("did.restore-size"))
    _mend_directories(editor, source, judge, done)
    # The mended directories over the tables as they were: both copies, faults and all.
    view = Volume(Draft(bytearray(editor.data), source.medium), geometry)
    entries = view.entries()
    heads = orphans.heads(view, namer)
    rescue = Rescue(view, judge, {*heads, *(entry.cluster for entry in entries)})
    placed = rescue.settle(entries)
    root = source.root
    unowned = any(view.table[head] != FREE and head not in rescue.taken for head in heads)
    names_are_lost = bool(root.junk or root.stranded or unowned)
    names_are_lost |= bool(source.unreadable(geometry.root_start, geometry.data_start))
    found = orphans.collect(rescue, heads, namer, in_free_space=names_are_lost)
    _write_table(editor, view, placed, [orphan.clusters for orphan in found], done)
    for orphan in found:
        done.append(orphans.adopt(editor, orphan))
    label = editor.root.labels[0].raw if editor.root.labels else NO_LABEL
    if boot_fault(source.boot, geometry) or source.unreadable(0, SECTOR):
        done.append(Message("did.write-boot-sector"))
    boot = bytes(SECTOR) if source.unreadable(0, SECTOR) else source.boot
    editor.put(0, mended_boot(boot, geometry, label))
    editor.draft.stays_bad -= set(range(geometry.root_start // SECTOR))  # all written afresh
    return editor


def _room(volume: Volume, clusters: list[int]) -> int:
    return len(clusters) * volume.geometry.cluster_size


def _mend_directories(editor: Editor, source: Volume, judge: Judge, done: list[str]) -> None:
    geometry = source.geometry
    for sector in source.unreadable(geometry.root_start, geometry.data_start):
        editor.put(sector * SECTOR, bytes((DELETED,)).ljust(ENTRY, b"\0") * (SECTOR // ENTRY))
        done.append(Message("did.clear-sector", sector=sector))
    live = {c for entry in source.entries() for c in source.chain(entry).clusters}
    for folder, listing in source.folders():
        if folder and len(listing.dots) < 2:
            if not listing.live:
                editor.strike(folder)
                done.append(Message("did.remove-folder", path=folder.path))
            continue
        revived = [e for e in listing.stranded if _can_revive(source, e, live, judge)]
        for offset in (*listing.junk, *(e.offset for e in listing.stranded if e not in revived)):
            editor.put(offset, bytes((DELETED,)))
        if revived:
            places = directory.places(source.folder_spans(folder))
            for at in places[: places.index(revived[-1].offset)]:
                editor.put(at, bytes((editor.data[at] or DELETED,)))
            done.append(Message("did.bring-back", names=[entry.path for entry in revived]))
        if listing.junk or len(revived) < len(listing.stranded):
            done.append(Message("did.strike-junk"))
        names: set[str] = set()
        for entry in (*listing.live, *revived):
            if entry.short in names or not directory.is_legal(entry.raw):
                taken = {other.short for other in (*listing.live, *revived)} | names
                name = directory.fit_name(entry.short, taken)
                editor.rename(entry, directory.raw_name(name))
                done.append(Message("did.rename", path=entry.path, name=name))
                names.add(name)
            names.add(entry.short)


def _can_revive(volume: Volume, entry: Entry, live: set[int], judge: Judge) -> bool:
    """A leftover from before a format has neither a chain nor sound contents of its own."""
    chain = volume.chain(entry)
    if not chain.clusters or entry.cluster in live:
        return False
    if not chain.fault:
        return live.isdisjoint(chain.clusters)
    in_a_row = volume.geometry.cluster_range[entry.cluster - 2 :][: volume.needs(entry)]
    return bool(judge(entry.name, volume.gather(list(in_a_row), entry.size).data))


def _write_table(
    editor: Editor,
    view: Volume,
    placed: dict[Entry, Placement],
    lost: list[list[int]],
    done: list[str],
) -> None:
    old = view.table
    table = [0xF00 | view.geometry.media, END, *(BAD if link == BAD else FREE for link in old[2:])]
    owned: set[int] = set()
    copies = []

    def link(chain: list[int]) -> None:
        owned.update(chain)
        for cluster, following in pairwise((*chain, END)):
            table[cluster] = following

    editor.expected = {}
    for entry, (clusters, basis, resized) in sorted(
        placed.items(), key=lambda p: p[1].basis is Basis.SHARED
    ):
        if entry.is_folder and not clusters:
            editor.strike(entry)
            continue
        size = _room(view, clusters) if resized else min(entry.size, _room(view, clusters))
        data = view.gather(clusters, size).data
        if not entry.is_folder:
            editor.expected[entry.offset] = (entry.raw, data)
        own = [cluster for cluster in clusters if cluster not in owned]
        link(own)
        if len(own) < len(clusters):
            copies.append((entry, clusters, own))
        elif not entry.is_folder and not _is_as_recorded(view, entry, clusters, size):
            _point(editor, entry, clusters, size)
            done.append(_relinked(entry, basis, size))
    for chain in lost:
        link(chain)
    editor.set_table(table)
    for entry, clusters, own in copies:
        _unshare(editor, view, entry, clusters, set(own))
        done.append(Message("did.unshare", path=entry.path))
    if len(view.tables) > 1 or tuple(table) != tuple(old):
        done.append(Message("did.write-fats"))


def _is_as_recorded(view: Volume, entry: Entry, clusters: list[int], size: int) -> bool:
    return size == entry.size and clusters == view.follow(entry, view.table).clusters


def _relinked(entry: Entry, basis: Basis, size: int) -> str:
    if size < entry.size:
        return Message("did.shorten", path=entry.path, size=size)
    if basis is Basis.GUESSED:
        return Message("did.relink-by-guess", path=entry.path)
    return Message("did.relink", path=entry.path)


def _point(editor: Editor, entry: Entry, clusters: list[int], size: int) -> None:
    first = clusters[0] if clusters else 0
    editor.put(entry.offset + directory.CLUSTER_AT, struct.pack("<HI", first, size))


def _unshare(
    editor: Editor, view: Volume, entry: Entry, clusters: list[int], own: set[int]
) -> None:
    size = view.geometry.cluster_size
    chain = [c if c in own else editor.allocate(view.gather([c], size).data)[0] for c in clusters]
    for cluster, following in pairwise((*chain, END)):
        editor.allocator.table[cluster] = following
    _point(editor, entry, chain, entry.size)


def fence_bad_space(editor: Editor, done: list[str]) -> None:
    """Mark unreadable free clusters in the FAT, so that no instrument records on them."""
    geometry, table = editor.geometry, list(editor.allocator.table)
    sectors = {*editor.draft.stays_bad, *sector_filler.sectors(bytes(editor.data))}
    clusters = {geometry.cluster_of(sector) for sector in sectors}
    spare = [c for c in clusters if c in geometry.cluster_range and table[c] == FREE]
    if spare:
        for cluster in spare:
            table[cluster] = BAD
        editor.set_table(table)
        done.append(Message("did.fence", size=_room(editor, spare)))
