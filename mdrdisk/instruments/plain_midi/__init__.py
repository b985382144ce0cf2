"""Keyboards and recorders that want only MIDI files on their disks."""

from mdrdisk.contracts.disk import Instrument
from mdrdisk.instruments.plain_midi.disk import MidiDisk

INSTRUMENT = Instrument(disks=(MidiDisk,), models_module=f"{__name__}.models")
