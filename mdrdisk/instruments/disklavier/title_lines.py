"""A title as the piano shows it: two lines of 16 characters."""

import re

from mdrdisk.basics import text
from mdrdisk.contracts.disk import ascii_title

LINE = 16
WIDTH = 2 * LINE

# Where the two lines meet, at the bar, in a way that no one word does.
_NEW_WORD = r"""(?x)
    (?<!\bMc)(?<!\bMac)(?<!\bD[ei])(?<!\bL[ae])(?<=[a-z]) \| [A-Z0-9]
    | [A-Z0-9] \| [A-Z][a-z]
    | ([,;:!?)\]&] | \w\w\.) \| [A-Za-z]
    | [\w.,] \| [(\[&\#]
"""


def _starts_a_word(first: str, second: str) -> bool:
    plain = (text.to_ascii(line).replace("|", "/") for line in (first, second))
    meet = len(first) == LINE and not (first[-1].isspace() or second[:1].isspace())
    return meet and re.search(_NEW_WORD, "|".join(plain)) is not None


def joined(words: str) -> str:
    """A full first line may end a word or break one: 'Sonata' and 'First', or 'Th' and 'eme'."""
    first, second = words[:LINE], words[LINE:]
    spaced = f"{first} {second}" if _starts_a_word(first, second) else words
    return " ".join(spaced.split())


def title(field: bytes) -> str:
    words = text.title_of(field)
    indent = len(field) - len(field.lstrip(b" "))
    has_a_byte_to_a_sign = all(sign < "\u3000" for sign in words)
    return joined(" " * indent + words) if has_a_byte_to_a_sign else " ".join(words.split())


def room_for(title: str) -> int:
    """The space between two full lines need not be stored, if it will be read again."""
    is_between = title[LINE : LINE + 1] == " " and _starts_a_word(title[:LINE], title[LINE + 1 :])
    return WIDTH + 1 if is_between else WIDTH


def fitted(title: str) -> str:
    """In ASCII. What that costs is noted."""
    return ascii_title(title, room_for(text.to_ascii(title)))


def lines(field: bytes) -> tuple[str, ...]:
    field = field.partition(b"\0")[0]
    return text.title_of(field[:LINE]), text.title_of(field[LINE:])


def field(title: bytes) -> bytes:
    """A word that the first line would break moves to the second, if there is room for it."""
    if len(title) > WIDTH and title[LINE : LINE + 1] == b" ":
        return (title[:LINE] + title[LINE + 1 :])[:WIDTH]
    breaks_a_word = len(title) > LINE and b" " not in title[LINE - 1 : LINE + 1]
    start = title.rfind(b" ", 0, LINE) + 1
    if breaks_a_word and start and len(title) - start <= LINE:
        title = title[:start].ljust(LINE) + title[start:]
    return title.ljust(WIDTH)[:WIDTH]
