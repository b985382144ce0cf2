import signal
import sys
from typing import Annotated, Unpack

import typer

from mdrdisk.basics import text
from mdrdisk.basics.errors import UsageError
from mdrdisk.cli import output
from mdrdisk.operations.arguments import songs
from mdrdisk.operations.play import Played, PlayOptions, play, port_names


def play_command(
    sources: Annotated[
        list[str] | None, typer.Argument(metavar="[THING]...", help="A file, or IMAGE:SONG.")
    ] = None,
    port: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Part of a port's name, or HOST:PORT for TCP."),
    ] = None,
    **given: Unpack[PlayOptions],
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
            play(source, port, starting=_announce, progress=advance, **given | {"mine": True})


def _announce(song: Played) -> None:
    output.tell(song)
    output.say_all([f"Playing {song.title} ({text.clock(song.seconds)}) on {song.port}"])
