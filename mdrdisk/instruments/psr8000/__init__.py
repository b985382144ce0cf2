"""The Yamaha PSR-8000 keyboard: MIDI files, listed by a catalogue."""

from mdrdisk.contracts.disk import Instrument
from mdrdisk.formats.file_format import Format, Role
from mdrdisk.instruments.psr8000 import mng
from mdrdisk.instruments.psr8000.cvp import Cvp
from mdrdisk.instruments.psr8000.disk import Psr8000
from mdrdisk.instruments.psr8000.plain import Plain

CATALOGUE = Format(
    name="mng",
    noun_code="format.mng",
    matches=mng.matches,
    extensions=(".mng",),
    view_module=f"{__name__}.view",
    role=Role.CATALOGUE,
    condition=mng.condition,
    first_bytes=(b"SONG_N", b"DISK "),
    listed=mng.listed,
)
INSTRUMENT = Instrument(
    formats=(CATALOGUE,), disks=(Psr8000, Cvp, Plain), models_module=f"{__name__}.models"
)
