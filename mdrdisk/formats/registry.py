"""The formats, MIDI dialects and pianos that the instruments have registered."""

import re
from importlib import import_module
from typing import TYPE_CHECKING

from mdrdisk.basics.errors import UsageError
from mdrdisk.formats.file_format import Format
from mdrdisk.midi import signatures, summary

if TYPE_CHECKING:
    from mdrdisk.formats.handler import Dialect, Piano
    from mdrdisk.midi.events import Midi

SMF = Format(
    name="smf",
    noun_code="format.smf",
    matches=signatures.is_smf,
    extensions=(".mid", ".midi", ".kar", ".smf", ".rmi"),
    handler_module="mdrdisk.formats.midi_handler",
    condition=summary.condition,
    first_bytes=(b"MThd", b"RIFF"),
)
FORMATS = [SMF]
DIALECTS: dict[str, tuple[bytes, ...]] = {}  # each one's module, and the signs of its files
PIANOS: dict[str, str] = {}  # each model's module


def may_have_dialect(data: bytes) -> bool:
    """Quick, where `dialect_of` needs every event of the MIDI file."""
    return any(re.search(sign, data) for signs in DIALECTS.values() for sign in signs)


def dialect_of(song: "Midi") -> "Dialect | None":
    dialects = (import_module(module).DIALECT for module in DIALECTS)
    return next((dialect for dialect in dialects if dialect.recognises(song)), None)


def pianos() -> list["Piano"]:
    return [import_module(module).PIANO for module in dict.fromkeys(PIANOS.values())]


def piano_models() -> list[str]:
    return list(PIANOS)


def piano_for(model: str) -> "Piano":
    if model not in PIANOS:
        raise UsageError("expected-piano", pianos=PIANOS, typed=model)
    piano: Piano = import_module(PIANOS[model]).PIANO
    return piano
