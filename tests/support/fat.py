"""Looking at and spoiling a FAT image's bytes, independently of mdrdisk."""

import struct

FILLER = b"-=[BAD SECTOR]=-" * 32


class Image:
    def __init__(self, data):
        self.data = bytearray(data)
        large = len(data) > 1_000_000
        self.cluster, self.fat_size = (512, 9 * 512) if large else (1024, 3 * 512)
        self.root = 512 + 2 * self.fat_size
        self.start = self.root + (224 if large else 112) * 32

    def entries(self):
        """name: (offset of the entry, first cluster, size)."""
        found = {}
        for at in range(self.root, self.start, 32):
            raw = bytes(self.data[at : at + 32])
            if raw[0] not in (0, 0xE5) and not raw[11] & 8:
                name = raw[:8].rstrip() + b"." + raw[8:11].rstrip()
                found[name.decode("latin-1")] = (at, *struct.unpack_from("<HI", raw, 26))
        return found

    def first(self, name):
        return self.entries()[name][1]

    def offset(self, cluster):
        return self.start + (cluster - 2) * self.cluster

    def sectors(self, name):
        """Of an unfragmented file."""
        _, cluster, size = self.entries()[name]
        return range(self.offset(cluster) // 512, -(-(self.offset(cluster) + size) // 512))

    def link(self, cluster, value, copies=(0, 1)):
        for copy in copies:
            at = 512 + copy * self.fat_size + cluster * 3 // 2
            shift = 4 * (cluster % 2)
            word = int.from_bytes(self.data[at : at + 2], "little") & ~(0xFFF << shift)
            self.data[at : at + 2] = (word | value << shift).to_bytes(2, "little")

    def zero(self, start, end):
        self.data[start:end] = bytes(end - start)

    def fill(self, sector):
        self.data[sector * 512 : sector * 512 + 512] = FILLER

    def delete(self, name):
        at, cluster, size = self.entries()[name]
        self.data[at] = 0xE5
        for n in range(-(-size // self.cluster)):
            self.link(cluster + n, 0)


def without(data, sectors):
    """As a read that could not get these sectors."""
    image = Image(data)
    for sector in sectors:
        image.fill(sector)
    return bytes(image.data)
