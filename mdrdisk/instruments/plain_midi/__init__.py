"""Keyboards and recorders that want only MIDI files on their disks."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from mdrdisk.contracts.instrument import Instrument
from mdrdisk.instruments.plain_midi.disk import MidiDisk

if TYPE_CHECKING:
    from mdrdisk.contracts.intake import Intake
    from mdrdisk.contracts.model import Model
    from mdrdisk.contracts.request import Kind


def _models() -> "Sequence[Model]":
    from mdrdisk.instruments.plain_midi.models import MODELS

    return MODELS


def _intake(kind: "Kind") -> "type[Intake]":
    from mdrdisk.instruments.plain_midi.intake import BareMidiIntake

    return BareMidiIntake


INSTRUMENT = Instrument(disks=(MidiDisk,), intake=_intake, models=_models)
