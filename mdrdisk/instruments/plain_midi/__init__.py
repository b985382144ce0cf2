"""Keyboards and recorders that want only MIDI files on their disks."""

from mdrdisk.disks.instrument import Instrument

INSTRUMENT = Instrument(models_module=f"{__name__}.models")
