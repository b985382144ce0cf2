"""Functions that take a shared group of keywords, as in `**options: Unpack[AddOptions]`."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import ParamSpec, TypeVar, get_args

P = ParamSpec("P")
R = TypeVar("R")


def spelled_out(
    function: Callable[P, R], hints: Mapping[str, object] | None = None
) -> Callable[P, R]:
    """Give the function a signature that names each keyword of its group, and refuse any other.

    With `hints`, only the keywords among them are named, and they get these types.
    """
    signature = inspect.signature(function)
    *own, last = signature.parameters.values()
    if last.kind is not last.VAR_KEYWORD:
        return function
    group = get_args(last.annotation)[0].__annotations__
    hints = group if hints is None else hints
    for name in filter(group.__contains__, hints):
        default = False if group[name] is bool else None
        own.append(
            last.replace(name=name, kind=last.KEYWORD_ONLY, default=default, annotation=hints[name])
        )
    whole = signature.replace(parameters=own)

    @wraps(function)
    def checked(*arguments: P.args, **keywords: P.kwargs) -> R:
        whole.bind(*arguments, **keywords)
        return function(*arguments, **keywords)

    checked.__dict__["__signature__"] = whole
    return checked
