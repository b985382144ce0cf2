"""The instruments. Adding one is a package beside these and a line in this table."""

from mdrdisk.contracts.instrument import Instrument
from mdrdisk.instruments import (
    disklavier,
    electone,
    electribe,
    plain_midi,
    psr8000,
    roland_ep,
    stagea,
    usb_piano,
)

INSTRUMENTS: list[Instrument] = [
    psr8000.INSTRUMENT,  # the first is the one that a disk is for unless told otherwise
    electone.INSTRUMENT,
    stagea.INSTRUMENT,
    disklavier.INSTRUMENT,
    plain_midi.INSTRUMENT,
    usb_piano.INSTRUMENT,
    electribe.INSTRUMENT,
    roland_ep.INSTRUMENT,
]
