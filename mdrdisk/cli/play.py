import signal
import sys
from typing import Annotated

import typer

from mdrdisk.basics import text
from mdrdisk.basics.errors import UsageError
from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import songs
from mdrdisk.operations.play import Played, play, port_names


def run(
    sources: Annotated[
        list[str] | None, typer.Argument(metavar="[THING]...", help="A file, or IMAGE:SONG.")
    ] = None,
    port: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Part of a port's name, or HOST:PORT for TCP."),
    ] = None,
    model: options.ForModel = None,
    assign: options.AssignParts = None,
    as_is: options.AsIs = False,
    tune: options.Tune = None,
    tone: options.Tone = None,
    gm: options.Gm = False,
    channel: Annotated[
        int | None,
        typer.Option(min=1, max=16, metavar="N", help="The piano's, if it does not say."),
    ] = None,
) -> None:
    """Play a song through a MIDI port.

    With no --port, the ports are listed. A Roland ep piano that answers gets the song arranged
    for it. Ctrl-C stops.

    \b
    Example:
      mdrdisk play song.mid --port USB
    """
    if port is None:
        output.say_all(["MIDI ports:", *(f"  {name}" for name in port_names())])
        output.notes(["choose-port"])
        return
    if not sources:
        raise UsageError("expected-song-to-play")
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    for source in songs(sources):
        with output.progress("playing", text.clock) as advance:
            play(
                source,
                port,
                kind=model,
                mine=True,
                assign=assign,
                as_is=as_is,
                tune=tune,
                tone=tone,
                gm=gm,
                channel=channel,
                starting=_announce,
                progress=advance,
            )


def _announce(song: Played) -> None:
    output.tell(song)
    output.say_all([f"Playing {song.title} ({text.clock(song.seconds)}) on {song.port}"])
