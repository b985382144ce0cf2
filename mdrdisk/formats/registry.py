"""The formats and MIDI dialects that the instruments have registered."""

import re
from importlib import import_module
from typing import TYPE_CHECKING

from mdrdisk.formats.file_format import Format
from mdrdisk.midi import signatures, summary

if TYPE_CHECKING:
    from mdrdisk.formats.handler import Dialect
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


def may_have_dialect(data: bytes) -> bool:
    """Quick, where `dialect_of` needs every event of the MIDI file."""
    return any(re.search(sign, data) for signs in DIALECTS.values() for sign in signs)


def dialect_of(song: "Midi") -> "Dialect | None":
    dialects = (import_module(module).DIALECT for module in DIALECTS)
    return next((dialect for dialect in dialects if dialect.recognises(song)), None)
