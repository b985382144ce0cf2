"""The commands that fill a stick."""

from typing import Annotated, Unpack

import typer

from mdrdisk.basics import text
from mdrdisk.cli import disk_view, options, output
from mdrdisk.operations.pack import EMULATORS, PackOptions, pack, put

Emulator = Annotated[
    str | None, typer.Option(metavar="|".join(EMULATORS), help="The layout that it needs.")
]


def pack_command(
    sources: Annotated[
        list[str],
        typer.Argument(metavar="SOURCE...", help="Folders, zips, images, playlists or files."),
    ],
    out: options.ToStick,
    emulator: Emulator = None,
    hfe: options.Hfe = False,
    fill: Annotated[bool, typer.Option("--fill", help="No new disk at each folder.")] = False,
    only_fat: options.OnlyFat = False,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
    **given: Unpack[PackOptions],
) -> None:
    """Spread many songs over disks for a floppy emulator.

    Run it again to add new songs. Disks that are already there are never changed.

    \b
    Example:
      mdrdisk pack Music -o stick --for psr8000
    """
    with output.progress("packing", lambda count: f"{count:,.0f}") as advance:
        packed = pack(
            sources,
            out,
            emulator=emulator,
            hfe=hfe,
            fill=fill,
            only_fat=only_fat,
            dry_run=dry_run,
            progress=advance,
            **given | {"mine": True},
        )
    lines = [f"{name}: {text.count(len(titles), 'song')}" for name, titles in packed.disks]
    total = text.count(sum(len(disk.titles) for disk in packed.disks), "song")
    disks = text.count(len(packed.disks), f"new {disk_view.kind(packed.instrument, packed.size)}")
    already = f"; {packed.already:,} already there" if packed.already else ""
    lines.append(f"{'Would pack' if dry_run else 'Packed'} {total} on {disks}{already}")
    lines += (f"Index: {path}" for path in packed.indexes)
    output.tell(packed, after=lines, json=json, dry_run=dry_run)
    output.fail_with(packed.skipped, word="skipped")


def put_command(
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
