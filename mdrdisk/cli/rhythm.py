from typing import Annotated

import typer

from mdrdisk.basics import text
from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import only
from mdrdisk.operations.rhythm import rhythm

_STEPS = (
    "On the instrument:",
    "  1. Load the song. Select the silent Baroque rhythm, under the March button.",
    "  2. Save that with the D button lit.",
    "  3. In the MIDI menu, set EXP. to IN.",
    "  4. Save the changed registration to the disk: hold M and press Record.",
    "  5. Play the song. Four clicks count you in.",
    "Change the speed with the MDR's Shift + Tempo keys; the tempo knob does nothing.",
)


def rhythm_command(
    source: options.Thing,
    out: Annotated[
        str, typer.Option("--output", "-o", metavar="OUT", help="An .evt, a .mid or an image.")
    ],
    sequence: Annotated[
        str | None, typer.Option(metavar="1,2", help="These sequences, in order. Usually all.")
    ] = None,
    pattern: Annotated[str | None, typer.Option(metavar="U1A", help="One pattern instead.")] = None,
    repeat: Annotated[
        int, typer.Option(min=1, max=200, metavar="N", help="Play the pattern's two bars N times.")
    ] = 1,
    each: Annotated[
        bool, typer.Option("--each", help="A song per sequence, and one of all.")
    ] = False,
    tempo: Annotated[
        str | None, typer.Option(metavar="BPM", help="Instead of registration 1's.")
    ] = None,
    force: options.Force = False,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Render a B00's user rhythms as drums that an EL-40 can play.

    \b
    Example:
      mdrdisk rhythm waltz.b00 --sequence 1,2 --each -o organ.img
    """
    result = rhythm(
        only(source),
        out,
        sequence=sequence,
        pattern=pattern,
        repeat=repeat,
        each=each,
        tempo=tempo,
        force=force,
        dry_run=dry_run,
    )
    verb, tempo = "Would write" if dry_run else "Wrote", f"at {result.tempo:g} BPM"
    lines = (
        f"{verb} {s.place}: {s.name}, {text.count(s.bars, 'bar')} {tempo}" for s in result.songs
    )
    steps = ("", *_STEPS) if result.for_organ else ()
    output.tell(result, lines, after=steps, json=json, dry_run=dry_run)
