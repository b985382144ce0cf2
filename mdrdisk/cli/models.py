from dataclasses import asdict
from typing import Annotated

import typer

from mdrdisk.basics.errors import UsageError
from mdrdisk.cli import disk_view, options, output
from mdrdisk.display import plain_tables
from mdrdisk.operations import models as operations
from mdrdisk.operations.models import ModelFacts

_WORDS = disk_view.SIZES | {"connected": "what is connected"}


def models_command(
    words: Annotated[
        list[str] | None, typer.Argument(metavar="[TEXT]", help="Part of a name, or a maker.")
    ] = None,
    mine: Annotated[
        str | None, typer.Option(metavar="MODEL", help="Remember this model as yours.")
    ] = None,
    forget: Annotated[bool, typer.Option("--forget", help="Forget your models.")] = False,
    json: options.AsJson = False,
) -> None:
    """List the models that --for takes, or remember yours.

    Your model is used whenever you leave out --for.

    \b
    Examples:
      mdrdisk models electone
      mdrdisk models --mine EL-90
    """
    typed = " ".join(words or ())
    if mine is not None and forget:
        raise UsageError("mine-or-forget")
    if mine is None and not forget:
        _list(typed, json)
        return
    result = operations.forget(typed) if forget else operations.remember(f"{mine} {typed}".strip())
    if json:
        for model in result.models:
            output.json_line(asdict(model) | {"mine": True})
    else:
        output.say_all(f"Forgot the {name}" for name in result.forgotten)
        output.say_all(f"Your model is the {model.name}" for model in result.models)
        output.say_all([] if result.models else ["No model is remembered"])
    output.tell(result)


def _list(typed: str, json: bool) -> None:
    found, own = operations.models(typed), operations.mine()
    if json:
        for model in found:
            output.json_line(asdict(model) | {"mine": model in own.models})
    else:
        headers = ("Model", "Disk", "Size", "Songs", "Sounds through", "Interface")
        rows = [_row(model, model in own.models) for model in found]
        output.show(plain_tables.table(headers, rows, right=(3,), wrap=4))
        if any(cell.endswith("?") for row in rows for cell, _ in row):
            output.say("A question mark means that we assume it.")
        names = " and the ".join(model.name for model in own.models)
        output.say(f"* You have the {names}." if names else "To remember yours, add --mine MODEL.")
    output.tell(own)


def _row(model: ModelFacts, is_mine: bool) -> list[plain_tables.StyledCell]:
    cells = {
        "kinds": model.kind or "none",
        "sizes": ", ".join(_WORDS.get(size, size) for size in model.sizes),
        "most_songs": str(model.most_songs or ""),
        "sounds": ", ".join(_WORDS.get(sound, sound) for sound in model.sounds),
        "interface": model.interface or "",
    }
    return [
        (f"{model.name} *", "bold") if is_mine else (model.name, ""),
        *((f"{cell}?" if fact in model.assumed else cell, "") for fact, cell in cells.items()),
    ]
