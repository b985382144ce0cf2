from dataclasses import asdict
from typing import Annotated

import typer

from mdrdisk.basics import text
from mdrdisk.cli import options, output
from mdrdisk.display import plain_tables
from mdrdisk.operations.drives import RemovableDrive, drives, survey


def drives_command(
    stick: Annotated[
        str | None, typer.Argument(metavar="[STICK]", help="Say how this one is laid out.")
    ] = None,
    json: options.AsJson = False,
) -> None:
    """List the USB sticks and floppy drives that are plugged in.

    \b
    Example:
      mdrdisk drives --json
    """
    if stick:
        _describe(stick, json)
        return
    found = drives().drives
    if json:
        for drive in found:
            codes = {
                "problem": drive.problem and drive.problem.code,
                "warning": drive.warning and drive.warning.code,
            }
            output.json_line(asdict(drive) | codes)
        return
    if not found:
        output.say("No USB stick or floppy drive is plugged in.")
        return
    headers = ("Device", "Name", "Format", "Size", "Free", "Folder")
    output.show(plain_tables.table(headers, list(map(_row, found)), right=(3, 4), wrap=5))
    for problem in filter(None, (drive.problem for drive in found)):
        output.error(problem, "note")
    output.notes(each.warning.about(each.name or each.device) for each in found if each.warning)


def _describe(stick: str, json: bool) -> None:
    found = survey(stick)
    if json:
        output.json_line(
            {key: getattr(found, key) for key in ("emulator", "hfe", "disks", "model")}
        )
        return
    facts = [text.count(found.disks, "disk")]
    if found.emulator:
        facts.append(f"laid out for --emulator {found.emulator}{' --hfe' * found.hfe}")
    if found.model:
        facts.append(f"last packed for the {found.model}")
    output.say(f"{stick}: {', '.join(facts)}")


def _row(drive: RemovableDrive) -> list[plain_tables.StyledCell]:
    room = ("" if amount is None else text.size(amount) for amount in (drive.size, drive.free))
    format = "floppy" if drive.is_floppy else drive.filesystem
    return [(cell, "") for cell in (drive.device, drive.name, format, *room, drive.folder or "")]
