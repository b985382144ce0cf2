"""One song among the sources of an `add`: as it came, and how its parts are shared out."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from mdrdisk.delivery import adding
from mdrdisk.disks import opening
from mdrdisk.formats import arrangement_view, conversion, detection
from mdrdisk.formats.song_file import SongFile
from mdrdisk.model import names as model_names
from mdrdisk.model.target import Assign, Target, read_assigned
from mdrdisk.operations.arguments import Path, names
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import purpose

__all__ = ["Original", "SharedOut", "SongFile", "original", "shared_out"]


class SharedPart(NamedTuple):
    channel: int  # from 1
    voice: str
    notes: int
    place: str


@dataclass(frozen=True)
class Original(Result):
    file: SongFile


@dataclass(frozen=True)
class SharedOut(Result):
    parts: tuple[SharedPart, ...]
    places: tuple[str, ...]  # that a part can be assigned to


@operation
def original(image: str, sources: Path | Iterable[Path], number: int) -> Original:
    """`number` is that of its origin, as `add` gave it."""
    incoming = adding.Incoming(names(sources), image, purpose.read(None), partial=True)
    songs = incoming.songs(type(opening.for_listing(image).instrument))
    return Original(adding.offered(songs, [number])[0].files[0])


@operation
def shared_out(file: SongFile, model: str, assign: Assign = None) -> SharedOut:
    """What `show --for` tells."""
    target = Target(model_names.named(model), read_assigned(assign))
    made = conversion.arrangement(file, target)
    source = made.source or detection.identify(file).handler.to_midi(file)
    parts = (
        SharedPart(route.channel + 1, voice, route.notes, route.place)
        for route, voice in arrangement_view.voices_of(made, source).items()
    )
    return SharedOut(tuple(sorted(parts)), target.model.parts)
