"""The Yamaha Electone organs that have a floppy drive: settings (B00) and performances (EVT)."""

from mdrdisk.disks.instrument import Instrument
from mdrdisk.instruments.electone.disk import Electone
from mdrdisk.instruments.electone.formats import B00, EVT, TITLES

INSTRUMENT = Instrument(
    formats=(B00, EVT, TITLES), disks=(Electone,), dialect_module=f"{__name__}.dialect"
)
