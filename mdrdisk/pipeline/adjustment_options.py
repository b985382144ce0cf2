"""The adjustments as people type them. A value that could mean two things is refused."""

import re
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, TypedDict

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import UsageError
from mdrdisk.midi.adjusting.adjustments import Adjustments

_MOST_SEMITONES = 48


class AdjustmentOptions(TypedDict, total=False):
    transpose: int | str | None


def read(given: Mapping[str, Any]) -> Adjustments:
    """An option that is None was not given."""
    readers = {"transpose": _semitones}
    named = {name: given[name] for name in readers if given.get(name) is not None}
    return Adjustments(**{name: readers[name](typed) for name, typed in named.items()})


def any_named(given: Mapping[str, object]) -> bool:
    return any(given.get(name) is not None for name in AdjustmentOptions.__annotations__)


def as_options(adjustments: Adjustments) -> dict[str, Any]:
    """Return options that `read` makes these from, with values that JSON gives back unchanged."""
    plain = asdict(adjustments).items()
    return {name: list(value) if isinstance(value, tuple) else value for name, value in plain}


def _semitones(typed: int | str) -> int:
    words = user_input.plain(str(typed)).replace("±0", "0")
    found = re.fullmatch(r"(?i)([-+]?) *([0-9]{1,3})(?:[.,]0)? *(semitones?)?", words)
    if not found or int(found[2]) > _MOST_SEMITONES:
        raise UsageError("expected-semitones", most=_MOST_SEMITONES, typed=typed)
    return int(found[1] + found[2])
