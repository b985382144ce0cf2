from typing import Annotated

import typer

from mdrdisk.basics import text
from mdrdisk.cli import options, output
from mdrdisk.operations.read import RETRIES, damage_of, read


def read_command(
    device: Annotated[str, typer.Argument(metavar="DEVICE", help="A:, /dev/sdb or /dev/rdisk4.")],
    out: Annotated[str, typer.Argument(metavar="OUT", help="The image to write.")],
    size: Annotated[
        str | None, typer.Option(metavar="720k|1440k", help="The disk's size, if you know it.")
    ] = None,
    retries: Annotated[
        str, typer.Option(metavar="N", help="How often to try a bad sector again.")
    ] = str(RETRIES),
    force: options.Force = False,
    json: options.ResultAsJson = False,
) -> None:
    """Copy a floppy in a drive to an image.

    It also works on a disk that the PC offers to format. The disk is never written.

    \b
    Example:
      mdrdisk read A: old.img
    """
    with output.progress("reading", lambda count: text.size(int(count))) as advance:
        copied = read(device, out, size=size, retries=retries, force=force, progress=advance)
    output.tell(copied, [f"Copied {device} to {out}: {copied.size}"], json=json)
    if damage := damage_of(copied, device):
        raise damage
