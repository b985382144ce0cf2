from typing import Annotated

import typer

from mdrdisk import text
from mdrdisk.cli import options, output
from mdrdisk.disks import opening, registry


def run(
    name: Annotated[str | None, typer.Argument(metavar="IMAGE", help="The file to create.")] = None,
    kind: options.Kind = None,
    size: options.Size = None,
    label: Annotated[str, typer.Option(metavar="TEXT", help="Up to 11 characters.")] = "",
    force: options.Force = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
) -> None:
    """Create an empty disk, for a PSR-8000 unless told otherwise.

    \b
    Example:
      mdrdisk new organ.img --for electone
    """
    if bool(name) == bool(image):
        raise options.usage("expected the name of one image to create.")
    instrument = registry.named(kind) if kind else registry.INSTRUMENTS[0]
    shape = (instrument, registry.geometry_for(instrument, size))
    mount = opening.create(name or image or "", shape, label, force)
    with options.changing(mount, dry_run) as disk:
        room = text.size(disk.free_bytes)
    verb = "Would create" if dry_run else "Created"
    output.say(f"{verb} {mount.name}: {instrument.name} disk, {disk.size}, {room} free")
