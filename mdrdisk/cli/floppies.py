"""The commands for real floppies."""

from typing import Annotated

import typer

from mdrdisk.basics import text
from mdrdisk.cli import options, output
from mdrdisk.display import sector_map
from mdrdisk.operations.arguments import only
from mdrdisk.operations.copies import Copied, damage_of
from mdrdisk.operations.merge import merge
from mdrdisk.operations.read import RETRIES, read
from mdrdisk.operations.write import write

Device = Annotated[
    str,
    typer.Argument(metavar="DEVICE", help="A:, /dev/sdb, /dev/rdisk4, or gw for a Greaseweazle."),
]


def read_command(
    device: Device,
    out: Annotated[str, typer.Argument(metavar="OUT", help="The image to write.")],
    size: Annotated[
        str | None, typer.Option(metavar="720k|1440k", help="The disk's size, if you know it.")
    ] = None,
    retries: Annotated[
        str, typer.Option(metavar="N", help="How often to try a bad sector again.")
    ] = str(RETRIES),
    merge: Annotated[
        bool, typer.Option("--merge", help="Read only the sectors that OUT still lacks.")
    ] = False,
    force: options.Force = False,
    json: options.ResultAsJson = False,
) -> None:
    """Copy a floppy in a drive to an image.

    It also works on a disk that the PC offers to format. The disk is never written.

    \b
    Examples:
      mdrdisk read A: old.img
      mdrdisk read A: old.img --merge
    """
    with output.progress("reading", lambda count: text.size(int(count))) as advance:
        copied = read(
            device, out, size=size, retries=retries, merge=merge, force=force, progress=advance
        )
    gain = f"{out} has gained {text.count(len(copied.mended), 'sector')}"
    _tell(copied, gain if merge else f"Copied {device} to {out}: {copied.size}", device, json=json)


def merge_command(
    images: Annotated[
        list[str], typer.Argument(metavar="IMAGE IMAGE...", help="Reads of one floppy.")
    ],
    out: Annotated[str, typer.Option("--output", "-o", metavar="OUT", help="The image to write.")],
    force: options.Force = False,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Make one image from several reads of a weak floppy.

    Each sector is taken from a read in which it is good.

    \b
    Example:
      mdrdisk merge first.img second.scp -o whole.img
    """
    merged = merge(images, out, force=force, dry_run=dry_run)
    gain = f"{text.count(len(merged.mended), 'sector')} more than the first read has"
    headline = f"{'Would write' if dry_run else 'Wrote'} {out}: {merged.size}, {gain}"
    _tell(merged, headline, out, json=json, dry_run=dry_run)


def write_command(
    image: Annotated[str, typer.Argument(metavar="IMAGE", help="The disk to write.")],
    device: Device,
    force: Annotated[
        bool, typer.Option("--force", help="Even if the floppy has files, or cannot be read.")
    ] = False,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Write an image to a floppy, and check every byte.

    What was on the floppy is read first, and kept like a deleted disk.

    \b
    Example:
      mdrdisk write gig.img A:
    """
    with output.progress("done") as advance:
        written = write(
            only(image), device, force=force, dry_run=dry_run, progress=advance, stage=output.stage
        )
    if written.was_there:
        line = f"The floppy in {device} already has every byte of {image}"
    elif dry_run:
        line = f"Would write {image} to {device}: {written.size}"
    else:
        line = f"Wrote {image} to {device}: {written.size}, and every byte was read back"
    way_back = [f'To get it as an image: mdrdisk undo "{written.kept}"'] if written.kept else []
    output.tell(written, [line], after=way_back, json=json, dry_run=dry_run)


def _tell(
    copied: Copied, headline: str, subject: str, *, json: bool, dry_run: bool = False
) -> None:
    bad, count = copied.bad_sectors, copied.sectors
    total = f"{count - len(bad):,} of {count:,} sectors are good"
    lines = [headline, *sector_map.lines(count, copied.sectors_per_track, bad), total]
    output.tell(copied, lines, json=json, dry_run=dry_run)
    if damage := damage_of(copied, subject):
        raise damage
