"""The Yamaha Electone organs that have a floppy drive: settings (B00) and performances (EVT)."""

from mdrdisk.contracts.disk import Instrument
from mdrdisk.instruments.electone.disk import Electone
from mdrdisk.instruments.electone.formats import B00, EVT, R00, TITLES

INSTRUMENT = Instrument(
    formats=(B00, R00, EVT, TITLES),
    disks=(Electone,),
    models_module=f"{__name__}.models",
    dialect_module=f"{__name__}.dialect",
    dialect_signs=(  # an Electone's SysEx, and our markers
        rb"\xf0[\x80-\xff]{0,3}[\0-\x7f]\x43[\x60\x70]",
        rb"\xff[\x01\x06\x07][\0-\x7f](?i:electone:)",
    ),
)
