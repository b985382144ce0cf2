"""Which container a file is, and moving a disk from one container to another."""

from collections.abc import Collection

from mdrdisk.basics import sector_filler
from mdrdisk.basics.errors import FormatError
from mdrdisk.floppy import unsupported
from mdrdisk.floppy.geometry import (
    HEAD_BYTES,
    MOST_CYLINDERS,
    SECTOR,
    Geometry,
    detect,
    lacks_first_sector,
)
from mdrdisk.floppy.medium import ByteSource, Headless, Medium
from mdrdisk.floppy.volume import Volume

EXTENSIONS = (".img", ".ima", ".dsk", ".vfd", ".flp", ".hfe")


def _is_hfe(data: ByteSource) -> bool:
    return data[0:8] in (b"HXCPICFE", b"HXCHFEV3")


def unformatted() -> FormatError:
    return FormatError("unformatted")


def mount(data: ByteSource, *, by_size_alone: bool = False) -> Volume:
    """The volume inside an image file of any container."""
    if _is_hfe(data):
        return _mount_hfe(data, by_size_alone)
    head = bytes(data[0:HEAD_BYTES])
    unsupported.refuse_container(head)
    medium = Medium(data)
    if lacks_first_sector(head):
        medium = Headless(data)
        head = medium.read(0, HEAD_BYTES)
    return Volume(medium, detect(head, medium.size, by_size_alone=by_size_alone))


def _mount_hfe(data: ByteSource, by_size_alone: bool) -> Volume:
    from mdrdisk.floppy.hfe import HfeMedium

    medium = HfeMedium(data)
    head = medium.read(0, HEAD_BYTES)
    geometry = detect(head, medium.size, by_size_alone=by_size_alone)
    if geometry.sectors_per_track != medium.per_track:
        raise unsupported.ForeignDiskError(
            "hfe-tracks-disagree", found=medium.per_track, expected=geometry.sectors_per_track
        )
    return Volume(medium, geometry)


def is_image(data: ByteSource) -> bool:
    """Also true of a disk that we do not handle, so that it is refused as what it is."""
    try:
        return _is_hfe(data) or bool(mount(data))
    except unsupported.ForeignDiskError as error:
        if error.code == "pianodisc-disk":
            return True
        head = bytes(data[0:SECTOR])  # a size alone does not make a file a disk
        return bool(unsupported.container(head) or unsupported.declared_size(head))
    except FormatError:
        return False


def wrap(
    sectors: bytes,
    geometry: Geometry,
    extension: str,
    bad: Collection[int] = (),
    interface: str | None = None,
) -> bytes:
    """A new file of the container that this extension names."""
    if extension.lower() != ".hfe":
        return sectors
    from mdrdisk.floppy import hfe

    whole = sectors + bytes(-len(sectors) % geometry.cylinder_size)
    return hfe.build(whole, geometry, set(bad), interface)


def for_interface(file: bytes, geometry: Geometry, interface: str | None) -> bytes:
    """The same file, but an HFE that names no interface gets this one."""
    if not _is_hfe(file):
        return file
    from mdrdisk.floppy import hfe

    return hfe.with_whole_header(file, geometry.sectors_per_track, interface)


def transfer(volume: Volume, extension: str, interface: str | None = None) -> bytes:
    """The same disk in another container. Unreadable sectors stay marked as such."""
    geometry, medium = volume.geometry, volume.medium
    sectors = bytearray(volume.padded() + medium.read(geometry.size, medium.size))
    unreadable = medium.bad(0, medium.size)
    if extension.lower() != ".hfe":
        for index in unreadable:
            sectors[index * SECTOR : (index + 1) * SECTOR] = sector_filler.SECTOR
        return bytes(sectors)
    from mdrdisk.floppy import hfe

    bad = {*unreadable, *sector_filler.sectors(bytes(sectors))}
    most = MOST_CYLINDERS * geometry.cylinder_size
    if len(set(sectors[most:])) > 1:
        raise FormatError("too-many-tracks", most=MOST_CYLINDERS)
    sectors += bytes(-len(sectors) % geometry.cylinder_size)
    return hfe.build(bytes(sectors[:most]), geometry, bad, interface)
