"""Which container a file is, and moving a disk from one container to another."""

import re
from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, NamedTuple

from mdrdisk.basics import limits, sector_filler
from mdrdisk.basics.errors import FormatError
from mdrdisk.floppy import unsupported
from mdrdisk.floppy.geometry import (
    GEOMETRIES,
    HEAD_BYTES,
    MOST_CYLINDERS,
    SECTOR,
    Geometry,
    detect,
    has_table,
    lacks_first_sector,
)
from mdrdisk.floppy.medium import ByteSource, Headless, Medium
from mdrdisk.floppy.volume import Volume

if TYPE_CHECKING:
    from mdrdisk.floppy.tracks import TrackMedium

EXTENSIONS = (".img", ".ima", ".dsk", ".vfd", ".flp", ".hfe")  # of the images that we also write


class TrackFormat(NamedTuple):
    """A kind of file that holds tracks. Its module is loaded only when one is met."""

    extension: str
    signature: bytes  # a pattern for its first bytes
    open: Callable[[ByteSource], "TrackMedium"]
    is_capture: bool = False  # of a real floppy, and so never changed


def _hfe(data: ByteSource) -> "TrackMedium":
    from mdrdisk.floppy.hfe import HfeMedium

    return HfeMedium(data)


def _scp(data: ByteSource) -> "TrackMedium":
    from mdrdisk.floppy import capture, scp

    return capture.Capture("scp", scp.tracks(data))


def _imd(data: ByteSource) -> "TrackMedium":
    from mdrdisk.floppy import capture, imd

    return capture.Capture("imd", imd.tracks(data))


HFE = TrackFormat(".hfe", rb"HXCPICFE|HXCHFEV3", _hfe)
CONTAINERS = (
    HFE,
    TrackFormat(".scp", rb"(?s)SCP..[\x01-\xff][\0-\xa8][\0-\xa8].[\0\x08\x10]", _scp, True),
    TrackFormat(".imd", rb"IMD ([0-9]\.[0-9]|[^\x1a]*\x1a[\0-\x05])", _imd, True),
)
CAPTURE_EXTENSIONS = tuple(each.extension for each in CONTAINERS if each.is_capture)
READ_EXTENSIONS = (*EXTENSIONS, *CAPTURE_EXTENSIONS)
_LONGEST_SIGNATURE = SECTOR  # an IMD that gives no version is told by the end of its comment
_SMALLEST_RAW = 16 * SECTOR
_USUAL_SIZES = [each.size for each in GEOMETRIES.values()]


def container_of(data: ByteSource) -> TrackFormat | None:
    """None for a raw image, and for anything else."""
    head = bytes(data[0:_LONGEST_SIGNATURE])
    return next((each for each in CONTAINERS if re.match(each.signature, head)), None)


def is_capture(data: ByteSource) -> bool:
    container = container_of(data)
    return container is not None and container.is_capture


def shows_its_size(data: ByteSource) -> bool:
    """Whether a file has tracks, or a floppy's length, and so needs no FAT to be a disk."""
    return bool(container_of(data)) or len(data) >= min(_USUAL_SIZES) - SECTOR


def size_limit(data: ByteSource) -> int:
    return limits.CAPTURE_BYTES if is_capture(data) else limits.FILE_BYTES


def require_writable(name: str) -> None:
    """Refuse a capture's ending for a file that is about to be made."""
    if name.lower().endswith(CAPTURE_EXTENSIONS):
        raise FormatError("captures-not-made")


def unformatted() -> FormatError:
    return FormatError("unformatted")


def mount(data: ByteSource, *, by_size_alone: bool = False) -> Volume:
    """The volume inside an image file of any container."""
    if container := container_of(data):
        return mount_tracks(container.open(data), by_size_alone=by_size_alone)
    head = bytes(data[0:HEAD_BYTES])
    unsupported.refuse_container(head)
    medium = Medium(data)
    if lacks_first_sector(head):
        medium = Headless(data)
        head = medium.read(0, HEAD_BYTES)
    return Volume(medium, detect(head, medium.size, by_size_alone=by_size_alone))


def mount_tracks(medium: "TrackMedium", *, by_size_alone: bool = False) -> Volume:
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
        return bool(container_of(data) or mount(data))
    except unsupported.ForeignDiskError as error:
        if error.code == "pianodisc-disk":
            return True
        head = bytes(data[0:SECTOR])  # a size alone does not make a file a disk
        return bool(unsupported.container(head) or unsupported.declared_size(head))
    except FormatError:
        return False


def is_plainly_image(head: bytes, size: int) -> bool:
    """Whether a file's first bytes have a container's signature or a FAT. `is_image` asks less."""
    if container_of(head) or unsupported.container(head):
        return True
    if size < _SMALLEST_RAW or size % SECTOR:
        return False
    has_fat = has_table(head) or (size + SECTOR in _USUAL_SIZES and lacks_first_sector(head))
    return has_fat or bool(unsupported.declared_size(head))


def wrap(
    sectors: bytes,
    geometry: Geometry,
    extension: str,
    bad: Collection[int] = (),
    interface: str | None = None,
) -> bytes:
    """A new file of the container that this extension names."""
    require_writable(extension)
    if extension.lower() != ".hfe":
        return sectors
    from mdrdisk.floppy import hfe

    whole = sectors + bytes(-len(sectors) % geometry.cylinder_size)
    return hfe.build(whole, geometry, set(bad), interface)


def for_interface(file: bytes, geometry: Geometry, interface: str | None) -> bytes:
    """The same file, but an HFE that names no interface gets this one."""
    if container_of(file) is not HFE:
        return file
    from mdrdisk.floppy import hfe

    return hfe.with_whole_header(file, geometry.sectors_per_track, interface)


def transfer(volume: Volume, extension: str, interface: str | None = None) -> bytes:
    """The same disk in another container. Unreadable sectors stay marked as such."""
    require_writable(extension)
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
