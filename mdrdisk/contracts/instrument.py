"""What an instrument's package provides."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.formats.file_format import Format

if TYPE_CHECKING:
    from mdrdisk.contracts.arranger import Arranger
    from mdrdisk.contracts.intake import Intake
    from mdrdisk.contracts.model import Model
    from mdrdisk.contracts.request import Request
    from mdrdisk.display.console import Details, View
    from mdrdisk.formats.handler import Dialect
    from mdrdisk.formats.piece import Piece

ModelRows: TypeAlias = "Sequence[Model]"
IntakeMaker: TypeAlias = "Callable[[Sequence[Piece], Request], Intake]"
ArrangerMaker: TypeAlias = "Callable[[Model, Request], Arranger]"
Viewer: TypeAlias = "Callable[[Piece, Details], View | None]"  # None asks for the usual view
OwnDialect: TypeAlias = "Dialect"


class Instrument(NamedTuple):
    """A listing needs only the formats and the disks, so functions load the other parts."""

    formats: tuple[Format, ...] = ()
    disks: tuple[type[InstrumentDisk], ...] = ()  # the first is the kind that is made for it
    models: Callable[[], ModelRows] = tuple
    intake: Callable[[], IntakeMaker] | None = None  # if it has disks
    arranger: Callable[[], ArrangerMaker] | None = None  # unless any song plays as it is
    view: Callable[[], Viewer] | None = None
    dialect: Callable[[], OwnDialect] | None = None  # if it uses MIDI's channels in its own way
    dialect_signs: tuple[bytes, ...] = ()  # patterns, one of which every such file has in it
