"""Roland's ep-70 and ep-90 pianos, which take songs over a cable."""

from mdrdisk.contracts.disk import Instrument

MODELS = ("ep70", "ep90")
INSTRUMENT = Instrument(
    piano_module=f"{__name__}.piano", piano_models=MODELS, models_module=f"{__name__}.models"
)
