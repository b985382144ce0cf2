"""The instruments that have been registered, and the questions that all of them are asked."""

import re
from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import FormatError, UsageError
from mdrdisk.disks.format import Format
from mdrdisk.disks.instrument import Instrument, InstrumentDisk
from mdrdisk.disks.store import Store
from mdrdisk.midi import signatures, summary

if TYPE_CHECKING:
    from mdrdisk.disks.handler import Dialect, Piano
    from mdrdisk.midi.midifile import Midi

SMF = Format(
    name="smf",
    noun="a MIDI file",
    matches=signatures.is_smf,
    extensions=(".mid", ".midi", ".kar", ".smf", ".rmi"),
    signature="'MThd'",
    handler_module="mdrdisk.disks.midi_handler",
    condition=summary.condition,
    first_bytes=(b"MThd", b"RIFF"),
)
INSTRUMENTS: list[Instrument] = []
FORMATS = [SMF]


def register(instrument: Instrument) -> None:
    INSTRUMENTS.append(instrument)
    FORMATS.extend(instrument.formats)


def kinds() -> list[type[InstrumentDisk]]:
    """The kinds of disk that can be made. The first is the default."""
    return [instrument.disks[0] for instrument in INSTRUMENTS if instrument.disks]


def every_kind() -> list[type[InstrumentDisk]]:
    """The plain kind comes last."""
    every = (kind for instrument in INSTRUMENTS for kind in instrument.disks)
    return sorted(every, key=lambda kind: kind.is_plain)


def catalogue_names() -> set[str]:
    return {name for kind in every_kind() for name in kind.own_files}


def of_volume(volume: Store) -> type[InstrumentDisk]:
    return next(kind for kind in every_kind() if kind.claims(volume))


def named(name: str | None) -> type[InstrumentDisk]:
    for kind in kinds():
        if not name or kind.kind == user_input.word(name):
            return kind
    raise UsageError(f"expected the kind {' or '.join(k.kind for k in kinds())}, not '{name}'")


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
        raise FormatError(f"{kind.name} disks have the size {' or '.join(kind.sizes)}, not {name}")
    return kind, name


def marks() -> re.Pattern[str]:
    """Matches the names of the files that make a folder a disk."""
    patterns = (kind.marks for kind in every_kind())
    return re.compile("|".join(filter(None, patterns)), re.IGNORECASE)


def may_have_dialect(data: bytes) -> bool:
    """Quick, where `dialect_of` needs every event of the MIDI file."""
    return any(re.search(sign, data) for each in INSTRUMENTS for sign in each.dialect_signs)


def dialect_of(song: "Midi") -> "Dialect | None":
    modules = (import_module(i.dialect_module) for i in INSTRUMENTS if i.dialect_module)
    return next((module.DIALECT for module in modules if module.DIALECT.recognises(song)), None)


def pianos() -> list["Piano"]:
    return [import_module(i.piano_module).PIANO for i in INSTRUMENTS if i.piano_module]


def piano_models() -> list[str]:
    return [model for instrument in INSTRUMENTS for model in instrument.piano_models]


def piano_for(model: str) -> "Piano":
    for instrument in INSTRUMENTS:
        if model in instrument.piano_models:
            piano: Piano = import_module(instrument.piano_module).PIANO
            return piano
    raise UsageError(f"expected the piano {' or '.join(piano_models())}, not '{model}'")
