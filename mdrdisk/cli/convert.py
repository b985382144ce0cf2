from typing import Annotated, Unpack

import typer

from mdrdisk.cli import options, output
from mdrdisk.operations.convert import ConvertOptions, convert


def convert_command(
    source: options.Thing,
    out: Annotated[str, typer.Argument(metavar="OUT", help="Its extension picks the format.")],
    soundfont: Annotated[
        str | None, typer.Option(metavar="FILE", help="For a .wav: another .sf2 file.")
    ] = None,
    force: options.Force = False,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
    **given: Unpack[ConvertOptions],
) -> None:
    """Convert a song, a pattern or an image to another format.

    Songs: .mid, .evt, .txt (an EVT as text), .fil, .e2pat, .e2spat, .syx.
    Sound: .wav. A sheet of an organ's registrations: .html. Images: .img, .hfe.
    A Gotek stick's dump is split into the folder OUT.

    \b
    Examples:
      mdrdisk convert organ.img:2 waltz.mid --gm
      mdrdisk convert song.mid organ.wav --for EL-90
      mdrdisk convert song.mid piano.mid --for ep90 --tune 442
      mdrdisk convert waltz.b00 sheet.html
      mdrdisk convert "*.evt" "midi/*.mid"
      mdrdisk convert piano.img "midi/*.mid"
      mdrdisk convert "*.img" "midi/*/*.mid"
      mdrdisk convert disk.img disk.hfe
    """
    result = convert(
        source, out, soundfont=soundfont, force=force, dry_run=dry_run, **given | {"mine": True}
    )
    lines = (f"{'Would write' if dry_run else 'Wrote'} {name}" for name in result.written)
    output.tell(result, lines, json=json, dry_run=dry_run)
    output.fail_with((*result.damaged, *result.failures))
