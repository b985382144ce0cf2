from typing import Annotated

import typer

from mdrdisk.cli import options, output
from mdrdisk.operations.convert import convert


def run(
    source: options.Thing,
    out: Annotated[str, typer.Argument(metavar="OUT", help="Its extension picks the format.")],
    gm: options.Gm = False,
    smf0: options.Smf0 = False,
    model: options.ForModel = None,
    assign: options.AssignParts = None,
    as_is: options.AsIs = False,
    tune: options.Tune = None,
    tone: options.Tone = None,
    channel: Annotated[
        int | None,
        typer.Option(min=1, max=16, metavar="N", help="The channel that the piano is set to."),
    ] = None,
    soundfont: Annotated[
        str | None, typer.Option(metavar="FILE", help="For a .wav: another .sf2 file.")
    ] = None,
    force: options.Force = False,
    dry_run: options.DryRun = False,
) -> None:
    """Convert a song, a pattern or an image to another format.

    Songs: .mid, .evt, .txt (an EVT as text), .fil, .e2pat, .e2spat, .syx.
    Sound: .wav. Images: .img, .hfe. A Gotek stick's dump is split into the folder OUT.

    \b
    Examples:
      mdrdisk convert organ.img:2 waltz.mid --gm
      mdrdisk convert song.mid organ.wav --for EL-90
      mdrdisk convert song.mid piano.mid --for ep90 --tune 442
      mdrdisk convert "*.evt" "midi/*.mid"
      mdrdisk convert piano.img "midi/*.mid"
      mdrdisk convert "*.img" "midi/*/*.mid"
      mdrdisk convert disk.img disk.hfe
    """
    result = convert(
        source,
        out,
        gm=gm,
        smf0=smf0,
        kind=model,
        mine=True,
        assign=assign,
        as_is=as_is,
        tune=tune,
        tone=tone,
        channel=channel,
        soundfont=soundfont,
        force=force,
        dry_run=dry_run,
    )
    output.say_all(f"{'Would write' if dry_run else 'Wrote'} {name}" for name in result.written)
    output.tell(result, dry_run=dry_run)
    output.fail_with((*result.damaged, *result.failures))
