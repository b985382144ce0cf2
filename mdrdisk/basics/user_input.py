"""Values as people type them. Commands and the API share one reader for each kind.

`what` is a message, or the code of one, that says in an error what was expected.
"""

import re
import unicodedata

from mdrdisk.basics.errors import UsageError
from mdrdisk.basics.messages import Message

_DASHES = "[\u2010-\u2015\u2212\u2e3a\u2e3b\u301c\u30fc\ufe58~]"
_SIZES = {"720k": r"720(k|kb|kib)?|2?dd", "1440k": r"1[.,]?440(k|kb|kib)?|1[.,]44?(m|mb|mib)?|2?hd"}


def plain(typed: str) -> str:
    """With ordinary digits, letters, dashes and commas in place of their look-alikes."""
    if typed.isascii():
        return typed.strip()
    letters = unicodedata.normalize("NFKC", typed).replace("、", ",")
    digits = re.sub(r"\d", lambda digit: str(int(digit[0])), letters)
    return re.sub(_DASHES, "-", digits).strip()


def word(typed: str) -> str:
    """A name in which letter case, spaces and hyphens do not matter, as in 'PSR-8000'."""
    return re.sub(r"[\s_-]", "", plain(typed).lower())


def whole(typed: str | int) -> int | None:
    digits = plain(str(typed))
    return int(digits) if re.fullmatch("[0-9]{1,15}", digits) else None


def number(typed: str | int, what: str, low: int, high: int) -> int:
    value = whole(typed)
    if value is None or not low <= value <= high:
        raise UsageError("expected-in-range", what=Message(what), low=low, high=high, typed=typed)
    return value


def decimal(typed: str | float, what: str) -> float:
    """'442,5' or '442.5 Hz'."""
    found = re.fullmatch(r"(?i)([-+]?[0-9]{0,9}[.,]?[0-9]+|nan|inf) *(hz|bpm)?", plain(str(typed)))
    if not found:
        raise UsageError("expected-value", what=Message(what), typed=typed)
    return float(found[1].replace(",", "."))


def ranges(typed: str | int) -> list[range] | None:
    """'1, 3-4'. None if it is anything else."""
    found = []
    spans = re.sub(r"\s*(-+|~|\.\.)\s*", "-", plain(str(typed)))
    for span in filter(None, re.split(r"[\s,;]+", spans)):
        ends = re.fullmatch(r"([0-9]{1,6})(?:-([0-9]{1,6}))?", span)
        if not ends or int(ends[1]) > int(ends[2] or ends[1]):
            return None
        found.append(range(int(ends[1]), int(ends[2] or ends[1]) + 1))
    return found or None


def numbers(typed: str | int, what: str) -> tuple[int, ...]:
    spans = ranges(typed)
    if spans is None or any(span.stop > 1000 for span in spans):
        raise UsageError("expected-numbers", what=Message(what), typed=typed)
    return tuple(number for span in spans for number in span)


def size(typed: str | int) -> str:
    for name, pattern in _SIZES.items():
        if re.fullmatch(pattern, word(str(typed))):
            return name
    raise UsageError("expected-size", sizes=_SIZES, typed=typed)
