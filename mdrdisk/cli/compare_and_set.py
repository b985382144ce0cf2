"""The commands that compare fields, and change them."""

from typing import Annotated

import typer

from mdrdisk.basics.errors import UsageError
from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import only
from mdrdisk.operations.diff import diff, in_words
from mdrdisk.operations.set_fields import set_fields


def diff_command(
    first: options.Thing,
    second: Annotated[str, typer.Argument(metavar="THING", help="What to compare it with.")],
    json: options.AsJson = False,
) -> None:
    """Name the fields in which two files differ.

    The exit code is 1 if any do.

    \b
    Example:
      mdrdisk diff old.b00 organ.img:1
    """
    result = diff(only(first), only(second))
    if json:
        differences = [difference._asdict() for difference in result.differences]
        output.json_line({"a": first, "b": second, "differences": differences})
    else:
        lines = [_line(difference.field, in_words(difference)) for difference in result.differences]
        output.say_all(lines or ["No differences"])
    output.tell(result)
    output.fail_with((), also=bool(result.differences))


def _line(field: str, values: list[str]) -> str:
    if len(field) + sum(map(len, values)) > 74:
        room = max(12, (74 - len(field)) // 2)
        values = [v if len(v) <= room else v[: room - 3] + "..." for v in values]
    return f"{field}: {values[0]} -> {values[1]}"


def set_command(
    source: options.Thing,
    settings: Annotated[
        list[str],
        typer.Argument(
            metavar="FIELD=VALUE...", help="Fields as 'show --hex' names them, or GROUP=GROUP."
        ),
    ],
    other: Annotated[
        str | None,
        typer.Option(
            "--from", metavar="THING", help="Copy groups from there, and not from itself."
        ),
    ] = None,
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
      mdrdisk set a.b00 registration.3=registration.5 --from b.b00
      mdrdisk set groove.e2pat tempo=128 part.1.step.5.notes=C4,E4
    """
    if wrong := [setting for setting in settings if "=" not in setting.replace("＝", "=")]:
        raise UsageError("expected-assignment", typed=wrong[0])
    parts = (setting.replace("＝", "=").partition("=") for setting in settings)
    result = set_fields(
        only(source),
        [(field, value) for field, _, value in parts],
        out,
        from_=None if other is None else only(other),
        force=force,
        dry_run=dry_run,
    )
    origin = f" of {other}" if other else ""
    lines = [f"{copy.to}: a copy of {copy.source}{origin}" for copy in result.copies]
    lines += (f"{change.field}: {' -> '.join(in_words(change))}" for change in result.changes)
    output.tell(result, lines, json=json, dry_run=dry_run)
