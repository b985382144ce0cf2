"""Telling what the owner has typed into a cell from what the spreadsheet has made of it."""

import re
import unicodedata

from mdrdisk.basics import text

_ERROR = re.compile(r"#[^\s\d]{2,12}[!?]|#N/[AV]|#NV|Err:[0-9]+|#+")
_NUMBER = re.compile(r"[+-]?[0-9]+(?:[.,][0-9]+)?(?:[Ee][+-]?[0-9]+)?")
_DATE = re.compile(r"[0-9]{1,4}(?:[-/.:] ?[0-9]{1,4}){1,2}\.?|(?i:[a-z]{3,9}\.?[ -][0-9]{1,4})")
_REWRITTEN_DATE = re.compile(
    r"(?i)[\d\s./:年月日-]*\d[\d\s./:年月日-]*|\d+\.?[ -]\w{3}\.?|\w{3}-\d+"
)


def _plain(words: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text.printable(words)).split())


def number_in(cell: str) -> float | None:
    digits = unicodedata.normalize("NFKC", cell).strip()
    return float(digits.replace(",", ".")) if _NUMBER.fullmatch(digits) else None


def is_as_written(cell: str, written: str) -> bool:
    """Whether a cell still says what we wrote there.

    A spreadsheet makes 7 of 007, and a question mark of a letter that its code page lacks.
    """
    cell, written = _plain(cell), _plain(written)
    if cell == written or (number_in(cell) is not None and number_in(cell) == number_in(written)):
        return True
    pairs = zip(cell, written, strict=False)
    return len(cell) == len(written) and all(
        a == b or (a == "?" and not b.isascii()) for a, b in pairs
    )


def is_spoiled(cell: str, written: str) -> bool:
    """Whether it has become an error, or a date. Nobody can tell what the owner had in it then."""
    is_a_date = _DATE.fullmatch(_plain(written)) and _REWRITTEN_DATE.fullmatch(_plain(cell))
    return bool(is_a_date or _ERROR.fullmatch(_plain(cell)))
