"""Filling a newly formatted disk in one pass. It gives the same bytes as `Editor`, sooner."""

import struct

from mdrdisk.floppy import directory
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.editor import BLANK, Editor
from mdrdisk.floppy.volume import END

_ENTRY = struct.Struct("<11sBxxHHHxxHHHI")


class FirstFill(Editor):
    """While nothing has been freed, the free space is one run and the directory has no holes."""

    _audits_source = False  # we formatted it, and the result is audited

    def create(self, name: str, data: bytes, folder: Entry | None = None) -> Entry:
        raw, name = directory.raw_name(name), name.upper()
        count, live = self.geometry.clusters_for(len(data)), self.root.live
        first = self._space.find(bytes([BLANK]) * count)
        offset = live[-1].offset + directory.ENTRY if live else 0
        has_place = 0 < offset < self.geometry.data_start and not self.data[offset]
        is_taken = raw in self.data[self.geometry.root_start : offset]
        if folder or is_taken or not has_place or first <= 0:  # as for an empty file
            return super().create(name, data, folder)
        self.allocator.table[first : first + count] = [*range(first + 1, first + count), END]
        self._space[first : first + count] = bytes(count)
        start, (day, time) = self.geometry.offset(first), self._stamp
        self.data[start : start + len(data)] = data
        _ENTRY.pack_into(
            self.data, offset, raw, self._attributes, time, day, day, time, day, first, len(data)
        )
        entry = Entry(offset, raw, name, name, "", self._attributes, first, len(data), self._stamp)
        live.append(entry)
        self.expected[offset] = (raw, data)
        self.changed = True
        return entry

    def table_for_saving(self) -> bytes:
        table = self.allocator.table[: self.geometry.clusters + 2]
        table += [0] * (len(table) % 2)
        pairs = struct.pack(
            f"<{len(table) // 2}I",
            *[a | b << 12 for a, b in zip(table[::2], table[1::2], strict=True)],
        )
        packed = bytearray(pairs)
        del packed[3::4]
        return bytes(packed).ljust(len(self.source.table_bytes(0)), b"\0")
