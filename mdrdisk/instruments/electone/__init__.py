"""The Yamaha Electone organs that have a floppy drive: settings (B00) and performances (EVT)."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from mdrdisk.contracts.instrument import Instrument
from mdrdisk.instruments.electone.disk import Electone
from mdrdisk.instruments.electone.formats import B00, EVT, R00, TITLES

if TYPE_CHECKING:
    from mdrdisk.contracts.arranger import Arranger
    from mdrdisk.contracts.intake import Intake
    from mdrdisk.contracts.model import Model
    from mdrdisk.contracts.request import Kind
    from mdrdisk.display.console import Details, View
    from mdrdisk.formats.handler import Dialect
    from mdrdisk.formats.piece import Piece


def _models() -> "Sequence[Model]":
    from mdrdisk.instruments.electone.models import MODELS

    return MODELS


def _intake(kind: "Kind") -> "type[Intake]":
    from mdrdisk.instruments.electone.intake import ElectoneIntake

    return ElectoneIntake


def _arranger(model: "Model") -> "type[Arranger]":
    if model.parts:
        from mdrdisk.instruments.electone.keyboards import KeyboardsArranger

        return KeyboardsArranger
    from mdrdisk.instruments.electone.xg_arranger import XgArranger

    return XgArranger


def _dialect() -> "Dialect":
    from mdrdisk.instruments.electone.to_gm import ElectoneDialect

    return ElectoneDialect()


def _view(piece: "Piece", details: "Details") -> "View | None":
    from mdrdisk.instruments.electone import b00_view, evt_view

    views = {B00: b00_view.view, R00: b00_view.undecoded, EVT: evt_view.view}
    return views[piece.format](piece.file, details) if piece.format in views else None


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
