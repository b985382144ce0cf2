"""The kinds of disk that the instruments have, and which one a volume or a song belongs to."""

import re
from collections.abc import Iterable, Sequence

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import UsageError
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.instrument import IntakeMaker
from mdrdisk.contracts.store import Store
from mdrdisk.formats.file_format import Format
from mdrdisk.instruments import INSTRUMENTS


def makeable() -> list[type[InstrumentDisk]]:
    """The kinds of disk that can be made. The first is the default."""
    return [instrument.disks[0] for instrument in INSTRUMENTS if instrument.disks]


def bare() -> type[InstrumentDisk]:
    """The makeable kind that has only MIDI files, and no catalogue."""
    return next(kind for kind in makeable() if kind.can_change_kind)


def played_as(kind: type[InstrumentDisk]) -> type[InstrumentDisk]:
    """The kind that says which models play a disk. A plain disk plays as a MIDI disk does."""
    return bare() if kind.is_plain else kind


def every() -> list[type[InstrumentDisk]]:
    """The plain kind comes last."""
    kinds = (kind for instrument in INSTRUMENTS for kind in instrument.disks)
    return sorted(kinds, key=lambda kind: kind.is_plain)


def catalogue_names() -> set[str]:
    return {name for kind in every() for name in kind.own_files}


def of_volume(store: Store) -> type[InstrumentDisk]:
    return next(kind for kind in every() if kind.claims(store))


def find(name: str) -> type[InstrumentDisk] | None:
    return next((kind for kind in makeable() if kind.kind == user_input.word(name)), None)


def named(name: str | None) -> type[InstrumentDisk]:
    if kind := find(name) if name else makeable()[0]:
        return kind
    raise UsageError("expected-kind", kinds=[k.kind for k in makeable()], typed=name)


def home_of(formats: Iterable[Format | None]) -> type[InstrumentDisk] | None:
    """The kind of disk that songs of these formats ask for, if any."""
    found = [format for format in dict.fromkeys(formats) if format and format.is_song]
    for instrument in (each for each in INSTRUMENTS if each.disks and found):
        enough = all if instrument.disks[0].needs_every_song else any
        if enough(format in instrument.formats for format in found):
            return instrument.disks[0]
    return None


def for_midi_from(kinds: Iterable[str]) -> type[InstrumentDisk] | None:
    """The kind of disk for MIDI songs that were all listed by one instrument's catalogues.

    Only an instrument whose usual disk holds no MIDI files has a kind of its own for them.
    """
    if len(listed := set(kinds)) == 1 and (usual := find(listed.pop())) and not usual.holds_midi:
        return next((kind for kind in every() if kind.kind == usual.kind and kind.holds_midi), None)
    return None


def intake(kind: type[InstrumentDisk]) -> IntakeMaker:
    home = next(each for each in INSTRUMENTS if kind in each.disks)
    assert home.intake
    return home.intake()


def marked_by(names: Sequence[str]) -> list[type[InstrumentDisk]]:
    """The kinds whose own files have such names."""
    patterns = ((kind, re.compile(kind.marks, re.IGNORECASE)) for kind in every() if kind.marks)
    return [kind for kind, pattern in patterns if any(map(pattern.match, names))]
