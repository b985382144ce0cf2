from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Unpack

from mdrdisk.basics import report
from mdrdisk.basics.errors import about
from mdrdisk.basics.keywords import spelled_out
from mdrdisk.contracts.intake import Form
from mdrdisk.contracts.request import Request
from mdrdisk.formats.piece import Piece
from mdrdisk.lookup import detection
from mdrdisk.midi import playback
from mdrdisk.midi.events import Midi
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Progress, Result, operation, with_report
from mdrdisk.pipeline import options, preparing, settling
from mdrdisk.pipeline.options import PlayOptions as PlayOptions
from mdrdisk.sources import reading


@dataclass(frozen=True)
class Played(Result):
    title: str
    seconds: float
    port: str


def port_names() -> list[str]:
    return playback.port_names()


@operation
@spelled_out
def play(
    source: Path,
    port: str,
    *,
    starting: Callable[[Played], object] | None = None,
    progress: Progress | None = None,
    **given: Unpack[PlayOptions],
) -> Played:
    """Play a song through a MIDI port. `starting` is shown the result before the first note."""
    with ExitStack() as connection:
        with report.on_success() as told:
            request, asks_who = _settled(options.read(**given))
            piece = preparing.piece_of(reading.load(name_of_path(source)))
            if asks_who:
                with about(piece.file.label):
                    piece.as_read  # noqa: B018  (an unreadable song fails before a port is touched)
                cable = connection.enter_context(playback.Port(port))
                song = _for_cable(piece, _for_whoever_answers(cable, request))
            else:
                song = _for_cable(piece, request)
                cable = connection.enter_context(playback.Port(port))
            dialect = detection.dialect_of(song)
            messages = playback.schedule(song, dialect.on_cable if dialect else None)
        title = piece.file.title or song.title or piece.file.name
        played = with_report(Played(title, messages[-1][0], cable.name), told)
        if starting:
            starting(played)

        def idle(seconds: float) -> None:
            cable.drain()
            if progress:
                progress(seconds, played.seconds)

        playback.play(messages, cable.send, idle)
    return played


def _settled(asked: Request) -> tuple[Request, bool]:
    """Return the request, and whether a piano that answers over the cable is to overrule it."""
    request = settling.for_no_disk(asked)
    asks_who = not (asked.as_is or (asked.model and not asked.model.identity))
    if request.sets_up_piano:
        settling.require_piano(request, settling.cable_pianos() if asks_who else [request.model])
    return request, asks_who


def _for_whoever_answers(cable: playback.Port, request: Request) -> Request:
    pianos = {model.identity: model for model in settling.cable_pianos()}
    if answer := cable.identify(pianos):
        model, channel = pianos[answer[0]], answer[1]
        report.note("piano-answered", model=model.name)
        return replace(request, model=model, assigned={}, channel=request.channel or channel)
    if request.sets_up_piano and request.model not in pianos.values():
        report.note("no-piano-answered")
    return request


def _for_cable(piece: Piece, request: Request) -> Midi:
    """A piano's arrangement starts from General MIDI voices anyway, so `gm` adds nothing there."""
    if request.model and request.model.identity and not request.as_is:
        request = replace(request, gm=False)
    return preparing.prepare(piece, request, Form()).song
