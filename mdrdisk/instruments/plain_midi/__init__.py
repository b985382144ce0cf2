"""Keyboards and recorders that want only MIDI files on their disks."""

from mdrdisk.contracts.instrument import Instrument, IntakeMaker, ModelRows
from mdrdisk.instruments.plain_midi.disk import MidiDisk


def _models() -> ModelRows:
    from mdrdisk.instruments.plain_midi.models import MODELS

    return MODELS


def _intake() -> IntakeMaker:
    from mdrdisk.instruments.plain_midi.intake import BareMidiIntake

    return BareMidiIntake


INSTRUMENT = Instrument(disks=(MidiDisk,), intake=_intake, models=_models)
