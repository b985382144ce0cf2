"""The Disklavier, Yamaha's player piano, and the E-SEQ songs that it shares with the Clavinova."""

from typing import TYPE_CHECKING

from mdrdisk.contracts.instrument import ArrangerMaker, Instrument, IntakeMaker, ModelRows, Viewer
from mdrdisk.formats.file_format import Format, Role
from mdrdisk.instruments.disklavier import eseq, music_dir, pianodir, psong
from mdrdisk.instruments.disklavier.clavinova import Clavinova
from mdrdisk.instruments.disklavier.disk import Disklavier
from mdrdisk.instruments.disklavier.later_disk import LaterDisklavier

if TYPE_CHECKING:
    from mdrdisk.formats.handler import Handler


def _handler() -> "Handler":
    from mdrdisk.instruments.disklavier.handler import EseqHandler

    return EseqHandler()


ESEQ = Format(
    name="eseq",
    noun_code="format.eseq",
    matches=eseq.matches,
    extensions=(".fil", ".mda"),
    load_handler=_handler,
    condition=eseq.condition,
    first_bytes=(b"\xfe",),
    also_named=r"\.(mda|p[0-9]{2})",
    needs_gm=True,
    shuns_midi=True,
)
PIANODIR = Format(
    name="pianodir",
    noun_code="format.pianodir",
    matches=pianodir.matches,
    extensions=(".fil",),
    role=Role.CATALOGUE,
    condition=pianodir.condition,
    first_bytes=(b"\xfe",),
    listed=pianodir.listed,
    album=pianodir.album,
)
PSONG = Format(
    name="psong",
    noun_code="format.psong",
    matches=psong.matches,
    extensions=(".mng",),
    role=Role.CATALOGUE,
    condition=psong.condition,
    first_bytes=(b"PSONG", b"PDISK"),
    listed=psong.listed,
    album=psong.album,
)
MUSIC_DIR = Format(
    name="musicdir",
    noun_code="format.musicdir",
    matches=music_dir.matches,
    extensions=(".dir",),
    role=Role.CATALOGUE,
    condition=music_dir.condition,
    first_bytes=(b"\xfe",),
    listed=music_dir.listed,
)


def _models() -> ModelRows:
    from mdrdisk.instruments.disklavier.models import MODELS

    return MODELS


def _intake() -> IntakeMaker:
    from mdrdisk.instruments.disklavier.intake import intake_for

    return intake_for


def _arranger() -> ArrangerMaker:
    from mdrdisk.instruments.disklavier.arranger import PlayerPianoArranger

    return PlayerPianoArranger


def _view() -> Viewer:
    from mdrdisk.instruments.disklavier.view import view

    return view


INSTRUMENT = Instrument(
    formats=(ESEQ, PIANODIR, PSONG, MUSIC_DIR),
    disks=(Disklavier, LaterDisklavier, Clavinova),
    intake=_intake,
    models=_models,
    arranger=_arranger,
    view=_view,
)
