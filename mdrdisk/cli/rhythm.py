import os
from pathlib import Path
from typing import Annotated

import typer

from mdrdisk import text
from mdrdisk.cli import options, output
from mdrdisk.disks import formats, opening, registry
from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import FormatError, about
from mdrdisk.instruments.electone.disk import Electone
from mdrdisk.sources import naming, reading
from mdrdisk.storage import outputs

_STEPS = (
    "On the instrument:",
    "  1. Load the song. Select the silent Baroque rhythm, under the March button.",
    "  2. Save that with the D button lit.",
    "  3. In the MIDI menu, set EXP. to IN.",
    "  4. Save the changed registration to the disk: hold M and press Record.",
    "  5. Play the song. Four clicks count you in.",
    "Change the speed with the MDR's Shift + Tempo keys; the tempo knob does nothing.",
)


def run(
    thing: options.Thing,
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
        float | None, typer.Option(metavar="BPM", help="Instead of registration 1's.")
    ] = None,
    force: options.Force = False,
    dry_run: options.DryRun = False,
) -> None:
    """Render a B00's user rhythms as drums that an EL-40 can play.

    \b
    Example:
      mdrdisk rhythm waltz.b00 --sequence 1,2 --each -o organ.img
    """
    from mdrdisk.instruments.electone.rhythm import Programmer

    if (pattern and (sequence or each)) or (repeat > 1 and not pattern):
        raise options.usage("give --pattern (with --repeat) or --sequence (with --each), not both.")
    numbers, extension = options.numbers(sequence, "--sequence"), text.split_name(out)[1]
    to_disk, to_midi = naming.is_image(out), formats.named(extension) is formats.SMF
    if not (to_disk or to_midi or extension == ".evt"):
        raise FormatError("expected an .evt, a .mid or an image", file=out)
    song_file = reading.load(thing, settings=True)
    with about(thing):
        if (format := formats.identify(song_file)) is not formats.B00:
            raise FormatError(f"{format.noun}, where {formats.B00.noun} are needed")
        programmer = Programmer(song_file.data, tempo)
        takes = (
            [programmer.pattern_take(pattern, repeat)]
            if pattern
            else programmer.sequence_takes(numbers, each)
        )
        results = [programmer.to_midi(t) if to_midi else programmer.to_evt(t) for t in takes]
    if to_disk:
        places = _to_disk(out, song_file, results, dry_run)
    else:
        stem, ending = os.path.splitext(out)
        places = [f"{stem}-{take.name.split()[-1]}{ending}" for take in takes[:-1]] + [out]
        reading.require_output(out)
        files = {
            Path(os.path.basename(p)): outputs.Output(data)
            for p, data in zip(places, results, strict=True)
        }
        if len(files) == 1:
            reading.write_output(out, results[-1], "rhythm", force, dry_run)
        else:
            outputs.write_folder(
                os.path.dirname(out) or ".", files, "rhythm", force=force, dry_run=dry_run
            )
    for take, place in zip(takes, places, strict=True):
        bars = f"{text.count(len(take.bars), 'bar')} at {programmer.tempo:g} BPM"
        output.say(f"{'Would write' if dry_run else 'Wrote'} {place}: {take.name}, {bars}")
    output.say_all(() if to_midi else ("", *_STEPS))


def _to_disk(name: str, settings: SongFile, performances: list[bytes], dry_run: bool) -> list[str]:
    from mdrdisk.sources import adding

    pairs = (
        [SongFile(settings.label, "a.evt", data), SongFile(settings.label, "a.b00", settings.data)]
        for data in performances
    )
    prepared = [Electone.prepare(pair, None, False) for pair in pairs]
    mount = opening.for_writing(name, lambda: (Electone, registry.geometry_for(Electone, None)))
    with options.changing(mount, dry_run) as disk:
        if disk.kind not in (Electone.kind, "plain"):
            raise FormatError("not an Electone disk", "Write a .mid, and add that.", name)
        songs = adding.place(mount, Electone, prepared, None, False)
    return [f"{name}, song {song.number}" for song in songs]
