"""The Korg Electribe 2: patterns, alone or in a file of 250."""

import re

from mdrdisk.contracts.instrument import Instrument
from mdrdisk.formats.file_format import Format

_SIGNATURE = rb"(?s)KORG.{12}e(lectribe|2sampler)|\xf0\x42.\0\x01[\x23\x24]"

PATTERN = Format(
    name="e2pat",
    noun_code="format.e2pat",
    matches=lambda data, extension: re.match(_SIGNATURE, data) is not None,
    extensions=(".e2pat", ".e2spat", ".e2allpat", ".e2sallpat"),
    handler_module=f"{__name__}.handler",
    view_module=f"{__name__}.view",
    first_bytes=(b"KORG",),
    loose_extensions=(".syx",),
    collections=(".e2allpat", ".e2sallpat"),
    show_options=("part",),
)
INSTRUMENT = Instrument(formats=(PATTERN,))
