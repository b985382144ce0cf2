"""The Korg Electribe 2: patterns, alone or in a file of 250."""

import re
from typing import TYPE_CHECKING

from mdrdisk.contracts.instrument import Instrument, Viewer
from mdrdisk.formats.file_format import Format

if TYPE_CHECKING:
    from mdrdisk.formats.handler import Handler

_SIGNATURE = rb"(?s)KORG.{12}e(lectribe|2sampler)|\xf0\x42.\0\x01[\x23\x24]"


def _handler() -> "Handler":
    from mdrdisk.instruments.electribe.handler import E2patHandler

    return E2patHandler()


PATTERN = Format(
    name="e2pat",
    noun_code="format.e2pat",
    matches=lambda data, extension: re.match(_SIGNATURE, data) is not None,
    extensions=(".e2pat", ".e2spat", ".e2allpat", ".e2sallpat"),
    load_handler=_handler,
    first_bytes=(b"KORG",),
    loose_extensions=(".syx",),
    collections=(".e2allpat", ".e2sallpat"),
    show_options=("part",),
)


def _view() -> Viewer:
    from mdrdisk.instruments.electribe.view import view

    return view


INSTRUMENT = Instrument(formats=(PATTERN,), view=_view)
