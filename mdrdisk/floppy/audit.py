"""What is wrong with a volume's structure."""

from collections.abc import Iterator, Mapping
from itertools import compress
from typing import NamedTuple

from mdrdisk.basics.errors import DamagedError
from mdrdisk.basics.messages import Message
from mdrdisk.floppy.directory import Entry, is_legal
from mdrdisk.floppy.geometry import SECTOR, boot_fault
from mdrdisk.floppy.medium import Headless
from mdrdisk.floppy.volume import BAD, Table, Volume


class Fault(NamedTuple):
    code: str  # of its message
    entries: tuple[Entry, ...] = ()
    repairable: bool = True
    blocks_edits: bool = False
    values: Mapping[str, object] = {}

    def message(self, files: str) -> Message:
        """`files` names its entries, which a caller may know as songs."""
        return Message(self.code, files=files, **self.values)


def faults(volume: Volume) -> list[Fault]:
    entries = volume.entries()
    chains = {entry: volume.chain(entry).clusters for entry in entries}
    return [
        *_boot(volume),
        *_tables(volume, entries),
        *_folders(volume),
        *_chains(volume, chains),
        *_size(volume, chains),
        *_sectors(volume, chains),
    ]


def chain_faults(volume: Volume) -> list[Fault]:
    """Only the faults that put a file's contents in doubt."""
    entries = volume.entries()
    chains = {entry: volume.chain(entry).clusters for entry in entries}
    found = (*_tables(volume, entries), *_chains(volume, chains))
    return [fault for fault in found if fault.blocks_edits]


def require_editable(volume: Volume) -> None:
    for fault in faults(volume):
        if fault.blocks_edits:
            names = " and ".join(entry.path for entry in fault.entries[:2])
            raise DamagedError("disk-damaged", fault=fault.message(names))


def lost_chains(volume: Volume, table: Table, owned: set[int]) -> list[list[int]]:
    """Clusters that the table calls used and no file has, in the chains that they form."""
    used = compress(volume.geometry.cluster_range, table[2:])
    lost = {cluster for cluster in used if cluster not in owned and table[cluster] != BAD}
    heads = lost - {table[cluster] for cluster in lost}
    chains = []
    for cluster in (*sorted(heads), *sorted(lost)):  # the second pass is for loops
        chain = []
        while cluster in lost:
            lost.remove(cluster)
            chain.append(cluster)
            cluster = table[cluster]
        if chain:
            chains.append(chain)
    return chains


def _boot(volume: Volume) -> Iterator[Fault]:
    if isinstance(volume.medium, Headless):
        yield Fault("boot-sector.absent")
    elif volume.unreadable(0, SECTOR):
        yield Fault("boot-sector.unreadable")
    elif code := boot_fault(volume.boot, volume.geometry):
        yield Fault(code)


def _tables(volume: Volume, entries: list[Entry]) -> Iterator[Fault]:
    geometry, (first, *others) = volume.geometry, volume.tables
    if sectors := volume.unreadable(geometry.fat_start(0), geometry.root_start):
        in_first = sectors[0] * SECTOR < geometry.fat_start(1)
        yield Fault("fat-unreadable", blocks_edits=in_first)
    elif others:
        # Saving writes the first copy over the second, which must then hold nothing better.
        disputed = tuple(
            entry
            for entry in entries
            if not (theirs := volume.follow(entry, others[0])).fault
            and theirs != volume.follow(entry, first)
            and (volume.follow(entry, first).fault or len(theirs.clusters) == volume.needs(entry))
        )
        code = "fats-differ.about" if disputed else "fats-differ"
        yield Fault(code, disputed, blocks_edits=bool(disputed))
    elif (first[0], first[1] | 7) != (0xF00 | geometry.media, 0xFFF):
        yield Fault("fat-start")


def _folders(volume: Volume) -> Iterator[Fault]:
    geometry = volume.geometry
    if volume.unreadable(geometry.root_start, geometry.data_start):
        # Writing a directory sector back to an HFE would put a good CRC over doubtful names.
        can_mend = not volume.medium.bad(geometry.root_start, geometry.data_start)
        yield Fault("directory-unreadable", repairable=can_mend, blocks_edits=True)
    for folder, listing in volume.folders():
        if folder and len(listing.dots) < 2:
            yield Fault("folder-damaged", (folder,), repairable=not listing.live)
        if listing.junk:
            yield Fault("directory-junk.folder", (folder,)) if folder else Fault("directory-junk")
        if hidden := tuple(listing.stranded):
            yield Fault("directory-gap", hidden)
        seen: dict[bytes, Entry] = {}
        for entry in listing.live:
            if not is_legal(entry.raw):
                yield Fault("bad-name", (entry,))
            if seen.setdefault(entry.raw.upper(), entry) is not entry:
                yield Fault("duplicate-name", (entry,))


def _chains(volume: Volume, chains: dict[Entry, list[int]]) -> Iterator[Fault]:
    owners: dict[int, Entry] = {}
    for entry, clusters in chains.items():
        fault = volume.chain(entry).fault
        if fault:
            code = "chain-loop" if fault == "loop" else "chain-short"
            yield Fault(code, (entry,), blocks_edits=True)
        elif not entry.is_folder and len(clusters) > volume.needs(entry):
            yield Fault("chain-long", (entry,))
        if not owners.keys().isdisjoint(clusters):
            other = next(owners[cluster] for cluster in clusters if cluster in owners)
            yield Fault("chain-crossed", (other, entry), blocks_edits=True)
        owners.update(dict.fromkeys(clusters, entry))
    if lost := lost_chains(volume, volume.table, set(owners)):
        size = sum(map(len, lost)) * volume.geometry.cluster_size
        yield Fault("chain-lost", values={"size": size})


def _size(volume: Volume, chains: dict[Entry, list[int]]) -> Iterator[Fault]:
    size = volume.medium.size
    if size < volume.geometry.size:
        cut = tuple(
            entry
            for entry, clusters in chains.items()
            if any(end > size for _, end in volume.spans(clusters, entry.size or None))
        )
        code = "image-cut-off.files" if cut else "image-cut-off"
        yield Fault(code, cut, blocks_edits=bool(cut), values={"size": volume.geometry.size - size})


def _sectors(volume: Volume, chains: dict[Entry, list[int]]) -> Iterator[Fault]:
    geometry = volume.geometry
    sectors = set(volume.unreadable(geometry.data_start, geometry.size))
    if not sectors:
        return
    owned = set()
    for entry, clusters in chains.items():
        owned.update(clusters)
        spans = volume.spans(clusters, entry.size or None)
        hit = [n for a, b in spans for n in range(a // SECTOR, -(-b // SECTOR)) if n in sectors]
        if hit:
            values = {"sectors": len(hit), "first": hit[0]}
            yield Fault("bad-sector", (entry,), repairable=False, values=values)
    table = volume.table
    spare = {c for c in map(geometry.cluster_of, sectors) if c in geometry.cluster_range} - owned
    if spare := {cluster for cluster in spare if table[cluster] != BAD}:
        yield Fault("bad-free-sector", values={"size": len(spare) * geometry.cluster_size})
