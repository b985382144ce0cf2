"""A title as a Disklavier shows it: two lines of 16 characters, stored with nothing between."""

import re
from collections.abc import Callable, Iterator

from mdrdisk.basics import text
from mdrdisk.basics.title import Title, display_of

LINE = 16
WIDTH = 2 * LINE

# Where the two lines meet, at the bar, in a way that no one word does.
_NEW_WORD = r"""(?x)
    (?<!\bMc)(?<!\bMac)(?<!\bD[ei])(?<!\bL[ae])(?<=[a-z]) \| [A-Z0-9]
    | [A-Z0-9] \| [A-Z][a-z]
    | ([,;:!?)\]&] | \w\w\.) \| [A-Za-z]
    | [\w.,] \| [(\[&\#]
"""
_IN_A_FILES_NAME = r"_\S*\||\|\S*_"


def _starts_a_word(first: str, second: str) -> bool:
    if len(first) < LINE or first[-1].isspace() or not second[:1].strip():
        return False
    both = "|".join(text.to_ascii(line).replace("|", "/") for line in (first, second))
    return re.search(_NEW_WORD, both) is not None and not re.search(_IN_A_FILES_NAME, both)


def joined(words: str) -> str:
    """A full first line may end a word or break one: 'Sonata' and 'First', or 'Th' and 'eme'."""
    first, second = words[:LINE], words[LINE:]
    spaced = f"{first} {second}" if _starts_a_word(first, second) else words
    whole = text.printable(" ".join(spaced.split()))
    return Title(whole, display=words.ljust(WIDTH)) if second.strip() else whole


def title(field: bytes) -> str:
    words = text.title_of(field)
    indent = len(field) - len(field.lstrip(b" "))
    has_a_byte_to_a_sign = words.isascii() or all(sign < "\u3000" for sign in words)
    return joined(" " * indent + words) if has_a_byte_to_a_sign else " ".join(words.split())


def lines(field: bytes) -> tuple[str, ...]:
    field = field.partition(b"\0")[0]
    return text.title_of(field[:LINE]), text.title_of(field[LINE:])


def _layouts(title: str) -> Iterator[str]:
    """Yield the ways to lay a title out, the best first."""
    if len(title) > WIDTH:  # the space between two full lines need not be stored
        yield title[:LINE] + title[LINE:].removeprefix(" ")
    breaks_a_word = len(title) > LINE and " " not in title[LINE - 1 : LINE + 1]
    if breaks_a_word and (start := title.rfind(" ", 0, LINE) + 1):
        yield title[:start].ljust(LINE) + title[start:]
    # An indent moves the end of the line to where it cannot be taken for the end of a word.
    yield from (" " * indent + title for indent in range(LINE))


def _reads_as(layout: str, title: str) -> bool:
    return len(layout) <= WIDTH and joined(layout).split() == title.split()


def field(title: str, spell: Callable[[str], str] = text.to_ascii) -> str:
    """Return the 32 characters from which `joined` reads this title, or as much of it as fits.

    `spell` gives a text in the characters that can be stored. Lines that the title has are kept.
    """
    spelled = spell(title)
    if display := display_of(title):
        own = (line.rstrip() for line in (display[:LINE], display[LINE:]))
        indented = (" " * (len(line) - len(line.lstrip())) + spell(line) for line in own)
        if _reads_as(layout := "".join(line.ljust(LINE) for line in indented), spelled):
            return layout
    starts = (spelled[:length].rstrip() for length in range(WIDTH + 1, -1, -1))
    fitting = (each for start in starts for each in _layouts(start) if _reads_as(each, start))
    return next(fitting).ljust(WIDTH)
