"""Where the makers of MIDI files put a song's title, and which of those places counts."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from mdrdisk.basics import text
from mdrdisk.basics.title import Title, display_of
from mdrdisk.midi import smf, title_lines, titles

DISPLAY = b"\x43\x71\0\1\0\1\0"  # starts Yamaha's event, before its two lines
SUNG, ROLL_TITLE = b"@T", b"@TITLE:"
MOST_CAPTIONS = 64

_ROLL_MARK = rb"@(TITLE|THRESHOLD):|@[A-Z0-9_]+: *\t"
_ROLL_FIELD = rb"@[A-Z0-9_]+:"
_ALMOST_FULL = title_lines.WIDTH - 3  # characters of a title that may have been cut to fit


class Caption(NamedTuple):
    """A meta event that may hold the title."""

    kind: int
    data: bytes
    is_opening: bool  # no time has passed in its track, and nothing was said of any channel
    span: tuple[int, int] = (0, 0)  # of the whole event, if it was read from a file


def is_caption(kind: int, data: bytes, *, in_first_track: bool) -> bool:
    if kind == smf.TRACK_NAME:
        return in_first_track
    if kind == smf.TEXT:
        return data.startswith(SUNG) and len(data) < 512
    return kind == smf.FOR_ONE_MAKER and data.startswith(DISPLAY)


def of_kind(captions: Sequence[Caption], kind: int) -> list[Caption]:
    return [caption for caption in captions if caption.kind == kind]


def sung_title(captions: Sequence[Caption]) -> Caption | None:
    """Return a karaoke file's first '@T' line. A piano roll's fields start alike, and are none."""
    texts = of_kind(captions, smf.TEXT)
    is_a_roll = any(re.match(_ROLL_MARK, each.data) for each in texts)
    for each in texts:
        is_a_field = is_a_roll and re.match(_ROLL_FIELD, each.data)
        if each.data.removeprefix(SUNG).strip(b" ") and not is_a_field:
            return each
    return None


def is_copyright(name: Caption) -> bool:
    return titles.is_copyright(text.title_of(name.data))


def _judged(raw: bytes) -> str:
    title = titles.of(raw)
    return "" if titles.is_copyright(title) else title


_Judge = Callable[[bytes], str]
"""It returns the title in these bytes, or nothing if they are none."""


def _on_yamahas_display(captions: Sequence[Caption], judge: _Judge) -> str:
    """The track's name may have the same title with its accents, or with the end that was cut."""
    events = (each.data.removeprefix(DISPLAY) for each in of_kind(captions, smf.FOR_ONE_MAKER))
    field = re.sub(rb"[\0-\x1f]", b" ", next(events, b"")[: title_lines.WIDTH])
    if not judge(field):
        return ""
    shown, named = title_lines.title(field), _in_the_first_tracks_names(captions, judge)
    start, whole = text.fold(shown), text.fold(named)
    is_same = whole.startswith(start) if len(field.rstrip()) >= _ALMOST_FULL else whole == start
    return Title(named, display=display_of(shown)) if is_same else shown


def _in_a_karaoke_line(captions: Sequence[Caption], judge: _Judge) -> str:
    line = sung_title(captions)
    return judge(line.data.removeprefix(SUNG)) if line else ""


def _in_a_piano_rolls_field(captions: Sequence[Caption], judge: _Judge) -> str:
    for each in of_kind(captions, smf.TEXT):
        if each.data.startswith(ROLL_TITLE):
            import html  # few files need its long table

            words = html.unescape(text.title_of(each.data.removeprefix(ROLL_TITLE)))
            return judge(" ".join(words.split()).encode())
    return ""


def _in_the_first_tracks_names(captions: Sequence[Caption], judge: _Judge) -> str:
    """Two names are a work and its piece. More are the names of parts whose tracks were merged."""
    names = of_kind(captions, smf.TRACK_NAME)
    names = [each for each in names if not is_copyright(each)] or names[:1]
    first = judge(names[0].data) if names else ""
    piece = titles.of(names[1].data) if len(names) == 2 and names[1].is_opening else ""
    if not piece or titles.is_credit(piece) or text.fold(piece) == text.fold(first):
        return first
    if text.fold(first) in text.fold(piece):
        return piece
    # The piece comes first, so that it outlasts any cut.
    return Title(f"{piece} - {first}", piece="" if titles.needs_its_work(piece) else piece)


PLACES = (
    _on_yamahas_display,
    _in_a_karaoke_line,
    _in_a_piano_rolls_field,
    _in_the_first_tracks_names,
)
"""The first that has a title counts. The manual's "Where a title comes from" has the same order."""


def title_in(captions: Sequence[Caption], judge: _Judge = _judged) -> str:
    """Return a file's own title, or nothing.

    By default, a copyright line is none, and nor is what a program filled in.
    """
    if len(captions) == 1 and captions[0].kind == smf.TRACK_NAME:  # as in most files
        return judge(captions[0].data)
    return next(filter(None, (place(captions, judge) for place in PLACES)), "") if captions else ""


def by_earlier_rules(captions: Sequence[Caption]) -> str:
    """Return the title that releases up to the third read, and named files after."""
    sung = (each.data.removeprefix(SUNG).strip(b" ") for each in of_kind(captions, smf.TEXT))
    names = (each.data for each in of_kind(captions, smf.TRACK_NAME))
    return titles.of(next(filter(None, sung), b"") or next(names, b""))


def display_event(title: str) -> bytes:
    """Return the data of Yamaha's event with this title."""
    return DISPLAY + title_lines.field(title).encode()
