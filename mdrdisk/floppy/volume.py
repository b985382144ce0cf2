"""The FAT12 reader. It trusts nothing on the disk and reads only what is asked for."""

import struct
import zlib
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from mdrdisk.basics import limits, sector_filler, text
from mdrdisk.basics.errors import DamagedError
from mdrdisk.basics.messages import Message
from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Directory, Entry
from mdrdisk.floppy.geometry import SECTOR, Geometry
from mdrdisk.floppy.medium import Medium

FREE, BAD, END = 0, 0xFF7, 0xFFF
_FIRST_END = 0xFF8
_FOLLOWING = tuple(range(1, END))
_LOW_NIBBLE = bytes(byte & 15 for byte in range(256))

Table = Sequence[int]


_PIECE = 180 * SECTOR  # copying a whole disk at once would cost fresh pages of memory


class Chain(NamedTuple):
    clusters: list[int]
    fault: str = ""  # "loop" or "short"


class Salvage(NamedTuple):
    """As much of a file as can be read, and why that is not all of it."""

    data: bytes
    damage: str = ""


def unpack_table(raw: bytes) -> tuple[int, ...]:
    raw += bytes(-len(raw) % 3)
    shifted = (int.from_bytes(raw, "little") >> 4).to_bytes(len(raw), "little")
    words = bytearray(len(raw) // 3 * 4)
    words[0::4], words[1::4] = raw[0::3], raw[1::3].translate(_LOW_NIBBLE)
    words[2::4], words[3::4] = shifted[1::3], shifted[2::3].translate(_LOW_NIBBLE)
    return struct.unpack(f"<{len(words) // 2}H", words)


class Volume:
    is_shared, path = False, ""

    def __init__(self, medium: Medium, geometry: Geometry) -> None:
        self.medium = medium
        self.geometry = geometry
        self._listings: dict[int, Directory] = {}
        self._chains: dict[Entry, Chain] = {}

    @property
    def boot(self) -> bytes:
        return self.medium.read(0, SECTOR)

    def suit(self, sizes: Sequence[str]) -> None:
        """A floppy cannot hold more than a floppy."""

    def fingerprint(self) -> str:
        data = self.medium.data[0 : len(self.medium.data)]
        return f"{zlib.crc32(data):08x}{zlib.adler32(data):08x}"

    @property
    def size_name(self) -> str:
        return self.geometry.name

    @property
    def cluster_size(self) -> int:
        return self.geometry.cluster_size

    @property
    def capacity(self) -> int:
        return self.geometry.clusters * self.geometry.cluster_size

    def table_bytes(self, copy: int) -> bytes:
        """One copy of the FAT, with zeros where it is unreadable."""
        start, end = self.geometry.fat_start(copy), self.geometry.fat_start(copy + 1)
        raw = bytearray(self.medium.read(start, end).ljust(end - start, b"\0"))
        for sector in self.unreadable(start, end):
            raw[sector * SECTOR - start : (sector + 1) * SECTOR - start] = bytes(SECTOR)
        return bytes(raw)

    @cached_property
    def tables(self) -> list[Table]:
        """The copies of the FAT that differ, the first first."""
        copies = dict.fromkeys(map(self.table_bytes, range(self.geometry.fats)))
        return [unpack_table(raw)[: self.geometry.clusters + 2] for raw in copies]

    @property
    def table(self) -> Table:
        """The copy of the FAT that accounts for the most files."""
        if len(self.tables) == 1:
            return self.tables[0]
        entries = self.root.live

        def merit(table: Table) -> tuple[int, int]:
            nonsense = sum(len(table) <= link < BAD for link in table)
            return sum(not self.follow(entry, table).fault for entry in entries), -nonsense

        return max(self.tables, key=merit)

    def links(self, start: int, table: Table) -> Chain:
        """The clusters that a table links together from `start`."""
        clusters: list[int] = []
        limit = self.geometry.clusters + 2
        for _ in range(limit):
            if not 2 <= start < limit:
                return Chain(clusters, "" if clusters and start >= _FIRST_END else "short")
            clusters.append(start)
            start = table[start]
        return Chain(list(dict.fromkeys(clusters)), "loop")

    def follow(self, entry: Entry, table: Table) -> Chain:
        if not (entry.cluster or entry.size or entry.is_folder):
            return Chain([])
        if self._is_one_run(entry, table):
            return Chain(list(range(entry.cluster, entry.cluster + self.needs(entry))))
        chain = self.links(entry.cluster, table)
        if not chain.fault and not entry.is_folder and len(chain.clusters) < self.needs(entry):
            return Chain(chain.clusters, "short")
        return chain

    def needs(self, entry: Entry) -> int:
        return self.geometry.clusters_for(entry.size)

    def chain(self, entry: Entry) -> Chain:
        """A file's clusters, from the first table that has them all."""
        if entry not in self._chains:
            self._chains[entry] = self._best_chain(entry)
        return self._chains[entry]

    def _best_chain(self, entry: Entry) -> Chain:
        chains = []
        for table in self.tables:
            chains.append(self.follow(entry, table))
            if not chains[-1].fault:
                return chains[-1]
        return max(chains, key=lambda chain: len(chain.clusters))

    def spans(self, clusters: Sequence[int], size: int | None = None) -> list[tuple[int, int]]:
        """The byte spans of these clusters, or of the first `size` bytes in them."""
        step = self.geometry.cluster_size
        left = len(clusters) * step if size is None else size
        clusters = clusters[: self.geometry.clusters_for(left)]
        if not clusters:
            return []
        starts = [0]
        if clusters != list(range(clusters[0], clusters[0] + len(clusters))):
            starts += (n for n in range(1, len(clusters)) if clusters[n] != clusters[n - 1] + 1)
        spans = []
        for first, last in zip(starts, [*starts[1:], len(clusters)], strict=True):
            start, taken = self.geometry.offset(clusters[first]), min(left, (last - first) * step)
            spans.append((start, start + taken))
            left -= taken
        return spans

    def unreadable(self, start: int, end: int) -> list[int]:
        """The sectors in this span, from a sector's start, that are bad or hold filler."""
        end += -end % SECTOR
        pieces = ((at, min(at + _PIECE, end)) for at in range(start, end, _PIECE))
        return [n for a, b in pieces for n in self._unreadable(a, self.medium.read(a, b))]

    def _unreadable(self, start: int, data: bytes) -> list[int]:
        filled = [start // SECTOR + index for index in sector_filler.sectors(data)]
        return sorted({*filled, *self.medium.bad(start, start + len(data))})

    def gather(
        self, clusters: Sequence[int], size: int | None = None, *, suspect: bool = False
    ) -> Salvage:
        """Read clusters, or their first `size` bytes, as a file.

        Sectors with a bad CRC become filler unless `suspect`.
        """
        pieces, damage = [], ""
        for start, end in self.spans(clusters, size):
            data = self.medium.read(start, end + -end % SECTOR)
            if self._unreadable(start, data):
                damage = Message("damage.unreadable-sector")
                if not suspect:
                    data = self._with_filler(start, data)
            pieces.append(data[: end - start])
            if len(data) < end - start:
                return Salvage(b"".join(pieces), Message("damage.image-ends"))
        data = b"".join(pieces)
        if size is not None and len(data) < size:
            damage = Message("damage.chain-breaks")
        return Salvage(data, damage)

    def _with_filler(self, start: int, data: bytes) -> bytes:
        for sector in self.medium.bad(start, start + len(data)):
            at = sector * SECTOR - start
            data = data[:at] + sector_filler.SECTOR + data[at + SECTOR :]
        return data

    def salvage(self, entry: Entry) -> Salvage:
        return self.gather(self.chain(entry).clusters, entry.size)

    def contents_key(self, entry: Entry) -> bytes:
        return self.salvage(entry).data

    def head(self, entry: Entry) -> bytes:
        """A file's first sector, which needs no table."""
        if entry.cluster not in self.geometry.cluster_range:
            return b""
        start = self.geometry.offset(entry.cluster)
        return self.medium.read(start, start + min(entry.size, SECTOR))

    def _is_one_run(self, entry: Entry, table: Table) -> bool:
        """Whether a table gives a file consecutive clusters, seen without walking them."""
        first = entry.cluster
        last = first + self.needs(entry) - 1
        if not 2 <= first <= last < self.geometry.clusters + 2:
            return False
        return table[last] >= _FIRST_END and tuple(table[first:last]) == _FOLLOWING[first:last]

    def tail(self, entry: Entry, size: int) -> bytes:
        """At least the last `size` bytes of a file, unchecked."""
        skipped = max(0, entry.size - size) // self.geometry.cluster_size
        left = entry.size - skipped * self.geometry.cluster_size
        if self._is_one_run(entry, self.tables[0]):
            start = self.geometry.offset(entry.cluster + skipped)
            return self.medium.read(start, start + left)
        spans = self.spans(self.chain(entry).clusters[skipped:], left)
        return b"".join([self.medium.read(start, end) for start, end in spans])

    def folder_spans(self, folder: Entry | None) -> list[tuple[int, int]]:
        if folder is None:
            start = self.geometry.root_start
            return [(start, start + self.geometry.root_entries * directory.ENTRY)]
        return self.spans(self.chain(folder).clusters)

    def listing(self, folder: Entry | None) -> Directory:
        key = folder.offset if folder else 0
        if key not in self._listings:
            runs = [(a, self.medium.read(a, b)) for a, b in self.folder_spans(folder)]
            prefix = f"{folder.path}/" if folder else ""
            listing = directory.parse(runs, prefix, self.geometry.clusters)
            is_a_files_data = folder and (listing.junk or folder.size)
            if is_a_files_data and not listing.dots:
                listing = Directory()
            self._listings[key] = listing
        return self._listings[key]

    @property
    def root(self) -> Directory:
        return self.listing(None)

    def folders(self) -> Iterator[tuple[Entry | None, Directory]]:
        """Every folder with its contents, the root first. One that loops back is read once."""
        waiting: list[Entry | None] = [None]
        seen: set[int] = set()
        entries = 0
        for folder in waiting:
            listing = self.listing(folder)
            entries += len(listing.live)
            if entries > limits.DISK_ENTRIES:
                raise _tangled()
            yield folder, listing
            for entry in listing.live:
                if entry.is_folder:
                    clusters = self.chain(entry).clusters
                    if seen.isdisjoint(clusters):
                        seen.update(clusters)
                        waiting.append(entry)

    def entries(self) -> list[Entry]:
        """Every file and folder."""
        entries = [entry for _, listing in self.folders() for entry in listing.live]
        if len(entries) > self.geometry.root_entries:
            # Thousands of names for the same clusters would multiply the work and the memory.
            budget = 32 * self.geometry.clusters
            for entry in entries:
                budget -= len(self.chain(entry).clusters)
                if budget < 0:
                    raise _tangled()
        return entries

    def files(self) -> list[Entry]:
        return [entry for entry in self.entries() if not entry.is_folder]

    def find(self, path: str) -> Entry | None:
        return directory.find(path, self.listing)

    @property
    def label(self) -> str:
        labels = self.root.labels
        return text.decode(labels[0].raw, "cp437").strip(" \0") if labels else ""

    def bad_clusters(self) -> set[int]:
        """Clusters that the container cannot hold data in."""
        sectors = self.medium.bad(self.geometry.data_start, self.geometry.size)
        return set(map(self.geometry.cluster_of, sectors))

    @property
    def free_bytes(self) -> int:
        table = self.table
        unusable = sum(table[c] == FREE for c in self.bad_clusters() if c < len(table))
        return (table[2:].count(FREE) - unusable) * self.geometry.cluster_size

    def is_blank(self) -> bool:
        """Formatted, with no file on it and no trace of one."""
        root = self.root
        if root.live or root.deleted or root.stranded or root.junk:
            return False
        unreadable = self.unreadable(self.geometry.root_start, self.geometry.data_start)
        return not (unreadable or any(any(table[2:]) for table in self.tables))

    def padded(self) -> bytes:
        """Every sector. What a cut-off image lacks is zeros if unused, and filler if used."""
        size = self.geometry.size
        present = self.medium.read(0, size)
        if len(present) == size:
            return present
        data = bytearray(present.ljust(size, b"\0"))
        for entry in self.entries():
            clusters = self.chain(entry).clusters
            for start, end in self.spans(clusters, None if entry.is_folder else entry.size):
                if end > len(present):
                    start, end = max(start, len(present)), end + -end % SECTOR
                    filler = sector_filler.SECTOR * ((end - start) // SECTOR + 1)
                    data[start:end] = filler[start - end :]
        return bytes(data)


def _tangled() -> DamagedError:
    return DamagedError("folders-tangled")
