"""The later Disklaviers, which take a USB stick with a folder for each album."""

from mdrdisk.contracts.instrument import Instrument, IntakeMaker
from mdrdisk.instruments.usb_piano.disk import AlbumFolder


def _intake() -> IntakeMaker:
    from mdrdisk.instruments.usb_piano.intake import AlbumIntake

    return AlbumIntake


INSTRUMENT = Instrument(disks=(AlbumFolder,), intake=_intake)
