"""How a song's parts would be shared out, before it is arranged so."""

from dataclasses import dataclass
from typing import NamedTuple

from mdrdisk.basics.errors import about
from mdrdisk.formats import usual_views
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import model_names
from mdrdisk.operations.result import Result, operation
from mdrdisk.pipeline import options, preparing, settling
from mdrdisk.pipeline.options import Assign


class SharedPart(NamedTuple):
    channel: int  # from 1
    voice: str
    notes: int
    place: str


@dataclass(frozen=True)
class SharedOut(Result):
    parts: tuple[SharedPart, ...]
    places: tuple[str, ...]  # that a part can be assigned to


@operation
def shared_out(file: SongFile, model: str, assign: Assign = None) -> SharedOut:
    """Arrange a song for a model, and return where each part goes, as `show --for` does."""
    request = settling.for_no_disk(options.read(model=model, assign=assign))
    assert request.model
    piece = preparing.piece_of(file)
    with about(file.label):
        made = preparing.arranged(piece, model_names.arranger(request.model, request))
    source = made.source or piece.as_read
    parts = (
        SharedPart(route.channel + 1, voice, route.notes, route.place)
        for route, voice in usual_views.voices_of(made, source).items()
    )
    return SharedOut(tuple(sorted(parts)), request.model.parts)
