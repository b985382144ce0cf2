"""The instruments that have been registered, and the questions that all of them are asked."""

from importlib import import_module
from typing import TYPE_CHECKING

from mdrdisk import typed
from mdrdisk.disks.format import Format
from mdrdisk.disks.instrument import Instrument, InstrumentDisk
from mdrdisk.errors import FormatError, UsageError
from mdrdisk.floppy.geometry import GEOMETRIES, Geometry
from mdrdisk.floppy.volume import Volume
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


def of_volume(volume: Volume) -> type[InstrumentDisk]:
    every = [kind for instrument in INSTRUMENTS for kind in instrument.disks]
    return next(kind for kind in sorted(every, key=lambda k: k.is_plain) if kind.claims(volume))


def named(name: str | None) -> type[InstrumentDisk]:
    for kind in kinds():
        if not name or kind.kind == typed.word(name):
            return kind
    raise UsageError(f"expected the kind {' or '.join(k.kind for k in kinds())}, not '{name}'")


def home_of(format: Format | None) -> type[InstrumentDisk] | None:
    """The kind of disk that a song of this format asks for, if it does."""
    homes = (i.disks[0] for i in INSTRUMENTS if i.disks and format in i.formats)
    return next(homes, None) if format and format.is_song else None


def geometry_for(kind: type[InstrumentDisk], size: str | None) -> Geometry:
    name = typed.size(size or kind.sizes[0])
    if name not in kind.sizes:
        raise FormatError(f"{kind.name} disks are {' or '.join(kind.sizes)}, not {name}")
    return GEOMETRIES[name]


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
