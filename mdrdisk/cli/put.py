from typing import Annotated

import typer

from mdrdisk.basics import text
from mdrdisk.cli import options, output
from mdrdisk.cli.pack import Emulator
from mdrdisk.operations.put import put


def run(
    images: Annotated[list[str], typer.Argument(metavar="IMAGE...", help="The disks.")],
    out: options.ToStick,
    kind: options.ForKind = None,
    emulator: Emulator = None,
    hfe: options.Hfe = False,
    only_fat: options.OnlyFat = False,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Put whole disks on a stick, each under the next free name.

    Their songs keep their numbers. Disks that are already there are never changed.

    \b
    Example:
      mdrdisk put gig.img -o stick
    """
    done = put(
        images,
        out,
        kind=kind,
        mine=True,
        emulator=emulator,
        hfe=hfe,
        only_fat=only_fat,
        dry_run=dry_run,
    )
    verb = "Would write" if dry_run else "Wrote"
    lines = (f"{verb} {name}: {text.count(len(titles), 'song')}" for name, titles in done.disks)
    indexes = (f"Index: {path}" for path in done.indexes)
    output.tell(done, lines, after=indexes, json=json, dry_run=dry_run)
