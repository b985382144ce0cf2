"""Full disks of each kind and size, and ways to spoil them or a single song."""

import random
import tempfile
from functools import cache
from pathlib import Path

import mdrdisk
from mdrdisk.basics.sector_filler import SECTOR
from tests.support import songs
from tests.support.fat import Image

DISKS = [(kind, size) for kind in ("psr8000", "electone") for size in ("720k", "1440k")]
DISKS += [("disklavier", "720k")]


@cache
def full_disk(kind, size):
    """The image, and its song files by name."""
    large = size == "1440k"
    with tempfile.TemporaryDirectory() as folder:
        for n in range(40 if kind == "electone" else 60):
            stem = Path(folder, f"{n}.x")
            if kind == "psr8000":
                data = songs.band(f"Song {n}", (22_000 if large else 10_500) + 7 * n, n)
                stem.with_suffix(".mid").write_bytes(data)
            elif kind == "disklavier":
                stem.with_suffix(".mid").write_bytes(songs.band(f"Song {n}", 6000 + 7 * n, n))
            else:
                data = songs.performance(f"Song {n}", 22_000 if large else 3500, n)
                stem.with_suffix(".evt").write_bytes(data)
                stem.with_suffix(".b00").write_bytes(songs.b00(n, kinds=(0, 1, 2, 4)))
        with mdrdisk.create(Path(folder, "disk.img"), kind, size=size) as disk:
            added = disk.add_all(folder)
            files = {name: disk.read(name) for song in added for name in song.files}
        return Path(folder, "disk.img").read_bytes(), files


def _random_sectors(image, chance, spoil):
    sectors = chance.sample(range(len(image.data) // 512), 25)
    for sector in sectors:
        spoil(sector)
    return sectors


def _delete(image, chance):
    for name in chance.sample(
        [n for n in image.entries() if not n.endswith((".MNG", "PIANODIR.FIL"))], 12
    ):
        image.delete(name)


def _cut(image, chance):
    size = len(image.data)
    at = chance.randrange(size // 3, size * 2 // 3)
    del image.data[at:]
    return range(at // 512, size // 512)


def _quick_format(image, _):
    image.zero(512, image.start)
    for copy in (0, 1):
        at = 512 + copy * image.fat_size
        image.data[at : at + 3] = bytes((image.data[21], 255, 255))


# Each returns the sectors whose data it destroyed, if any.
DAMAGES = {
    "boot sector zeroed": lambda image, _: image.zero(0, 512),
    "first FAT zeroed": lambda image, _: image.zero(512, 512 + image.fat_size),
    "second FAT zeroed": lambda image, _: image.zero(512 + image.fat_size, image.root),
    "both FATs zeroed": lambda image, _: image.zero(512, image.root),
    "directory zeroed": lambda image, _: image.zero(image.root, image.start),
    "quick format": _quick_format,
    "boot, FATs and directory zeroed": lambda image, _: image.zero(0, image.start),
    "25 sectors zeroed": lambda image, chance: _random_sectors(
        image, chance, lambda n: image.zero(n * 512, n * 512 + 512)
    ),
    "25 sectors unreadable": lambda image, chance: _random_sectors(image, chance, image.fill),
    "12 files deleted": _delete,
    "image cut off": _cut,
    "quick format, 25 sectors unreadable": lambda image, chance: (
        _quick_format(image, chance) or _random_sectors(image, chance, image.fill)
    ),
}


def spoil(kind, size, damage, seed=0):
    """The spoiled image, the files whose own sectors are intact, and the other files."""
    data, files = full_disk(kind, size)
    before, image = Image(data), Image(data)
    destroyed = set(DAMAGES[damage](image, random.Random(f"{kind}{size}{damage}{seed}")) or ())
    hit = {name for name in files if not destroyed.isdisjoint(before.sectors(name))}
    intact = {name: data for name, data in files.items() if name not in hit}
    return bytes(image.data), intact, {name: files[name] for name in hit}


def spoiled(data, *sectors, filler=SECTOR):
    """A song's file with these sectors unreadable, and the ranges of bytes that they cover."""
    for at in sectors:
        data = (data[: at * 512] + filler + data[at * 512 + 512 :])[: len(data)]
    return data, [range(at * 512, at * 512 + 512) for at in sectors]
