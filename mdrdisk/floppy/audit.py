"""What is wrong with a volume's structure."""

from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

from mdrdisk.basics import text
from mdrdisk.basics.errors import DamagedError
from mdrdisk.floppy.directory import Entry, is_legal
from mdrdisk.floppy.geometry import SECTOR, boot_fault
from mdrdisk.floppy.medium import Headless
from mdrdisk.floppy.volume import BAD, Table, Volume


class Fault(NamedTuple):
    code: str
    message: str  # "{}" stands for the entries, so that a caller can name them as songs
    entries: tuple[Entry, ...] = ()
    repairable: bool = True
    blocks_edits: bool = False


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
            raise DamagedError(
                f"the disk is damaged: {fault.message.format(names)}",
                "An edit could make it worse. Run 'mdrdisk check --repair' or 'mdrdisk recover'.",
            )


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
    why = (
        "is unreadable"
        if volume.unreadable(0, SECTOR)
        else boot_fault(volume.boot, volume.geometry)
    )
    if isinstance(volume.medium, Headless):
        yield Fault("boot-sector", "the image lacks its first sector, so no emulator can read it")
    elif why:
        yield Fault("boot-sector", f"the boot sector {why}, so a PC will offer to format the disk")


def _tables(volume: Volume, entries: list[Entry]) -> Iterator[Fault]:
    geometry, (first, *others) = volume.geometry, volume.tables
    name = "allocation table (FAT)"
    if sectors := volume.unreadable(geometry.fat_start(0), geometry.root_start):
        in_first = sectors[0] * SECTOR < geometry.fat_start(1)
        yield Fault("fat-unreadable", f"part of the {name} is unreadable", blocks_edits=in_first)
    elif others:
        # Saving writes the first copy over the second, which must then hold nothing better.
        disputed = tuple(
            entry
            for entry in entries
            if not (theirs := volume.follow(entry, others[0])).fault
            and theirs != volume.follow(entry, first)
            and (volume.follow(entry, first).fault or len(theirs.clusters) == volume.needs(entry))
        )
        message = f"the two copies of the {name} differ" + " about {}" * bool(disputed)
        yield Fault("fats-differ", message, disputed, blocks_edits=bool(disputed))
    elif (first[0], first[1] | 7) != (0xF00 | geometry.media, 0xFFF):
        yield Fault("fat-start", f"the {name} does not start as it should")


def _folders(volume: Volume) -> Iterator[Fault]:
    geometry = volume.geometry
    if volume.unreadable(geometry.root_start, geometry.data_start):
        # Writing a directory sector back to an HFE would put a good CRC over doubtful names.
        can_mend = not volume.medium.bad(geometry.root_start, geometry.data_start)
        message = "part of the list of files is unreadable, so songs may be missing from it"
        yield Fault("directory-unreadable", message, (), can_mend, blocks_edits=True)
    for folder, listing in volume.folders():
        where = "the folder {}" if folder else "the list of files"
        about = (folder,) if folder else ()
        if folder and len(listing.dots) < 2:
            yield Fault("folder-damaged", "the folder {} is damaged", about, not listing.live)
        if listing.junk:
            yield Fault("directory-junk", f"{where} holds entries that make no sense", about)
        if hidden := tuple(listing.stranded):
            yield Fault("directory-gap", "a gap in the list of files hides {}", hidden)
        seen: dict[bytes, Entry] = {}
        for entry in listing.live:
            if not is_legal(entry.raw):
                yield Fault("bad-name", "{} has a name that a PC refuses", (entry,))
            if seen.setdefault(entry.raw.upper(), entry) is not entry:
                yield Fault("duplicate-name", "{} has the same name as another file", (entry,))


def _chains(volume: Volume, chains: dict[Entry, list[int]]) -> Iterator[Fault]:
    owners: dict[int, Entry] = {}
    for entry, clusters in chains.items():
        fault = volume.chain(entry).fault
        if fault:
            what = "runs in a circle" if fault == "loop" else "breaks off"
            message = f"the FAT's record of where {{}} lies {what}"
            yield Fault(f"chain-{fault}", message, (entry,), blocks_edits=True)
        elif not entry.is_folder and len(clusters) > volume.needs(entry):
            yield Fault("chain-long", "{} takes more space than its size says", (entry,))
        if not owners.keys().isdisjoint(clusters):
            other = next(owners[cluster] for cluster in clusters if cluster in owners)
            message = "the FAT gives the same space to {}"
            yield Fault("chain-crossed", message, (other, entry), blocks_edits=True)
        owners.update(dict.fromkeys(clusters, entry))
    if lost := lost_chains(volume, volume.table, set(owners)):
        amount = text.size(sum(map(len, lost)) * volume.geometry.cluster_size)
        yield Fault("chain-lost", f"{amount} is in use but belongs to no file; it may hold songs")


def _size(volume: Volume, chains: dict[Entry, list[int]]) -> Iterator[Fault]:
    size = volume.medium.size
    if size < volume.geometry.size:
        cut = tuple(
            entry
            for entry, clusters in chains.items()
            if any(end > size for _, end in volume.spans(clusters, entry.size or None))
        )
        message = f"the image is cut off, {text.size(volume.geometry.size - size)} short; "
        message += "that takes part of {}" if cut else "no file lay there"
        yield Fault("image-cut-off", message, cut, blocks_edits=bool(cut))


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
            message = f"{{}} lies on {text.count(len(hit), 'unreadable sector')} (from {hit[0]})"
            yield Fault("bad-sector", message, (entry,), repairable=False)
    table = volume.table
    spare = {c for c in map(geometry.cluster_of, sectors) if c in geometry.cluster_range} - owned
    if spare := {cluster for cluster in spare if table[cluster] != BAD}:
        message = f"{text.size(len(spare) * geometry.cluster_size)} of unused space is unreadable"
        yield Fault("bad-free-sector", message)
