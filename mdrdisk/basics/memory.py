"""Sparing a second look at files that have not changed.

After each change the page examines the whole disk again, and most of its songs are as they were.
A change, too, lists its disk before and after.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, wraps
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

_Findings = dict[object, Any]
_current: ContextVar[tuple[_Findings, _Findings] | None] = ContextVar("memory", default=None)
_holding: ContextVar[dict[object, Any] | None] = ContextVar("holding", default=None)
_last: dict[str, _Findings] = {}  # of one subject only


@contextmanager
def looking(earlier: _Findings | None = None) -> Iterator[_Findings]:
    """Within the block, nothing is looked at twice."""
    found: _Findings = {}
    token = _current.set((earlier or {}, found))
    try:
        yield found
    finally:
        _current.reset(token)


@contextmanager
def looking_again(subject: str) -> Iterator[None]:
    """What the block finds is kept for the next such block, if that has the same subject."""
    with looking(_last.get(subject)) as found:
        try:
            yield
        finally:
            _last.clear()
            _last[subject] = found


def remembered(look: Callable[P, R]) -> Callable[P, R]:
    """For a function that reports nothing, and whose result follows from its arguments alone."""

    @wraps(look)
    def call(*arguments: P.args, **options: P.kwargs) -> R:
        if (memory := _current.get()) is None:
            return look(*arguments, **options)
        (earlier, found), key = memory, (look, *arguments, *options.items())
        if key not in found:
            found[key] = earlier[key] if key in earlier else look(*arguments, **options)
        result: R = found[key]
        return result

    return call


@contextmanager
def holding() -> Iterator[None]:
    """Keep what `held` functions open until the block ends, when the files may change again."""
    openers: dict[object, Any] = {}
    token = _holding.set(openers)
    try:
        yield
    finally:
        _holding.reset(token)
        for opener in openers.values():  # Windows lets nobody move or delete an open file
            opener.cache_clear()


def held(opener: Callable[P, R]) -> Callable[P, R]:
    """For a function that opens an archive or a disk. The last two that it opened are kept."""

    @wraps(opener)
    def call(*arguments: P.args, **options: P.kwargs) -> R:
        if (openers := _holding.get()) is None:
            return opener(*arguments, **options)
        if opener not in openers:
            openers[opener] = lru_cache(maxsize=2)(opener)
        result: R = openers[opener](*arguments, **options)
        return result

    return call
