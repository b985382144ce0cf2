"""Roland's ep-70 and ep-90 pianos, which take songs over a cable."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from mdrdisk.contracts.instrument import Instrument

if TYPE_CHECKING:
    from mdrdisk.contracts.arranger import Arranger
    from mdrdisk.contracts.model import Model


def _models() -> "Sequence[Model]":
    from mdrdisk.instruments.roland_ep.models import MODELS

    return MODELS


def _arranger(model: "Model") -> "type[Arranger]":
    from mdrdisk.instruments.roland_ep.arranger import EpArranger

    return EpArranger


INSTRUMENT = Instrument(models=_models, arranger=_arranger)
