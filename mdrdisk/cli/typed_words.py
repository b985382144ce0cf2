"""A command line's words as they were meant, where a shell or Typer would part them otherwise."""

import os
import re

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import UsageError
from mdrdisk.operations import choices


def as_meant(word: str) -> str:
    """Windows reads "E:\\My songs\\" as ending in a quotation mark, which no name can hold."""
    is_folder = os.name == "nt" and word.endswith('"') and os.path.isdir(word[:-1])
    return word[:-1] + os.sep if is_folder else word


def regrouped(arguments: list[str]) -> list[str]:
    """Keep with an option the words that follow its value and still belong to it.

    Typer would take them for files or songs. They are the sign in '--tempo 80 %', and the further
    parts in '--assign upper=1 lower=2' and '--mute bass drums'.
    """
    words: list[str] = []
    for word in arguments:
        option, value = _last_option(words)
        if option in ("--tempo", "--loudness") and word in ("%", "％"):
            words[-1] += word
        elif _is_another_value(option, value, word):
            words += (option, word)
        else:
            words.append(word)
    return words


def _last_option(words: list[str]) -> tuple[str, str]:
    """Return the option whose value the last word is, if any, and that value."""
    last = "".join(words[-1:])
    if last.startswith("--"):
        option, _, value = last.partition("=")
        return (option, value) if value else ("", "")
    return "".join(words[-2:-1]), last


def _is_another_value(option: str, earlier: str, word: str) -> bool:
    if option not in ("--assign", "--mute") or os.path.exists(word):
        return False
    if option == "--assign":
        return bool(re.fullmatch(r"\w+=[^./\\]+", word))
    if user_input.plain(earlier).endswith(",") and not word.startswith("-"):
        return True
    if user_input.ranges(word) and user_input.ranges(earlier):
        raise UsageError("channel-or-song", typed=word, earlier=earlier)
    return word.lower().rstrip(",") in choices.PARTS
