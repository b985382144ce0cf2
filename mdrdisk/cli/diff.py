from typing import Annotated

import typer

from mdrdisk.cli import options, output


def run(
    first: options.Thing,
    second: Annotated[str, typer.Argument(metavar="THING", help="What to compare it with.")],
    json: options.Json = False,
) -> None:
    """Name the fields in which two files differ.

    The exit code is 1 if any do.

    \b
    Example:
      mdrdisk diff old.b00 organ.img:1
    """
    from mdrdisk.disks.values import show
    from mdrdisk.operations import comparing

    differences = comparing.compare(first, second)
    if json:
        output.json_line(
            {"a": first, "b": second, "differences": [d._asdict() for d in differences]}
        )
    else:
        for field, a, b, offset in differences:
            values = [
                "absent" if v is None else show(v) if offset is None else f"{v:02X}" for v in (a, b)
            ]
            if len(field) + sum(map(len, values)) > 74:
                room = max(12, (74 - len(field)) // 2)
                values = [v if len(v) <= room else v[: room - 3] + "..." for v in values]
            output.say(f"{field}: {values[0]} -> {values[1]}")
        output.say_all(["No differences"] * (not differences))
    if differences:
        raise typer.Exit(1)
