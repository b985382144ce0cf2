"""Roland's ep-70 and ep-90 pianos, which take songs over a cable."""

from mdrdisk.contracts.instrument import ArrangerMaker, Instrument, ModelRows


def _models() -> ModelRows:
    from mdrdisk.instruments.roland_ep.models import MODELS

    return MODELS


def _arranger() -> ArrangerMaker:
    from mdrdisk.instruments.roland_ep.arranger import EpArranger

    return EpArranger


INSTRUMENT = Instrument(models=_models, arranger=_arranger)
