"""The Electone STAGEA, which keeps its songs in plain folders on a USB stick."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from mdrdisk.contracts.instrument import Instrument
from mdrdisk.formats.file_format import Format, Role
from mdrdisk.instruments.stagea import els_song
from mdrdisk.instruments.stagea.disk import Stagea

if TYPE_CHECKING:
    from mdrdisk.contracts.arranger import Arranger
    from mdrdisk.contracts.intake import Intake
    from mdrdisk.contracts.model import Model
    from mdrdisk.contracts.request import Kind

CATALOGUE = Format(
    name="els",
    noun_code="format.els",
    matches=els_song.matches,
    extensions=(".nam",),
    role=Role.CATALOGUE,
    listed=els_song.listed,
)


def _models() -> "Sequence[Model]":
    from mdrdisk.instruments.stagea.models import MODELS

    return MODELS


def _intake(kind: "Kind") -> "type[Intake]":
    from mdrdisk.instruments.stagea.intake import StageaIntake

    return StageaIntake


def _arranger(model: "Model") -> "type[Arranger]":
    """A STAGEA plays an ordinary song through its XG sounds, on the song's own channels."""
    from mdrdisk.instruments.electone.xg_arranger import OrganArranger

    return OrganArranger


INSTRUMENT = Instrument(
    formats=(CATALOGUE,), disks=(Stagea,), intake=_intake, models=_models, arranger=_arranger
)
