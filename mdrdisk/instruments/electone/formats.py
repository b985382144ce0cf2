"""The Electone's formats, and how they are told from other files."""

import re
from typing import TYPE_CHECKING

from mdrdisk.basics import limits
from mdrdisk.formats import eseq_marks
from mdrdisk.formats.file_format import Format, Role
from mdrdisk.instruments.electone import b00, evt, slots, song_nam
from mdrdisk.midi.smf import HEAD

if TYPE_CHECKING:
    from mdrdisk.formats.handler import Handler

_COMPANIONS = rf"(?i).*\.({slots.LATER_KINDS})$"


def _is_b00(data: bytes, extension: str) -> bool:
    if extension != ".r00" and re.match(rb"(?s)\xf0\x43\x70[\x70\x78][\0\x01].", data):
        return extension != ".syx" or data[b00.MODEL_AT] in b00.MODELS
    return extension == ".b00" and data.startswith(b"\xf0\x43\x70") and len(data) > 5


def _is_evt(data: bytes, extension: str) -> bool:
    """Nothing in the header is certain, so two of three signs are enough."""
    if eseq_marks.mark_of(data):
        return False
    starts = data[evt.HEADER : HEAD].lstrip(b"\0").startswith(evt.START)
    signs = (eseq_marks.SIGNATURE.is_in(data), starts, extension == ".evt")
    return sum(signs) >= 2 or evt.is_listing(data)


def _is_r00(data: bytes, extension: str) -> bool:
    """No signature is known. The second part of a RAR archive has the same extension."""
    return extension == ".r00" and bool(data) and not data.startswith(b"Rar!")


def _r00_handler() -> "Handler":
    from mdrdisk.instruments.electone.handlers import R00Handler

    return R00Handler()


def _b00_handler() -> "Handler":
    from mdrdisk.instruments.electone.handlers import B00Handler

    return B00Handler()


def _evt_handler() -> "Handler":
    from mdrdisk.instruments.electone.handlers import EvtHandler

    return EvtHandler()


R00 = Format(
    name="r00",
    noun_code="format.r00",
    matches=_is_r00,
    extensions=(".r00",),
    load_handler=_r00_handler,
    role=Role.SETTINGS,
    companions=_COMPANIONS,
)
B00 = Format(
    name="b00",
    noun_code="format.b00",
    matches=_is_b00,
    extensions=(".b00",),
    load_handler=_b00_handler,
    role=Role.SETTINGS,
    condition=lambda data, timed=False: b00.condition(data),
    first_bytes=(b"\xf0\x43",),
    companions=_COMPANIONS,
    show_options=("registration", "buttons", "pattern", "block"),
)
EVT = Format(
    name="evt",
    noun_code="format.evt",
    matches=_is_evt,
    extensions=(".evt",),
    load_handler=_evt_handler,
    condition=evt.condition,
    first_bytes=(b"\xfe",),
    loose_extensions=(".txt",),
    is_listing=evt.is_listing,
    size_limit=limits.EVT_BYTES,
    takes_settings=True,
    companions=_COMPANIONS,
    needs_gm=True,
)

TITLES = Format(
    name="nam",
    noun_code="format.nam",
    matches=song_nam.matches,
    extensions=(".nam",),
    role=Role.CATALOGUE,
    listed=song_nam.listed,
)
