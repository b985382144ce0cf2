"""The Yamaha Electone organs that have a floppy drive: settings (B00) and performances (EVT)."""

from mdrdisk.contracts.instrument import (
    ArrangerMaker,
    Instrument,
    IntakeMaker,
    ModelRows,
    OwnDialect,
    Viewer,
)
from mdrdisk.instruments.electone.disk import Electone
from mdrdisk.instruments.electone.formats import B00, EVT, R00, TITLES


def _models() -> ModelRows:
    from mdrdisk.instruments.electone.models import MODELS

    return MODELS


def _intake() -> IntakeMaker:
    from mdrdisk.instruments.electone.intake import ElectoneIntake

    return ElectoneIntake


def _arranger() -> ArrangerMaker:
    from mdrdisk.instruments.electone.keyboards import arranger_for

    return arranger_for


def _view() -> Viewer:
    from mdrdisk.instruments.electone.views import view

    return view


def _dialect() -> OwnDialect:
    from mdrdisk.instruments.electone.to_gm import ElectoneDialect

    return ElectoneDialect()


INSTRUMENT = Instrument(
    formats=(B00, R00, EVT, TITLES),
    disks=(Electone,),
    intake=_intake,
    models=_models,
    arranger=_arranger,
    dialect=_dialect,
    dialect_signs=(  # an Electone's SysEx, and our markers
        rb"\xf0[\x80-\xff]{0,3}[\0-\x7f]\x43[\x60\x70]",
        rb"\xff[\x01\x06\x07][\0-\x7f](?i:electone:)",
    ),
    view=_view,
)
