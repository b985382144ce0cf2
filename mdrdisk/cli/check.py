import textwrap
from typing import Annotated

import typer

from mdrdisk.basics import text
from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import places_named
from mdrdisk.operations.check import UNREADABLE, Verdict, check


def check_command(
    places: options.Places = None,
    repair: Annotated[bool, typer.Option("--repair", help="Mend what can be mended.")] = False,
    json: options.AsJson = False,
    image: options.Image = None,
    dry_run: options.DryRun = False,
) -> None:
    """Say what is wrong with a disk, and which songs it touches.

    The exit code is 1 if a problem remains.

    \b
    Example:
      mdrdisk check old.img --repair
    """

    def show(verdict: Verdict) -> None:
        if json:
            problems = [problem._asdict() for problem in verdict.problems]
            output.json_line(verdict._asdict() | {"problems": problems})
        elif [problem.code for problem in verdict.problems] != [UNREADABLE]:
            _print(verdict, repair, dry_run)

    result = check(places_named(places, image), repair=repair, dry_run=dry_run, each=show)
    output.tell(result, dry_run=dry_run and bool(result.repaired))
    output.fail_with(result.failures, also=bool(result.problems or (dry_run and result.repaired)))


def _print(verdict: Verdict, repair: bool, dry_run: bool) -> None:
    left = text.count(len(verdict.problems), "problem") if verdict.problems else "no problems"
    output.say(f"{verdict.image}: {left} left" if verdict.repaired else f"{verdict.image}: {left}")
    lines = [f"{'Would be mended' if dry_run else 'Mended'}: {done}" for done in verdict.repaired]
    lines += (f"{p.message[0].upper()}{p.message[1:]} [{p.code}]" for p in verdict.problems)
    bullets = textwrap.TextWrapper(79, "  - ", "    ", break_on_hyphens=False)
    for line in lines:
        output.say_all(bullets.wrap(text.printable(line)))
    if not repair and (mendable := sum(problem.repairable for problem in verdict.problems)):
        output.say(f"  'mdrdisk check --repair' can mend {mendable} of these.")
    if any(problem.code == "file-in-use" for problem in verdict.problems):
        output.say("  Close it there, and check again.")
    elif any(not p.repairable and p.code != "mixed-formats" for p in verdict.problems):
        output.say("  'mdrdisk recover' extracts all that is left of a damaged song.")
