"""The step that adjusts a song: as events on their way to a new file, or inside its own file."""

from copy import copy
from dataclasses import replace

from mdrdisk.basics import report
from mdrdisk.basics.errors import DamagedError, NotFoundError
from mdrdisk.contracts.arranger import Arranger
from mdrdisk.contracts.request import Request
from mdrdisk.formats.file_format import Format
from mdrdisk.formats.piece import Piece
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments import INSTRUMENTS
from mdrdisk.lookup import detection, model_names
from mdrdisk.midi.adjusting import steps
from mdrdisk.midi.adjusting.adjustments import Adjustments
from mdrdisk.midi.adjusting.revision import Revision
from mdrdisk.midi.adjusting.routing import Routing
from mdrdisk.midi.editable import Editable
from mdrdisk.midi.events import Midi, as_track


def before_arranging(piece: Piece, request: Request) -> Piece:
    """Leave out the muted parts that only the source has, since arranging mixes its channels."""
    if not (parts := _of_the_source(request)):
        return piece
    routing = routing_for(piece.song, piece.file, Request(), piece.format)
    muted = copy(piece)
    muted.song = steps.adjusted(piece.song, Adjustments(mute=parts), routing)
    return muted


def _of_the_source(request: Request) -> tuple[str, ...]:
    """The other parts are the model's own, such as the keyboard that gets the melody."""
    if not request.model or request.as_is:
        return ()
    own = request.model.parts + (("melody", "bass") if "upper" in request.model.parts else ())
    return tuple(part for part in request.adjustments.mute if part not in own)


def of_events(song: Midi, piece: Piece, request: Request, target: Format | None) -> Midi:
    """Adjust a piece that has been through `before_arranging` and its arranger.

    `target` is the format that it will get.
    """
    wanted, done = request.adjustments, _of_the_source(request)
    wanted = replace(wanted, mute=tuple(part for part in wanted.mute if part not in done))
    routing = routing_for(song, piece.file, request, target or piece.format, piece.format)
    return steps.adjusted(song, wanted, routing) if wanted else song


def of_file(file: SongFile, request: Request) -> bytes:
    """Adjust a song without converting it, so that it keeps even what we do not understand."""
    (song, rewritten), routing = _opened(file, request)
    changed = steps.adjusted(song, request.adjustments, routing)
    pairs = zip(song.tracks, changed.tracks, strict=True)
    return (
        file.data if all(as_track(a).is_like(as_track(b)) for a, b in pairs) else rewritten(changed)
    )


def revision_of(file: SongFile, request: Request) -> Revision:
    """Return a song's notes as `of_file` would see them."""
    editable, routing = _opened(file, request)
    return Revision(editable.song, routing)


def _opened(file: SongFile, request: Request) -> tuple[Editable, Routing]:
    format = detection.identify(file)
    if damage := format.condition(format.handler.comparable(file, format.extensions[0])).damage:
        raise DamagedError("damaged-not-adjusted", damage=damage)
    editable = format.handler.editable(file)
    return editable, routing_for(editable.song, file, request, format)


def require_parts(told: report.Report, songs: int) -> None:
    """A part that some of the songs lack is worth a note. One that they all lack is a mistake."""
    lacking = [note for note in told.notes if note.code.startswith("no-such-part")]
    for note in lacking:
        if sum(other.values["part"] == note.values["part"] for other in lacking) == songs:
            raise NotFoundError(note)


def routing_for(song: Midi, file: SongFile, request: Request, *formats: Format) -> Routing:
    """Work out which instrument is to play a song, and on which of its keyboards.

    An organ's own channels decide, and then the request's model. Without either, the song's
    formats, its disk or its own events may say what it was made for.
    """
    dialect = detection.dialect_of(song)
    if request.model and not dialect:
        arranger: Arranger | None = model_names.arranger(request.model, request)
    else:
        kinds = () if dialect else (file.kind, request.kind.kind if request.kind else "")
        arranger = _at_home(song, request, () if dialect else formats, kinds)
    if not arranger:
        return Routing()
    routing = Routing(arranger.places(song), arranger.keyboards)
    if dialect:
        unpitched = frozenset(n for n in dialect.part_names if not routing.is_on_keys(n))
        return replace(routing, unpitched=unpitched, on_cable=dialect.on_cable)
    return routing


def _at_home(
    song: Midi, request: Request, formats: tuple[Format, ...], kinds: tuple[str, ...]
) -> Arranger | None:
    """Return the arranger of the instrument that a song belongs to, if that has keys of its own.

    One of its models that sounds every channel stands in for them all.
    """
    homes = []
    for instrument in (each for each in INSTRUMENTS if each.arranger):
        models = instrument.models()
        if stand_in := next((model for model in models if model.has_synthesizer), None):
            is_its_disk = any(model.family in kinds for model in models)
            homes.append((instrument.formats, is_its_disk, model_names.arranger(stand_in, request)))
    likely = [
        *(arranger for format in formats for own, _, arranger in homes if format in own),
        *(arranger for _, is_its_disk, arranger in homes if is_its_disk),
    ]
    return next(iter(likely), None) or next((a for *_, a in homes if a.recognises(song)), None)
