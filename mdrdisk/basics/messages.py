"""Notes and errors as data: a code and its values. `messages.json` has the English for each code.

In its texts, `{name}` stands for a value, and `{name:style}` says how the value is written. A value
may itself be a message. The remedy for an error is under its code with `.remedy` added.

`weights.json` lists the notes that tell of a loss, and the routine ones with the words that sum
them up for many songs. Any other note is a warning.
"""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any

from mdrdisk.basics import text

Styles = Mapping[str, Callable[[Any, str], str]]
"""Each is given the value, and what follows the style's name. Any other style is Python's own."""

_STYLES: Styles = {
    "count": text.count,
    "first": lambda names, most: text.first_few(names, int(most)),
    "list": lambda items, _: ", ".join(map(str, items)),
    "and": lambda items, _: " and ".join(items),
    "or": lambda items, _: " or ".join(items),
    "s": lambda items, _: "s" if len(items) > 1 else "",
    "ranges": lambda numbers, _: text.ranges(numbers),
    "size": lambda size, _: text.size(size),
    "clock": lambda seconds, _: text.clock(seconds),
}
PLACE = r"\{(\w+)(?::([^}]*))?\}"


class Message(str):
    """Its English words, which still know their code and their values.

    Words that are no code, such as those of a caller's own error, stand for themselves.
    """

    __slots__ = ("code", "file", "values")
    code: str
    values: dict[str, Any]
    file: str  # what it is about, if its words start with that

    def __new__(cls, code: str, /, **values: object) -> "Message":
        if isinstance(code, Message):
            return code
        values = {name: _as_data(value) for name, value in values.items()}
        return _made(_worded(code, values), code, values, "")

    @property
    def weight(self) -> str:
        """'routine', 'warning' or 'loss'. A note that lists a loss among its values is one."""
        listed = (
            each for value in self.values.values() if isinstance(value, list) for each in value
        )
        parts = (self, *(each for each in listed if isinstance(each, Message)))
        if any(part.code in _stored("weights")["loss"] for part in parts):
            return "loss"
        return "routine" if self.code in _stored("weights")["routine"] else "warning"

    def about(self, file: str) -> "Message":
        if not file:
            return self
        files = f"{file}: {self.file}" if self.file else file
        return _made(f"{file}: {self}", self.code, self.values, files)

    def __reduce__(self) -> tuple[object, ...]:
        return _made, (str(self), self.code, self.values, self.file)


def _as_data(value: object) -> object:
    """Only what JSON and a worker's pipe can carry: no path, and no exception."""
    if isinstance(value, str | int | float | None):
        return value
    return list(map(_as_data, value)) if isinstance(value, Iterable) else str(value)


def _made(words: str, code: str, values: dict[str, Any], file: str) -> Message:
    message = str.__new__(Message, words)
    message.code, message.values, message.file = code, values, file
    return message


@cache
def _stored(name: str) -> Any:
    import json  # most listings have nothing to say

    with open(os.path.join(os.path.dirname(__file__), f"{name}.json"), encoding="utf-8") as file:
        return json.load(file)


def english() -> dict[str, str]:
    texts: dict[str, str] = _stored("messages")
    return texts


def gist(note: Message) -> str:
    """Return the words that sum up a routine note on a song, or none for any other note."""
    words: str = _stored("weights")["routine"].get(note.code, "")
    return words if note.file and note.weight == "routine" else ""


def filled(words: str, values: Mapping[str, Any], styles: Styles) -> str:
    def value_of(place: re.Match[str]) -> str:
        value, style = values[place[1]], place[2] or ""
        name, _, rest = style.partition(" ")
        return styles[name](value, rest) if name in styles else format(value, style)

    return re.sub(PLACE, value_of, words)


def _worded(code: str, values: dict[str, Any]) -> str:
    return filled(english()[code], values, _STYLES) if code in english() else code
