import os
from collections.abc import Callable
from dataclasses import dataclass, replace

from mdrdisk.basics import report
from mdrdisk.basics.errors import UsageError
from mdrdisk.formats import conversion, registry
from mdrdisk.midi import playback, ports
from mdrdisk.model.target import Assign
from mdrdisk.operations.arguments import Path
from mdrdisk.operations.result import Progress, Result, operation, with_report
from mdrdisk.operations.song_options import song_options
from mdrdisk.sources import purpose, reading


@dataclass(frozen=True)
class Played(Result):
    title: str
    seconds: float
    port: str


def port_names() -> list[str]:
    return ports.output_names()


@operation
def play(
    source: Path,
    port: str,
    *,
    kind: str | None = None,
    model: str | None = None,
    mine: bool = False,
    assign: Assign = None,
    as_is: bool = False,
    tune: float | str | None = None,
    tone: str | None = None,
    gm: bool = False,
    channel: int | None = None,
    starting: Callable[[Played], object] | None = None,
    progress: Progress | None = None,
) -> Played:
    """Play a song through a MIDI port. `starting` is shown the result before the first note."""
    # Whatever is wrong with the song or the options is said before a port is touched.
    with report.collecting() as told:
        wanted = purpose.read(kind, model, mine=mine, assign=assign, as_is=as_is)
        chosen = wanted.for_song(mine=not gm)
    options = song_options(wanted, chosen, gm=False, tune=tune, tone=tone, channel=channel or 1)
    if wanted.model and options.target and (tune is not None or tone or channel):
        raise UsageError("piano-options", pianos=" or ".join(registry.piano_models()))
    file = reading.load(os.fspath(source))
    with report.collecting():
        plain = conversion.Options(gm=gm, target=options.target)
        title = conversion.arranged(file, plain).title
        title = file.title or title or file.name
    with ports.Port(port) as cable:
        with report.collecting(told):
            if not (as_is or (wanted.model and options.target)):
                options = _for_whoever_answers(cable, options, channel)
            song = conversion.arranged(file, options if options.piano else plain)
            dialect = registry.dialect_of(song)
            messages = playback.schedule(song, dialect.on_cable if dialect else None)
        report.forward(told)
        played = with_report(Played(title, messages[-1][0], cable.name), told)
        if starting:
            starting(played)

        def idle(seconds: float) -> None:
            cable.drain()
            if progress:
                progress(seconds, played.seconds)

        playback.play(messages, cable.send, idle)
    return played


def _for_whoever_answers(
    cable: ports.Port, options: conversion.Options, channel: int | None
) -> conversion.Options:
    for piano in registry.pianos():
        if answer := cable.ask(piano.identity_request, piano.identify):
            report.note("piano-answered", model=piano.name(answer[0]))
            return replace(options, piano=answer[0], target=None, channel=channel or answer[1] + 1)
    if not options.piano and (options.tune or options.tone):
        report.note("no-piano-answered")
    return options
