"""What every operation's result has."""

import dataclasses
import os
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from mdrdisk.basics import memory, report
from mdrdisk.basics.messages import Message
from mdrdisk.sticks.upkeep import keeping_indexes

Progress = Callable[[float, float], object]
"""Called with how much is done and how much there is. It may raise to stop the operation."""


@dataclasses.dataclass(frozen=True, kw_only=True)
class Result:
    notes: tuple[str, ...] = ()  # what was skipped, cut, respelled or converted
    coded_notes: tuple[Message, ...] = dataclasses.field(default=(), repr=False)  # the same
    gone: tuple[str, ...] = ()  # the songs and files that were replaced


P = ParamSpec("P")
R = TypeVar("R", bound=Result)


def staying_here(callback: Callable[P, object] | None) -> Callable[P, None]:
    """A caller's function, kept from changing what the operation's relative paths mean."""
    here = os.getcwd()

    def call(*arguments: P.args, **options: P.kwargs) -> None:
        if callback:
            try:
                callback(*arguments, **options)
            finally:
                if os.getcwd() != here:
                    os.chdir(here)

    return call


def with_report(result: R, told: report.Report) -> R:
    notes = tuple(dict.fromkeys(told.notes))
    return dataclasses.replace(
        result, notes=tuple(map(str, notes)), coded_notes=notes, gone=tuple(told.gone)
    )


def operation(work: Callable[P, R]) -> Callable[P, R]:
    """Put all that the work reports into its result, and let go of all that it opened.

    If it has changed a disk on a stick, the stick's index is brought up to date.
    """

    @wraps(work)
    def run(*arguments: P.args, **options: P.kwargs) -> R:
        with report.collecting() as told, memory.holding(), keeping_indexes():
            result = work(*arguments, **options)
        return with_report(result, told)

    return run
