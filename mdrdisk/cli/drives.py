from dataclasses import asdict

from mdrdisk.basics import text
from mdrdisk.cli import options, output
from mdrdisk.display import plain_tables
from mdrdisk.operations.drives import RemovableDrive, drives


def run(json: options.AsJson = False) -> None:
    """List the USB sticks and floppy drives that are plugged in.

    \b
    Example:
      mdrdisk drives --json
    """
    found = drives().drives
    if json:
        for drive in found:
            output.json_line(asdict(drive) | {"problem": drive.problem and drive.problem.code})
        return
    if not found:
        output.say("No USB stick or floppy drive is plugged in.")
        return
    headers = ("Device", "Name", "Format", "Size", "Free", "Folder")
    output.show(plain_tables.table(headers, list(map(_row, found)), right=(3, 4), wrap=5))
    for problem in filter(None, (drive.problem for drive in found)):
        output.error(problem, "note")


def _row(drive: RemovableDrive) -> list[plain_tables.StyledCell]:
    room = ("" if amount is None else text.size(amount) for amount in (drive.size, drive.free))
    format = "floppy" if drive.is_floppy else drive.filesystem
    return [(cell, "") for cell in (drive.device, drive.name, format, *room, drive.folder or "")]
