"""Fitting a title into an instrument's room and characters, and saying what that costs."""

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.title import within
from mdrdisk.midi import title_lines


def for_room(title: str, room: int) -> str:
    """Where room is short, keep the piece and not the work."""
    if (kept := within(title, room)) != title:
        report.note("title-without-work", title=title, short=kept)
    return kept


def stored_as(title: str, short: str) -> str:
    """`short` is what the instrument can hold of `title`. Any difference is noted."""
    if not short:
        raise FormatError("title-empty")
    if text.has_kanji(title) and not text.has_kanji(short):
        _say_spelling(title, short)
    elif not text.looks_like(title, short):
        report.note("title-stored-as", title=title, short=short)
    return short


def ascii_title(title: str, longest: int) -> str:
    """A title for an instrument that shows only ASCII. What that costs is noted."""
    title = for_room(title, longest)
    short = text.to_ascii(title)[:longest].rstrip()
    _say_cost(title, short, longest)
    return short


def ascii_lines(title: str) -> bytes:
    """The same, as the two lines of a Disklavier's display. Those are too short for a work."""
    title = for_room(title, title_lines.LINE)
    field = title_lines.field(title)
    _say_cost(title, title_lines.joined(field), title_lines.WIDTH)
    return field.encode()


def _say_cost(title: str, short: str, longest: int) -> None:
    if not short:
        raise FormatError("title-empty")
    spelled = text.to_ascii(title)
    if short.split() != spelled.split():
        report.note("title-cut", longest=longest)
    if not text.looks_like(title, spelled):
        _say_spelling(title, short)


def _say_spelling(title: str, short: str) -> None:
    if text.needs_kana(title):
        report.note("title-without-kanji", title=title, short=short)
    elif text.has_kanji(title):
        report.note("title-read-as-chinese", title=title, short=short)
    else:
        report.note("title-spelled", title=title, short=short)


def require_kana(typed: str, stored: str) -> None:
    """Refuse a typed title whose kanji were not stored. Its owner knows how they are read."""
    if text.needs_kana(typed) and not text.has_kanji(stored) and "?" in stored:
        raise FormatError("title-needs-kana", title=typed)
