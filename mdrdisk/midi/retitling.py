"""Changing the title inside a MIDI file, wherever an instrument may look, and no other event."""

import re
from collections.abc import Iterator

from mdrdisk.basics.errors import FormatError
from mdrdisk.midi import coding, smf, title_places, titles
from mdrdisk.midi.events import Event
from mdrdisk.midi.summary import Summary
from mdrdisk.midi.title_places import ROLL_TITLE, SUNG, Caption

_COPYRIGHT = 2  # the kind of meta event that is meant for one
_Change = tuple[tuple[int, int], bytes]  # a span of the file, and what takes its place


def retitled(data: bytes, title: str) -> bytes:
    """`title` is ASCII. The first track gets it as its name, and each other place that has one."""
    captions, changed = Summary(data, timed=False).captions, data
    first = smf.chunks(data).tracks[0][0]
    changes = [*_in_names(captions, title, first), *_elsewhere(captions, title)]
    for span, new in sorted(changes, reverse=True):
        changed = _spliced(changed, span, new)
    names = title_places.of_kind(Summary(changed, timed=False).captions, smf.TRACK_NAME)
    if [name.data for name in names[:1]] != [title.encode()] or _music(changed) != _music(data):
        raise FormatError("title-not-changeable")
    return changed


def _in_names(captions: list[Caption], title: str, track_start: int) -> Iterator[_Change]:
    """A copyright line and a piece's name stay, as events that nobody takes for the title."""
    names = title_places.of_kind(captions, smf.TRACK_NAME)
    for notice in filter(title_places.is_copyright, list(names)):
        if len(names) == 1 and not re.search(rb"[0-9]{4}", notice.data):
            break  # with no year, it may well be a title that somebody typed
        names.remove(notice)
        yield _as_kind(notice, _COPYRIGHT)
    named = _event(smf.TRACK_NAME, title.encode())
    # A karaoke player may know its files by the name 'Soft karaoke'.
    if names and (titles.of(names[0].data) or not title_places.sung_title(captions)):
        yield names.pop(0).span, named
    else:
        yield (track_start, track_start), b"\0" + named
    if len(names) == 1 and titles.of(names[0].data):
        yield _as_kind(names[0], smf.TEXT)


def _elsewhere(captions: list[Caption], title: str) -> Iterator[_Change]:
    for event in title_places.of_kind(captions, smf.FOR_ONE_MAKER):
        yield event.span, _event(event.kind, title_places.display_event(title))
    if line := title_places.sung_title(captions):
        yield line.span, _event(smf.TEXT, SUNG + title.encode())
    for field in title_places.of_kind(captions, smf.TEXT):
        if field.data.startswith(ROLL_TITLE):
            import html  # few files need its long table

            value = html.escape(title, quote=False).encode()
            yield field.span, _event(smf.TEXT, ROLL_TITLE + b"\t\t" + value)


def _as_kind(caption: Caption, kind: int) -> _Change:
    start = caption.span[0]
    return (start, start + 2), bytes((0xFF, kind))


def _event(kind: int, data: bytes) -> bytes:
    high, low = divmod(len(data), 128)
    return bytes((0xFF, kind, *([0x80 | high] if high else []), low)) + data


def _spliced(data: bytes, span: tuple[int, int], new: bytes) -> bytes:
    start, end = [track for track in smf.chunks(data).tracks if track[0] <= span[0]][-1]
    size = max(0, end - start + len(new) - (span[1] - span[0])) % (1 << 32)
    head = data[: start - 4] + size.to_bytes(4, "big")
    return head + data[start : span[0]] + new + data[span[1] :]


def _music(file: bytes) -> list[Event]:
    """Return all but the texts. In a damaged file, a changed length could shift other events."""
    texts = (b"\xff\1", b"\xff\2", b"\xff\3", b"\xff\x7f" + title_places.DISPLAY)
    events = (event for track in coding.read(file).tracks for event in track)
    return [event for event in events if not event[1].startswith(texts)]
