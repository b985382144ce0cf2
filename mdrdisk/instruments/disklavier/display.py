"""A title as the piano shows it: two lines of 16 characters."""

from mdrdisk import text

LINE = 16
WIDTH = 2 * LINE


def title(field: bytes) -> str:
    return " ".join(text.title_of(field).split())


def lines(field: bytes) -> tuple[str, ...]:
    field = field.partition(b"\0")[0]
    return text.title_of(field[:LINE]), text.title_of(field[LINE:])


def field(title: bytes) -> bytes:
    """A word that the first line would break moves to the second, if there is room for it."""
    breaks_a_word = len(title) > LINE and b" " not in title[LINE - 1 : LINE + 1]
    start = title.rfind(b" ", 0, LINE) + 1
    if breaks_a_word and start and len(title) - start <= LINE:
        title = title[:start].ljust(LINE) + title[start:]
    return title.ljust(WIDTH)[:WIDTH]
