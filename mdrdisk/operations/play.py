import os
from collections.abc import Callable
from dataclasses import dataclass, replace

from mdrdisk.basics import report
from mdrdisk.formats import conversion, registry
from mdrdisk.midi import playback, ports
from mdrdisk.operations.arguments import Path
from mdrdisk.operations.convert import song_options
from mdrdisk.operations.result import Progress, Result, operation, with_report
from mdrdisk.sources import reading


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
    tune: float | str | None = None,
    tone: str | None = None,
    gm: bool = False,
    channel: int | None = None,
    starting: Callable[[Played], object] | None = None,
    progress: Progress | None = None,
) -> Played:
    """Play a song through a MIDI port. `starting` is shown the result before the first note."""
    # Whatever is wrong with the song or the options is said before a port is touched.
    options = song_options(gm=False, kind=kind, tune=tune, tone=tone, channel=channel or 1)
    file = reading.load(os.fspath(source))
    with report.collecting():
        title = (
            file.title or conversion.arranged(file, conversion.Options(gm=gm)).title or file.name
        )
    with ports.Port(port) as cable:
        with report.collecting() as told:
            options = _for_whoever_answers(cable, options, channel)
            if not options.piano:
                options = conversion.Options(gm=gm)
            song = conversion.arranged(file, options)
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
            return replace(options, piano=answer[0], channel=channel or answer[1] + 1)
    if not options.piano and (options.tune or options.tone):
        report.note("no-piano-answered")
    return options
