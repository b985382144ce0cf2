"""The Yamaha PSR-8000 keyboard: MIDI files, listed by a catalogue."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from mdrdisk.contracts.instrument import Instrument
from mdrdisk.formats.file_format import Format, Role
from mdrdisk.instruments.psr8000 import mng
from mdrdisk.instruments.psr8000.disk import Cvp, Psr8000
from mdrdisk.instruments.psr8000.plain import Plain

if TYPE_CHECKING:
    from mdrdisk.contracts.intake import Intake
    from mdrdisk.contracts.model import Model
    from mdrdisk.contracts.request import Kind
    from mdrdisk.display.console import Details, View
    from mdrdisk.formats.piece import Piece

CATALOGUE = Format(
    name="mng",
    noun_code="format.mng",
    matches=mng.matches,
    extensions=(".mng",),
    role=Role.CATALOGUE,
    condition=mng.condition,
    first_bytes=(b"SONG_N", b"DISK "),
    listed=mng.listed,
)


def _models() -> "Sequence[Model]":
    from mdrdisk.instruments.psr8000.models import MODELS

    return MODELS


def _intake(kind: "Kind") -> "type[Intake]":
    from mdrdisk.instruments.psr8000.intake import PsrIntake

    return PsrIntake


def _view(piece: "Piece", details: "Details") -> "View | None":
    from mdrdisk.instruments.psr8000.view import view

    return view(piece.file)


INSTRUMENT = Instrument(
    formats=(CATALOGUE,),
    disks=(Psr8000, Cvp, Plain),
    intake=_intake,
    models=_models,
    view=_view,
)
