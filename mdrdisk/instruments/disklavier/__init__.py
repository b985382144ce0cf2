"""The Disklavier, Yamaha's player piano, and the E-SEQ songs that it shares with the Clavinova."""

from mdrdisk.disks.instrument import Instrument
from mdrdisk.formats.file_format import Format, Role
from mdrdisk.instruments.disklavier import eseq, music_dir, pianodir, psong
from mdrdisk.instruments.disklavier.clavinova import Clavinova
from mdrdisk.instruments.disklavier.disk import Disklavier
from mdrdisk.instruments.disklavier.later_disk import LaterDisklavier

ESEQ = Format(
    name="eseq",
    noun="an E-SEQ song",
    matches=eseq.matches,
    extensions=(".fil", ".mda"),
    signature="FE and 'COM-ESEQ'",
    handler_module=f"{__name__}.handler",
    view_module=f"{__name__}.view",
    condition=eseq.condition,
    first_bytes=(b"\xfe",),
    also_named=r"\.(mda|p[0-9]{2})",
    needs_gm=True,
)
PIANODIR = Format(
    name="pianodir",
    noun="a Disklavier catalogue",
    matches=pianodir.matches,
    extensions=(".fil",),
    signature="FE and 'PIANODIR'",
    role=Role.CATALOGUE,
    condition=pianodir.condition,
    first_bytes=(b"\xfe",),
    listed=pianodir.listed,
)
PSONG = Format(
    name="psong",
    noun="a later Disklavier's catalogue",
    matches=psong.matches,
    extensions=(".mng",),
    signature="'PSONG   MNG' or 'PDISK   MNG'",
    role=Role.CATALOGUE,
    condition=psong.condition,
    first_bytes=(b"PSONG", b"PDISK"),
    listed=psong.listed,
)
MUSIC_DIR = Format(
    name="musicdir",
    noun="a Clavinova catalogue",
    matches=music_dir.matches,
    extensions=(".dir",),
    signature="FE and 'MUSICDIR'",
    role=Role.CATALOGUE,
    condition=music_dir.condition,
    first_bytes=(b"\xfe",),
    listed=music_dir.listed,
)
INSTRUMENT = Instrument(
    formats=(ESEQ, PIANODIR, PSONG, MUSIC_DIR), disks=(Disklavier, LaterDisklavier, Clavinova)
)
