"""Notes and errors in the page's language.

`messages/` has every code in German and Japanese, and in English those that the page words in its
own way. There, `[key]` stands for the button that has this key in `static/words/`.
"""

import json
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from mdrdisk.basics import messages, text
from mdrdisk.basics.messages import Message

BUTTON = r"\[(\w+)\]"
_HERE = Path(__file__).parent
_SIZES = {"720k": "720K", "1440k": "1.44M"}


class _Usage(NamedTuple):
    quoted: str
    comma: str
    both: str
    either: str
    number_marks: str  # between thousands, and before a fraction


_USAGES = {
    "en": _Usage("“{}”", ", ", " and ", " or ", ",."),
    "de": _Usage("„{}“", ", ", " und ", " oder ", ".,"),
    "ja": _Usage("「{}」", "、", "と", "か", ",."),
}
LANGUAGES = tuple(_USAGES)


def stored(folder: str, language: str) -> dict[str, Any]:
    texts: dict[str, Any] = json.loads((_HERE / folder / f"{language}.json").read_bytes())
    return texts


@cache
def _texts(language: str) -> dict[str, str]:
    buttons, quoted = stored("static/words", language), _USAGES[language].quoted
    own = {
        code: re.sub(BUTTON, lambda key: quoted.format(buttons[key[1]]), words)
        for code, words in stored("messages", language).items()
    }
    return messages.english() | own


def _form(count: int, forms: str) -> str:
    """Of 'Kanal/Kanäle'. An English noun gives only its singular."""
    one, _, many = forms.partition("/")
    return one if count == 1 else many or f"{one}s"


@cache
def _styles(language: str) -> messages.Styles:
    usage = _USAGES[language]
    marks = str.maketrans(",.", usage.number_marks)

    def first(names: Sequence[str], most: str) -> str:
        shown, more = usage.comma.join(names[: int(most)]), len(names) - int(most)
        shortened = Message("thing.and-more", first=shown, count=more)
        return worded(shortened, language) if more > 0 else shown

    def number(style: str) -> Any:
        return lambda value, _: format(value, style).translate(marks)

    return {
        **{style: number(style) for style in (",", ",.0f", ",.1f", ".1f", "g")},
        "count": lambda count, forms: f"{count:,}".translate(marks) + f" {_form(count, forms)}",
        "first": first,
        "list": lambda items, _: usage.comma.join(map(str, items)),
        "and": lambda items, _: usage.both.join(items),
        "or": lambda items, _: usage.either.join(items),
        "s": lambda items, forms: _form(len(items), forms),
        "ranges": lambda numbers, _: text.ranges(numbers),
        "size": lambda size, _: text.size(size).translate(marks),
        "clock": lambda seconds, _: text.clock(seconds),
    }


def _value(value: object, language: str) -> object:
    if isinstance(value, list):
        return [_value(each, language) for each in value]
    if isinstance(value, Message):
        return worded(value, language)
    return _SIZES.get(value, value) if isinstance(value, str) else value


def worded(message: str, language: str) -> str:
    """Words that have no code, such as a title, stand for themselves."""
    if not isinstance(message, Message) or message.code not in _texts(language):
        return message
    values = {name: _value(value, language) for name, value in message.values.items()}
    words = messages.filled(_texts(language)[message.code], values, _styles(language))
    return f"{worded(message.file, language)}: {words}" if message.file else words
