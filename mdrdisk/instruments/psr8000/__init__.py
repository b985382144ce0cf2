"""The Yamaha PSR-8000 keyboard: MIDI files, listed by a catalogue."""

from mdrdisk.contracts.instrument import Instrument, IntakeMaker, ModelRows, Viewer
from mdrdisk.formats.file_format import Format, Role
from mdrdisk.instruments.psr8000 import mng
from mdrdisk.instruments.psr8000.disk import Cvp, Psr8000
from mdrdisk.instruments.psr8000.plain import Plain

CATALOGUE = Format(
    name="mng",
    noun_code="format.mng",
    matches=mng.matches,
    extensions=(".mng",),
    role=Role.CATALOGUE,
    condition=mng.condition,
    first_bytes=(b"SONG_N", b"DISK "),
    listed=mng.listed,
    likelihood=mng.likelihood,
)


def _models() -> ModelRows:
    from mdrdisk.instruments.psr8000.models import MODELS

    return MODELS


def _intake() -> IntakeMaker:
    from mdrdisk.instruments.psr8000.intake import PsrIntake

    return PsrIntake


def _view() -> Viewer:
    from mdrdisk.instruments.psr8000.view import view

    return view


INSTRUMENT = Instrument(
    formats=(CATALOGUE,), disks=(Psr8000, Cvp, Plain), intake=_intake, models=_models, view=_view
)
