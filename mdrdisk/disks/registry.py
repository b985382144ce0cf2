"""The instruments. Adding one is a module beside this one and a name in the list."""

from mdrdisk.disks.instrument import InstrumentDisk
from mdrdisk.errors import FormatError
from mdrdisk.floppy.geometry import GEOMETRIES, Geometry
from mdrdisk.floppy.volume import Volume
from mdrdisk.instruments.electone.disk import Electone
from mdrdisk.instruments.psr8000.disk import Psr8000
from mdrdisk.instruments.psr8000.plain import Plain

INSTRUMENTS: tuple[type[InstrumentDisk], ...] = (Psr8000, Electone)  # the first is the default


def of_volume(volume: Volume) -> type[InstrumentDisk]:
    return next((kind for kind in INSTRUMENTS if kind.claims(volume)), Plain)


def named(name: str) -> type[InstrumentDisk]:
    for kind in INSTRUMENTS:
        if kind.kind == name.lower():
            return kind
    names = " or ".join(kind.kind for kind in INSTRUMENTS)
    raise FormatError(f"expected the kind {names}, not '{name}'")


def geometry_for(kind: type[InstrumentDisk], size: str | None) -> Geometry:
    if geometry := GEOMETRIES.get((size or kind.usual_size).lower()):
        return geometry
    raise FormatError(f"expected the size {' or '.join(GEOMETRIES)}, not '{size}'")
