"""Which container a file is, and moving a disk from one container to another."""

from mdrdisk import filler
from mdrdisk.errors import FormatError
from mdrdisk.floppy.geometry import HEAD_BYTES, MOST_CYLINDERS, SECTOR, Geometry, detect
from mdrdisk.floppy.medium import Bytes, Medium
from mdrdisk.floppy.volume import Volume

EXTENSIONS = (".img", ".ima", ".dsk", ".vfd", ".flp", ".hfe")


def _is_hfe(data: Bytes) -> bool:
    return data[0:8] in (b"HXCPICFE", b"HXCHFEV3")


def mount(data: Bytes, *, by_size_alone: bool = False) -> Volume:
    """The volume inside an image file of any container."""
    medium = Medium(data)
    if _is_hfe(data):
        from mdrdisk.floppy.hfe import HfeMedium

        medium = HfeMedium(data)
    head = medium.read(0, HEAD_BYTES)
    return Volume(medium, detect(head, medium.size, by_size_alone=by_size_alone))


def is_image(data: Bytes) -> bool:
    if _is_hfe(data):
        return True
    try:
        detect(bytes(data[0:HEAD_BYTES]), len(data))
    except FormatError:
        return False
    return True


def wrap(sectors: bytes, geometry: Geometry, extension: str) -> bytes:
    """A new file of the container that this extension names."""
    if extension.lower() != ".hfe":
        return sectors
    from mdrdisk.floppy import hfe

    return hfe.build(sectors, geometry)


def transfer(volume: Volume, extension: str) -> bytes:
    """The same disk in another container. Unreadable sectors stay marked as such."""
    geometry, medium = volume.geometry, volume.medium
    sectors = bytearray(volume.padded() + medium.read(geometry.size, medium.size))
    bad = {*medium.bad(0, medium.size), *filler.sectors(bytes(sectors))}
    if extension.lower() != ".hfe":
        for index in medium.bad(0, medium.size):
            sectors[index * SECTOR : (index + 1) * SECTOR] = filler.SECTOR
        return bytes(sectors)
    from mdrdisk.floppy import hfe

    most = MOST_CYLINDERS * geometry.cylinder_size
    if len(set(sectors[most:])) > 1:
        raise FormatError(f"it holds data beyond the {MOST_CYLINDERS} tracks that an HFE can")
    sectors += bytes(-len(sectors) % geometry.cylinder_size)
    return hfe.build(bytes(sectors[:most]), geometry, bad)
