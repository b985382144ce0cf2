from typing import Annotated

import typer

from mdrdisk.basics.errors import UsageError
from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import only
from mdrdisk.operations.diff import in_words
from mdrdisk.operations.set_fields import set_fields


def run(
    source: options.Thing,
    settings: Annotated[
        list[str],
        typer.Argument(metavar="FIELD=VALUE...", help="Fields as 'show --hex' names them."),
    ],
    out: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="OUT", help="Write a changed copy instead."),
    ] = None,
    force: options.Force = False,
    dry_run: options.DryRun = False,
    json: options.ResultAsJson = False,
) -> None:
    """Change fields of a B00 or an Electribe pattern.

    \b
    Examples:
      mdrdisk set organ.img:1 registration.3.tempo=120
      mdrdisk set groove.e2pat tempo=128 part.1.step.5.notes=C4,E4
    """
    if wrong := [setting for setting in settings if "=" not in setting.replace("＝", "=")]:
        raise UsageError("expected-assignment", typed=wrong[0])
    parts = (setting.replace("＝", "=").partition("=") for setting in settings)
    result = set_fields(
        only(source),
        [(field, value) for field, _, value in parts],
        out,
        force=force,
        dry_run=dry_run,
    )
    lines = (f"{change.field}: {' -> '.join(in_words(change))}" for change in result.changes)
    output.tell(result, lines, json=json, dry_run=dry_run)
