"""The kinds of disk that the instruments have, and which one a volume or a song belongs to."""

import re
from collections.abc import Iterable

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import FormatError, UsageError
from mdrdisk.disks.instrument import Instrument, InstrumentDisk
from mdrdisk.disks.store import Store
from mdrdisk.formats import registry
from mdrdisk.formats.file_format import Format
from mdrdisk.model import names

INSTRUMENTS: list[Instrument] = []


def register(instrument: Instrument) -> None:
    INSTRUMENTS.append(instrument)
    registry.FORMATS.extend(instrument.formats)
    if instrument.models_module:
        names.MODULES.append(instrument.models_module)
    if instrument.dialect_module:
        registry.DIALECTS[instrument.dialect_module] = instrument.dialect_signs
    registry.PIANOS.update(dict.fromkeys(instrument.piano_models, instrument.piano_module))


def makeable() -> list[type[InstrumentDisk]]:
    """The kinds of disk that can be made. The first is the default."""
    return [instrument.disks[0] for instrument in INSTRUMENTS if instrument.disks]


def every() -> list[type[InstrumentDisk]]:
    """The plain kind comes last."""
    kinds = (kind for instrument in INSTRUMENTS for kind in instrument.disks)
    return sorted(kinds, key=lambda kind: kind.is_plain)


def catalogue_names() -> set[str]:
    return {name for kind in every() for name in kind.own_files}


def of_volume(volume: Store) -> type[InstrumentDisk]:
    return next(kind for kind in every() if kind.claims(volume))


def kept_by(disk: InstrumentDisk) -> type[InstrumentDisk] | None:
    """The kind that a disk has after a song is added. None if the songs are to decide."""
    if not disk.is_plain:
        return type(disk)
    return next((kind for kind in makeable() if kind.inherits(disk.volume)), None)


def named(name: str | None) -> type[InstrumentDisk]:
    for kind in makeable():
        if not name or kind.kind == user_input.word(name):
            return kind
    raise UsageError("expected-kind", kinds=[k.kind for k in makeable()], typed=name)


def home_of(formats: Iterable[Format | None]) -> type[InstrumentDisk]:
    """The kind of disk that songs of these formats ask for."""
    found = [format for format in dict.fromkeys(formats) if format and format.is_song]
    for instrument in (each for each in INSTRUMENTS if each.disks and found):
        enough = all if instrument.disks[0].needs_every_song else any
        if enough(format in instrument.formats for format in found):
            return instrument.disks[0]
    return named(None)


def shape(kind: type[InstrumentDisk], size: str | None) -> tuple[type[InstrumentDisk], str]:
    name = user_input.size(size) if size else kind.sizes[0]
    if name not in kind.sizes:
        raise FormatError("wrong-disk-size", instrument=kind.name, sizes=kind.sizes, size=name)
    return kind, name


def marks() -> re.Pattern[str]:
    """Matches the names of the files that make a folder a disk."""
    patterns = (kind.marks for kind in every())
    return re.compile("|".join(filter(None, patterns)), re.IGNORECASE)
