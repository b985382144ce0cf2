import signal
import sys
from dataclasses import replace
from typing import Annotated

import typer

from mdrdisk import report, text
from mdrdisk.cli import options, output
from mdrdisk.sources import reading


def run(
    thing: Annotated[
        str | None, typer.Argument(metavar="THING", help="A file, or IMAGE:SONG.")
    ] = None,
    port: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Part of a port's name, or HOST:PORT for TCP."),
    ] = None,
    piano: options.Piano = None,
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
    from mdrdisk.disks import conversion
    from mdrdisk.instruments.roland_ep import ep
    from mdrdisk.midi import playback, ports

    if port and not thing:
        raise options.usage("expected a song to play.")
    item = reading.load(thing) if thing else None
    # Whatever is wrong with the song or the options is said before a port is touched.
    song = conversion.arranged(item, conversion.Options(gm=gm)) if item else None
    if tone:
        ep.tone_named(tone)
    if tune is not None:
        ep.tuning_value(tune)
    if port is None or item is None or song is None:
        output.say_all(["MIDI ports:", *(f"  {name}" for name in ports.output_names())])
        output.notes(["choose one with --port and part of its name"])
        return
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    with ports.Port(port) as cable:
        wishes = conversion.Options(piano=piano, tune=tune, tone=tone, channel=channel or 1)
        if answer := cable.ask_identity():
            wishes = replace(wishes, piano=answer[0], channel=channel or answer[1] + 1)
            report.note(
                f"an {answer[0].replace('ep', 'ep-')} answered, so the song is arranged for it"
            )
        elif not piano:
            report.note(
                *["no ep piano answered, so --tune and --tone do nothing"] * bool(tune or tone)
            )
            wishes = conversion.Options(gm=gm)
        messages = playback.schedule(conversion.arranged(item, wishes))
        length = messages[-1][0]
        title = item.title or song.title or item.name
        output.say_all([f"Playing {title} ({text.clock(length)}) on {cable.name}"])
        with output.progress("playing", text.clock) as advance:

            def idle(seconds: float) -> None:
                cable.drain()
                advance(seconds, length)

            playback.play(messages, cable.send, idle)
