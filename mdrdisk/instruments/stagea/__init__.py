"""The Electone STAGEA, which keeps its songs in plain folders on a USB stick."""

from mdrdisk.contracts.disk import Instrument
from mdrdisk.formats.file_format import Format, Role
from mdrdisk.instruments.stagea import els_song
from mdrdisk.instruments.stagea.disk import Stagea

CATALOGUE = Format(
    name="els",
    noun_code="format.els",
    matches=els_song.matches,
    extensions=(".nam",),
    role=Role.CATALOGUE,
    listed=els_song.listed,
)
INSTRUMENT = Instrument(formats=(CATALOGUE,), disks=(Stagea,), models_module=f"{__name__}.models")
