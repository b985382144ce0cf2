import os
import textwrap
from typing import Annotated

import typer

from mdrdisk import text
from mdrdisk.cli import options, output
from mdrdisk.disks import check, opening
from mdrdisk.disks.instrument import Problem
from mdrdisk.errors import MdrError, NotFoundError
from mdrdisk.sources import collection


def run(
    places: options.Places = None,
    repair: Annotated[bool, typer.Option("--repair", help="Mend what can be mended.")] = False,
    json: options.Json = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
) -> None:
    """Say what is wrong with a disk, and which songs it touches.

    The exit code is 1 if a problem remains.

    \b
    Example:
      mdrdisk check old.img --repair
    """
    failed, remaining, seen = output.Failures(), 0, 0
    where = options.places(places, image)
    for name in collection.disks(where, failed):
        seen += 1
        report = _examine(name, repair, dry_run, failed)
        remaining += len(report.problems) + (len(report.repaired) if dry_run else 0)
        if json:
            problems = [problem._asdict() for problem in report.problems]
            output.json_line({"image": name, "problems": problems, "repaired": report.repaired})
        else:
            _print(report, repair, dry_run)
    if not seen:
        failed(NotFoundError("there are no floppy images in it", file=", ".join(where)))
    failed.exit(also_failed=bool(remaining))


def _examine(name: str, repair: bool, dry_run: bool, failed: output.Failures) -> check.Report:
    try:
        mount = (
            collection.folder_as_disk(name) if os.path.isdir(name) else opening.for_reading(name)
        )
        report = check.Report(name, check.problems(mount), [])
    except MdrError as error:
        failed(error)
        return check.Report(name, [Problem("unreadable-image", error.cause, False)], [])
    if repair and any(problem.repairable for problem in report.problems):
        try:
            mount = opening.for_writing(name)
            with options.changing(mount, dry_run):
                mended = check.repair(mount)
            return mended
        except MdrError as error:
            failed(error)
    return report


def _print(report: check.Report, repair: bool, dry_run: bool) -> None:
    if [problem.code for problem in report.problems] == ["unreadable-image"]:
        return
    left = text.count(len(report.problems), "problem") if report.problems else "no problems"
    output.say(f"{report.image}: {left}{' left' * bool(report.repaired)}")
    lines = [f"{'Would be mended' if dry_run else 'Mended'}: {done}" for done in report.repaired]
    lines += (f"{p.message[0].upper()}{p.message[1:]} [{p.code}]" for p in report.problems)
    for line in lines:
        output.say_all(
            textwrap.wrap(
                text.printable(line),
                79,
                initial_indent="  - ",
                subsequent_indent="    ",
                break_on_hyphens=False,
            )
        )
    if mendable := sum(problem.repairable for problem in report.problems) * (not repair):
        output.say(f"  'mdrdisk check --repair' can mend {mendable} of these.")
    if not all(problem.repairable for problem in report.problems):
        output.say("  'mdrdisk recover' extracts all that is left of a damaged song.")
