"""The commands that make, copy, rename and delete whole disks."""

from typing import Annotated

import typer

from mdrdisk.basics import text
from mdrdisk.basics.errors import UsageError
from mdrdisk.cli import disk_view, options, output
from mdrdisk.operations.arguments import only
from mdrdisk.operations.manage_disks import copy_disk, new, remove_disk, rename_disk


def new_command(
    name: Annotated[str | None, typer.Argument(metavar="IMAGE", help="The file to create.")] = None,
    kind: options.ForKind = None,
    size: options.Size = None,
    label: Annotated[str, typer.Option(metavar="TEXT", help="Up to 11 characters.")] = "",
    album: options.Album = None,
    force: options.Force = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Create an empty disk, for your model or else for a PSR-8000.

    \b
    Example:
      mdrdisk new organ.img --for EL-90
    """
    if bool(name) == bool(image):
        raise UsageError("expected-image-to-create")
    name = name or image or ""
    made = new(
        name, kind, mine=True, size=size, label=label, album=album, force=force, dry_run=dry_run
    )
    verb = "Would create" if dry_run else "Created"
    what = disk_view.made(made.instrument, made.size)
    output.tell(
        made,
        [f"{verb} {name}: {what}, {text.size(made.free_bytes)} free"],
        json=json,
        dry_run=dry_run,
    )


def cpdisk_command(
    image: Annotated[str, typer.Argument(metavar="IMAGE", help="The disk.")],
    out: Annotated[str, typer.Argument(metavar="OUT", help="The copy's name.")],
    force: options.Force = False,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Copy a disk to the byte, even one that cannot be read.

    \b
    Example:
      mdrdisk cpdisk gig.img spare.img
    """
    result = copy_disk(only(image), out, force=force, dry_run=dry_run)
    output.tell(
        result,
        [f"{'Would copy' if dry_run else 'Copied'} {image} to {result.image}"],
        json=json,
        dry_run=dry_run,
    )


def mvdisk_command(
    image: Annotated[str, typer.Argument(metavar="IMAGE", help="The disk.")],
    name: Annotated[str, typer.Argument(metavar="NAME", help="Its new name.")],
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Rename a disk, so that 'undo' can take it back.

    \b
    Example:
      mdrdisk mvdisk gig.img Wedding
    """
    result = rename_disk(only(image), name, dry_run=dry_run)
    output.tell(
        result,
        [f"{'Would rename' if dry_run else 'Renamed'} {image} to {result.image}"],
        json=json,
        dry_run=dry_run,
    )


def rmdisk_command(
    image: Annotated[str, typer.Argument(metavar="IMAGE", help="The disk.")],
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Delete a disk, so that 'undo' can bring it back.

    \b
    Example:
      mdrdisk rmdisk gig.img
    """
    result = remove_disk(only(image), dry_run=dry_run)
    held = "which could not be read"
    if result.songs is not None:
        held = f"with {text.count(result.songs, 'song')}"
    output.tell(
        result,
        [f"{'Would delete' if dry_run else 'Deleted'} {result.image}, {held}"],
        json=json,
        dry_run=dry_run,
    )
