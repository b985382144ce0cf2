"""The commands that fill a stick."""

from collections.abc import Iterator
from typing import Annotated, Unpack

import typer

from mdrdisk.basics import text
from mdrdisk.basics.messages import Message
from mdrdisk.cli import disk_view, options, output
from mdrdisk.operations.pack import EMULATORS, Packed, PackOptions, pack, put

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
    update: Annotated[
        bool, typer.Option("--update", help="Replace changed songs, and remove deleted ones.")
    ] = False,
    unique: Annotated[
        bool, typer.Option("--unique", help="Leave out songs that have another's notes.")
    ] = False,
    only_fat: options.OnlyFat = False,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
    **given: Unpack[PackOptions],
) -> None:
    """Spread many songs over disks for a floppy emulator.

    Run it again to add new songs. Only --update changes the disks that are already there.

    \b
    Examples:
      mdrdisk pack Music -o stick --for psr8000
      mdrdisk pack Music -o stick --update --dry-run
    """
    with output.progress("packing", lambda count: f"{count:,.0f}") as advance:
        packed = pack(
            sources,
            out,
            emulator=emulator,
            hfe=hfe,
            fill=fill,
            update=update,
            unique=unique or None,
            only_fat=only_fat,
            dry_run=dry_run,
            progress=advance,
            **given | {"mine": True},
        )
    lines = [
        *_changes(packed, dry_run),
        *_duplicates(packed, dry_run),
        *_totals(packed, update, dry_run),
    ]
    lines += (f"Index: {path}" for path in packed.indexes)
    output.tell(packed, after=lines, json=json, dry_run=dry_run)
    output.fail_with(packed.skipped, word="skipped")


def _changes(packed: Packed, dry_run: bool) -> Iterator[str]:
    """Yield what happens to each old disk, and then the new disks."""
    deeds = (
        ("remove" if dry_run else "removed", packed.removed),
        ("replace" if dry_run else "replaced", packed.replaced),
        ("add" if dry_run else "added", packed.joined),
    )
    lines = [
        (s.disk, f"{verb} song {s.number}, {s.title or s.source}")
        for verb, songs in deeds
        for s in songs
    ]
    sort = "sort" if dry_run else "sorted"
    lines += ((disk, f"{sort} its songs as their playlist has them") for disk in packed.reordered)
    for disk, deed in sorted(lines, key=lambda line: text.natural(line[0])):
        yield f"{disk}: {'would ' * dry_run}{deed}"
    yield from (f"{name}: {text.count(len(titles), 'song')}" for name, titles in packed.disks)


def _duplicates(packed: Packed, dry_run: bool) -> Iterator[str]:
    count = text.count(len(packed.duplicates), "duplicate")
    if packed.unique and packed.duplicates:
        yield f"{'Would leave' if dry_run else 'Left'} out {count}:"
        yield from (
            f"  {Message('duplicate-of', source=s, like=like)}" for s, like in packed.duplicates
        )
    elif packed.duplicates:
        yield f"{count} among the new songs; 'mdrdisk find --duplicates' lists them"


def _totals(packed: Packed, update: bool, dry_run: bool) -> Iterator[str]:
    lines = []
    if update:
        counts = (len(packed.replaced), len(packed.removed), len(packed.joined))
        deeds = "would replace {:,}, remove {:,} and add {:,}"
        deeds = deeds if dry_run else "replaced {:,}, removed {:,} and added {:,}"
        lines.append(f"On the old disks, {deeds.format(*counts)}")
    if packed.disks or not update:
        total = text.count(sum(len(disk.titles) for disk in packed.disks), "song")
        kind = disk_view.kind(packed.instrument, packed.size)
        verb = "Would pack" if dry_run else "Packed"
        lines.append(f"{verb} {total} on {text.count(len(packed.disks), f'new {kind}')}")
    yield from lines[:-1]
    yield lines[-1] + (f"; {packed.already:,} already there" if packed.already else "")
    if packed.kept_off:
        yield f"Left out {text.count(packed.kept_off, 'song')} that you removed from the stick"


def put_command(
    images: Annotated[list[str], typer.Argument(metavar="IMAGE...", help="The disks.")],
    out: options.ToStick,
    replace: Annotated[
        str | None, typer.Option(metavar="DISK", help="Take the place of this disk on the stick.")
    ] = None,
    kind: options.ForKind = None,
    emulator: Emulator = None,
    hfe: options.Hfe = False,
    only_fat: options.OnlyFat = False,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Put whole disks on a stick, each under the next free name.

    Their songs keep their numbers. Only --replace changes a disk that is already there.

    \b
    Examples:
      mdrdisk put gig.img -o stick
      mdrdisk put gig.img -o stick --replace "0003 gig.img"
    """
    done = put(
        images,
        out,
        replace=replace,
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
