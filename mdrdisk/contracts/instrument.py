"""What an instrument's package provides."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.formats.file_format import Format

if TYPE_CHECKING:
    from mdrdisk.contracts.arranger import Arranger
    from mdrdisk.contracts.intake import Intake
    from mdrdisk.contracts.model import Model
    from mdrdisk.contracts.request import Kind
    from mdrdisk.display.console import Details, View
    from mdrdisk.formats.handler import Dialect
    from mdrdisk.formats.piece import Piece


class Instrument(NamedTuple):
    """A listing needs only the formats and the disks, so the rest are functions that load it."""

    formats: tuple[Format, ...] = ()
    disks: tuple[type[InstrumentDisk], ...] = ()  # the first is the kind that is made for it
    intake: "Callable[[Kind], type[Intake]] | None" = None  # if it has disks
    models: "Callable[[], Sequence[Model]]" = tuple
    arranger: "Callable[[Model], type[Arranger]] | None" = None  # unless any song plays as it is
    view: "Callable[[Piece, Details], View | None] | None" = None  # where the usual one is not it
    dialect: "Callable[[], Dialect] | None" = None  # if its MIDI files use channels in its own way
    dialect_signs: tuple[bytes, ...] = ()  # patterns, one of which every such file has in it
