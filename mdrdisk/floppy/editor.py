"""A volume in memory that can be changed, and that checks its own work before it is saved."""

import struct
from bisect import insort
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from operator import attrgetter

from mdrdisk.basics import text
from mdrdisk.basics.errors import DamagedError, FormatError, MdrError, NoRoomError
from mdrdisk.floppy import audit, blank, containers, directory
from mdrdisk.floppy.allocator import Allocator, entry_bytes
from mdrdisk.floppy.directory import DELETED, ENTRY, Entry
from mdrdisk.floppy.geometry import NO_LABEL, SECTOR, with_label
from mdrdisk.floppy.medium import Medium
from mdrdisk.floppy.volume import FREE, Chain, Table, Volume

TAKEN, SPARED, BLANK = range(3)  # a spared cluster is free, but still holds a deleted file


class Draft(Medium):
    """The changed sectors, over the container that still knows which of them are bad."""

    def __init__(self, data: bytearray, source: Medium) -> None:
        super().__init__(data)
        self.container = source.container
        self.stays_bad = set(source.bad(0, len(data)))

    def bad(self, start: int, end: int) -> list[int]:
        return [n for n in self.stays_bad if start // SECTOR <= n and n * SECTOR < end]


class Editor(Volume):
    """Entries are changed where they stand, so whatever else a directory holds stays put."""

    _audits_source = True

    def __init__(self, source: Volume, *, repairing: bool = False) -> None:
        if strangers := source.medium.strangers():
            size, count = source.geometry.name, len(strangers)
            raise FormatError("stray-sectors", sectors=count, size=size, sector=strangers[0])
        if not repairing and self._audits_source:
            audit.require_editable(source)
        self.source = source
        self.data = bytearray(source.padded())
        self.draft = Draft(self.data, source.medium)
        super().__init__(self.draft, source.geometry)
        self.allocator = Allocator(self.geometry, source.table_bytes(0))
        self.changed = False
        self._stamp = blank.stamp()
        self._attributes = directory.ARCHIVE  # of a new file
        self._unusable = {c for c in self.bad_clusters() if c in self.geometry.cluster_range}
        # On a damaged disk, free space that is not blank may hold a song that nothing points to.
        self._spared = [*filter(self._holds_data, self.geometry.cluster_range)] if repairing else []
        self.expected = {
            entry.offset: (entry.raw, self.salvage(entry).data) for entry in self.files()
        }
        self._survey()

    @property
    def tables(self) -> list[Table]:
        return [self.allocator.table]

    def chain(self, entry: Entry) -> Chain:
        """Never from the cache, because the table changes."""
        return self.follow(entry, self.allocator.table)

    def contents_key(self, entry: Entry) -> bytes:
        """It need not be read, since `finish` refuses a file that is not as expected."""
        return self.expected[entry.offset][1]

    def _holds_data(self, cluster: int) -> bool:
        data = self.data[self.geometry.offset(cluster) : self.geometry.offset(cluster + 1)]
        return data.count(data[0]) < len(data)

    def _survey(self) -> None:
        """A byte for each cluster, so that a run of free ones can be searched for."""
        self._space = bytearray([BLANK if link == FREE else TAKEN for link in self.allocator.table])
        for entry in self.root.deleted:
            span = slice(entry.cluster, entry.cluster + self.needs(entry))
            self._space[span] = self._space[span].replace(bytes([BLANK]), bytes([SPARED]))
        for cluster in self._spared:
            self._space[cluster] = min(SPARED, self._space[cluster])
        for cluster in (0, 1, *self._unusable):
            self._space[cluster] = TAKEN

    @property
    def free_bytes(self) -> int:
        return (len(self._space) - self._space.count(TAKEN)) * self.geometry.cluster_size

    @property
    def free_entries(self) -> int:
        marks = self.data[self.geometry.root_start : self.geometry.data_start : ENTRY]
        return marks.count(0) + marks.count(DELETED)

    def require_room(self, sizes: Sequence[int]) -> None:
        """Refuse new root files of these sizes unless all of them fit."""
        self._require_clusters(sum(map(self.geometry.clusters_for, sizes)))
        if len(sizes) > self.free_entries:
            raise self._root_full()

    def _require_clusters(self, count: int) -> None:
        missing = count * self.geometry.cluster_size - self.free_bytes
        if missing > 0:
            raise directory.no_space(missing, self.free_bytes)

    def _root_full(self) -> NoRoomError:
        return NoRoomError("root-entries-used", entries=self.geometry.root_entries)

    @contextmanager
    def step(self) -> Iterator[None]:
        """Take back everything done inside if it fails."""
        data, table = bytes(self.data), list(self.allocator.table)
        expected, changed = dict(self.expected), self.changed
        try:
            yield
        except BaseException:
            self.data[:], self.expected = data, expected
            self.set_table(table)
            self.changed = changed
            raise

    def set_table(self, table: Table) -> None:
        self.allocator.restore(table)
        self.changed = True
        self._listings.clear()
        self._survey()

    def put(self, offset: int, data: bytes) -> None:
        """Change bytes of the boot sector or a directory."""
        self.data[offset : offset + len(data)] = data
        self.changed = True
        self._listings.clear()

    def allocate(self, data: bytes) -> list[int]:
        """Store data in one piece if possible, and away from deleted files, for `recover`."""
        count = self.geometry.clusters_for(len(data))
        if not count:
            return []
        self._require_clusters(count)
        run = bytes([BLANK]) * count
        start = self._space.find(run)
        if start < 0:
            start = max(2, self._space.replace(bytes([SPARED]), bytes([BLANK])).find(run))
        clusters = self.allocator.allocate(count, start, self._unusable)
        self._fill(clusters, data.ljust(count * self.geometry.cluster_size, b"\0"))
        for cluster in clusters:
            self._space[cluster] = TAKEN
        return clusters

    def _fill(self, clusters: list[int], data: bytes) -> None:
        done = 0
        for start, end in self.spans(clusters, len(data)):
            self.data[start:end] = data[done : done + end - start]
            done += end - start
        self.changed = True

    def _slot(self, folder: Entry | None) -> int:
        """A place for a new entry. Those of deleted files are used last."""
        spans = self.folder_spans(folder)
        places = directory.places(spans)
        marks = b"".join(self.data[start:end:ENTRY] for start, end in spans)
        if (index := marks.find(0)) >= 0:
            if marks[index + 1 : index + 2].strip(b"\0"):  # leftovers stay behind the end mark
                self.put(places[index + 1], b"\0")
            return places[index]
        if (index := marks.find(DELETED)) >= 0:
            self._listings.clear()
            return places[index]
        if folder is None:
            raise self._root_full()
        last, (added,) = self.chain(folder).clusters[-1], self.allocate(b"\0")
        self.allocator.table[last] = added
        return self.geometry.offset(added)

    def enter(
        self,
        name: str,
        cluster: int,
        size: int,
        folder: Entry | None = None,
        attributes: int = directory.ARCHIVE,
    ) -> Entry:
        """Add a directory entry for clusters that are already chained."""
        raw, name = directory.raw_name(name), name.upper()
        if name in map(attrgetter("short"), self.listing(folder).live):
            raise MdrError("name-taken", name=name)
        offset = self._slot(folder)
        live = self.listing(folder).live
        self.data[offset : offset + ENTRY] = entry_bytes(
            raw, attributes, cluster, size, self._stamp
        )
        prefix = f"{folder.path}/" if folder else ""
        entry = Entry(offset, raw, name, name, prefix, attributes, cluster, size, self._stamp)
        insort(live, entry)
        self.changed = True
        return entry

    def omit_attributes(self) -> None:
        self._attributes = 0

    def create(self, name: str, data: bytes, folder: Entry | None = None) -> Entry:
        clusters = self.allocate(data)
        entry = self.enter(
            name, clusters[0] if clusters else 0, len(data), folder, self._attributes
        )
        self.expected[entry.offset] = (entry.raw, data)
        return entry

    def make_folder(self, name: str, parent: Entry | None) -> Entry:
        (cluster,) = self.allocate(b"\0")
        dots = ((directory.DOT, cluster), (directory.DOT_DOT, parent.cluster if parent else 0))
        entries = (entry_bytes(raw, directory.FOLDER, at, 0, self._stamp) for raw, at in dots)
        self.put(self.geometry.offset(cluster), b"".join(entries))
        return self.enter(name, cluster, 0, parent, directory.FOLDER)

    def set_label(self, label: str) -> None:
        """An empty one takes the label away."""
        if label == self.label:
            return
        raw, labels = directory.raw_label(label) if label else b"", self.root.labels
        for old in labels[bool(raw) :]:
            self.strike(old)
        if raw and labels:
            self.put(labels[0].offset, raw)
        elif raw:
            self.put(self._slot(None), entry_bytes(raw, directory.LABEL, 0, 0, self._stamp))
        self.put(0, with_label(self.boot, self.geometry, raw or NO_LABEL))

    def set_time(self, entry: Entry, seconds: float) -> None:
        day, time = directory.stamp_of(seconds)
        self.put(entry.offset + directory.STAMP_AT, struct.pack("<HH", time, day))

    def overwrite(self, entry: Entry, data: bytes) -> None:
        """Give a file new contents. It keeps its names, its attributes and its place."""
        if self.salvage(entry) == (data, ""):
            return
        clusters = self.chain(entry).clusters
        if (
            len(clusters) == self.geometry.clusters_for(len(data))
            and not self.salvage(entry).damage
        ):
            self._fill(clusters, data)
        else:
            self._release(entry)
            clusters = self.allocate(data)
        day, time = self._stamp
        fields = struct.pack("<HHHI", time, day, clusters[0] if clusters else 0, len(data))
        self.put(entry.offset + directory.STAMP_AT, fields)
        self.expected[entry.offset] = (entry.raw, data)

    def _release(self, entry: Entry) -> None:
        if clusters := self.chain(entry).clusters:
            self.allocator.free(clusters[0])
            for cluster in clusters:
                self._space[cluster] = TAKEN if cluster in self._unusable else SPARED

    def remove(self, entry: Entry) -> None:
        """Delete a file, or a folder with all that is in it."""
        going = [entry] if self.data[entry.offset] != DELETED else []
        for each in going:
            if each.is_folder:
                going += self.listing(each).live
        for each in reversed(going):
            self._release(each)
            self.strike(each)

    def strike(self, entry: Entry) -> None:
        """Mark an entry deleted and leave its clusters alone."""
        for offset in (*entry.long_offsets, entry.offset):
            self.put(offset, bytes((DELETED,)))
        self.expected.pop(entry.offset, None)

    def rename(self, entry: Entry, raw: bytes) -> None:
        """The caller sees that the name is free. A long name belongs to the old one and goes."""
        for offset in entry.long_offsets:
            self.put(offset, bytes((DELETED,)))
        self.put(entry.offset, raw)
        self.put(entry.offset + directory.CASE_AT, b"\0")
        if entry.offset in self.expected:
            self.expected[entry.offset] = (raw, self.expected[entry.offset][1])

    def give_long_name(self, entry: Entry, name: str) -> None:
        """For a file in the root, which keeps its place among the others. The name must be free."""
        others = {other.short for other in self.root.live if other != entry}
        stem, extension = text.split_name(name)
        short = directory.fit_name(stem.replace(".", "") + extension, others)
        self.rename(entry, raw := directory.raw_name(short))
        rows = directory.long_name_rows(name, raw)
        places = range(self.geometry.root_start, self.geometry.data_start, ENTRY)
        unused = [at for at in reversed(places) if self.data[at] in (0, DELETED)]
        giving_way = [*dict.fromkeys((*entry.long_offsets, *unused))][: len(rows)]
        if len(giving_way) < len(rows):
            raise self._root_full()
        sources: list[int | bytes] = [at for at in places if at not in giving_way]
        index = sources.index(entry.offset)
        self._rewrite_root([*sources[:index], *rows, *sources[index:]])

    def _rewrite_root(self, sources: Sequence[int | bytes]) -> None:
        """For each row of the root, the offset of the row that moves there, or its new bytes."""
        places = range(self.geometry.root_start, self.geometry.data_start, ENTRY)
        rows = (self.data[at : at + ENTRY] if isinstance(at, int) else at for at in sources)
        self.put(places.start, b"".join(rows))
        moved = dict(zip(sources, places, strict=True))
        self.expected = {moved.get(at, at): file for at, file in self.expected.items()}

    def reorder(self, offsets: Sequence[int]) -> None:
        """These root entries change places among themselves, each with its long name."""
        if list(offsets) == sorted(offsets):
            return
        rows = {entry.offset: (*entry.long_offsets, entry.offset) for entry in self.root.live}
        comers = dict(zip(sorted(offsets), offsets, strict=True))
        moving = {row for offset in offsets for row in rows[offset]}
        places = range(self.geometry.root_start, self.geometry.data_start, ENTRY)
        sources: list[int] = []
        for place in places:
            if place in comers:
                sources += rows[comers[place]]
            elif place not in moving:
                sources.append(place)
        self._rewrite_root(sources)

    def table_for_saving(self) -> bytes:
        return self.allocator.table_bytes()

    def finish(self) -> bytes:
        """The image file, after every file in it was read back by the reader."""
        table = self.table_for_saving()
        self.data[self.geometry.fat_start(0) : self.geometry.root_start] = (
            table * self.geometry.fats
        )
        healed = set(self.source.medium.bad(0, self.geometry.size)) - self.draft.stays_bad
        file = self.source.medium.store(bytes(self.data), healed)
        written = containers.mount(file)
        found = {e.offset: (e.raw, written.salvage(e).data) for e in written.files()}
        wrong = found != self.expected or written.geometry != self.geometry
        if wrong or any(fault.blocks_edits for fault in audit.faults(written)):
            raise DamagedError("disk-not-read-back")
        return file
