"""The 8.3 names that computers give to long ones, such as 01MORN~1.MID."""

import re
from contextlib import suppress

from mdrdisk.basics import text
from mdrdisk.floppy import directory


def _start_of(name: str, short: str) -> str | None:
    """What comes before the tilde, if `short` has one and the extension of `name`."""
    stem, extension = text.split_name(short)
    found = re.fullmatch("(.*)~[0-9]+", stem.upper())
    return found[1] if found and text.split_name(name)[1][:4] == extension else None


def _begins(name: str, start: str) -> bool:
    """Dots and spaces are dropped. Systems differ in what they make of any other sign."""
    pattern = ""
    for sign in reversed(re.sub("[. ]", "", text.split_name(name)[0])[:16]):
        letters = re.escape(text.to_ascii(sign).upper())
        spelled = letters if sign.isascii() and sign.isalnum() else f"(?:[^A-Z0-9]|{letters})?"
        pattern = f"(?:{spelled}{pattern})?"
    return re.fullmatch(pattern, start) is not None


def has_start(name: str, short: str) -> bool:
    """Whether `short` is the start of `name`, a tilde and a number."""
    start, stem = _start_of(name, short), text.split_name(name)[0].replace(" ", "")
    if start is None:
        return False
    may_stop_early = "." in stem or not stem.isascii()
    is_whole = len(text.split_name(short)[0]) == 8 or len(start) >= len(stem)
    return (is_whole or may_stop_early) and _begins(name, start)


def could_be(name: str, short: str) -> bool:
    """Where many names start alike, Windows keeps two letters and adds four hex digits."""
    letters = "{2}" if name.isascii() else "{0,2}"
    hashed = re.fullmatch(f"(.{letters})[0-9A-F]{{4}}", _start_of(name, short) or "")
    is_long = directory.fit_name(name) != name.upper()
    return is_long and (has_start(name, short) or bool(hashed and _begins(name, hashed[1])))


def as_stored(short: str) -> bytes:
    """The 11 bytes that `directory.short_name` read this name from."""
    stem, _, extension = short.partition(".")
    for encoding in ("cp437", "cp932", "utf-8"):
        with suppress(UnicodeError):
            raw = stem.encode(encoding).ljust(8) + extension.encode(encoding).ljust(3)
            if len(raw) == 11 and directory.short_name(raw).upper() == short.upper():
                return raw
    return directory.NO_NAME
