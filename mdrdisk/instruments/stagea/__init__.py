"""The Electone STAGEA, which keeps its songs in plain folders on a USB stick."""

from mdrdisk.contracts.instrument import ArrangerMaker, Instrument, IntakeMaker, ModelRows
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


def _models() -> ModelRows:
    from mdrdisk.instruments.stagea.models import MODELS

    return MODELS


def _intake() -> IntakeMaker:
    from mdrdisk.instruments.stagea.intake import StageaIntake

    return StageaIntake


def _arranger() -> ArrangerMaker:
    from mdrdisk.instruments.electone.xg_arranger import OrganArranger

    return OrganArranger


INSTRUMENT = Instrument(
    formats=(CATALOGUE,), disks=(Stagea,), intake=_intake, models=_models, arranger=_arranger
)
