from typing import Annotated

import typer

from mdrdisk.cli import options, output
from mdrdisk.operations.arguments import only
from mdrdisk.operations.diff import diff, in_words


def run(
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
