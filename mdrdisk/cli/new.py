from typing import Annotated

import typer

from mdrdisk.basics import text
from mdrdisk.basics.errors import UsageError
from mdrdisk.cli import disk_view, options, output
from mdrdisk.operations.new import new


def run(
    name: Annotated[str | None, typer.Argument(metavar="IMAGE", help="The file to create.")] = None,
    kind: options.ForKind = None,
    size: options.Size = None,
    label: Annotated[str, typer.Option(metavar="TEXT", help="Up to 11 characters.")] = "",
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
    made = new(name, kind, mine=True, size=size, label=label, force=force, dry_run=dry_run)
    verb = "Would create" if dry_run else "Created"
    what = disk_view.made(made.instrument, made.size)
    output.tell(
        made,
        [f"{verb} {name}: {what}, {text.size(made.free_bytes)} free"],
        json=json,
        dry_run=dry_run,
    )
