from typing import Annotated, Literal

import typer

from mdrdisk import text
from mdrdisk.cli import options, output
from mdrdisk.disks import registry

Emulator = Literal["flashfloppy", "indexed", "folders", "gotek"]


def run(
    sources: Annotated[
        list[str], typer.Argument(metavar="SOURCE...", help="Folders, zips, images or files.")
    ],
    out: Annotated[
        str, typer.Option("--output", "-o", metavar="OUT", help="The stick, or a folder.")
    ],
    kind: options.Kind = None,
    size: options.Size = None,
    emulator: Annotated[
        Emulator | None, typer.Option(case_sensitive=False, help="The layout that it needs.")
    ] = None,
    hfe: Annotated[bool, typer.Option("--hfe", help="Write HFE images.")] = False,
    fill: Annotated[bool, typer.Option("--fill", help="No new disk at each folder.")] = False,
    smf0: options.Smf0 = False,
    dry_run: options.DryRun = False,
) -> None:
    """Spread many songs over disks for a floppy emulator.

    Run it again to add new songs. Disks that are already there are never changed.

    \b
    Example:
      mdrdisk pack Music -o stick --for psr8000
    """
    from mdrdisk.sticks import emulators, packing

    layout = emulators.choose(out, emulator, hfe)
    with output.progress("packing", lambda songs: f"{songs:,.0f}") as report:
        outcome = packing.pack(
            sources, layout, registry.named(kind) if kind else None, size,
            fill=fill, smf0=smf0, dry_run=dry_run, progress=report,
        )  # fmt: skip

    output.say_all(f"{name}: {text.count(songs, 'song')}" for name, songs in outcome.disks)
    songs = text.count(sum(songs for _, songs in outcome.disks), "song")
    already = f"; {outcome.already:,} already there" * bool(outcome.already)
    disks = text.count(len(outcome.disks), f"new {outcome.shape} disk")
    output.say(f"{'Would pack' if dry_run else 'Packed'} {songs} on {disks}{already}")
    output.say_all(f"Index: {path}" for path in outcome.indexes)
    for failure in outcome.skipped:
        output.error(failure, "skipped")
    if outcome.skipped:
        raise typer.Exit(1)
