"""A title that knows more of itself than its words, for a place that has little room."""

from typing import Self

from mdrdisk.basics import text


class Title(str):
    """It is the whole title on one line, so code that has no use for the rest needs no change."""

    display: str  # its two lines as a piano's display has them, side by side and padded
    piece: str  # the piece without its work

    def __new__(cls, words: str, *, display: str = "", piece: str = "") -> Self:
        title = super().__new__(cls, words)
        title.display, title.piece = display, piece
        return title


def display_of(title: str) -> str:
    return title.display if isinstance(title, Title) else ""


def within(title: str, room: int) -> str:
    """Return the piece alone if the work would not fit beside it, and else the title."""
    if isinstance(title, Title) and title.piece and len(text.to_ascii(title)) > room:
        return title.piece
    return title
