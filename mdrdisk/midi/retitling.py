"""Changing the title inside a MIDI file, and no other event."""

import re

from mdrdisk.basics.errors import FormatError
from mdrdisk.midi import coding, smf
from mdrdisk.midi.events import Event
from mdrdisk.midi.summary import Summary

_TITLE_EVENTS = rb"\xff\x03|\xff\x01(?=[\x80-\xff]{0,3}[\0-\x7f]@T)"


def retitled(data: bytes, title: str) -> bytes:
    """`title` is ASCII. It replaces a karaoke file's '@T' line, or else the first track's name."""
    name, tracks = Summary(data, timed=False).name, smf.chunks(data).tracks
    for index, (start, end) in enumerate(tracks):
        for found in re.compile(_TITLE_EVENTS).finditer(data, start, end):
            is_sung = found[0][1] == smf.TEXT
            words, stop = _text_at(data, found.end())
            if (smf.karaoke_title(words) if is_sung else words) == name and (is_sung or not index):
                event = _event(found[0], f"@T{title}" if is_sung else title)
                changed = _spliced(data, (start, end), slice(found.start(), stop), event)
                if _has_only_gained(changed, data, title):
                    return changed
    first = slice(tracks[0][0], tracks[0][0])
    changed = _spliced(data, tracks[0], first, b"\0" + _event(b"\xff\x03", title))
    if not _has_only_gained(changed, data, title):
        raise FormatError("title-not-changeable")
    return changed


def _text_at(data: bytes, at: int) -> tuple[bytes, int]:
    try:
        size, at = smf.read_number(data, at)
    except IndexError:
        size = 0
    return data[at : at + size], at + size


def _event(head: bytes, words: str) -> bytes:
    return head + bytes([len(words)]) + words.encode()


def _spliced(data: bytes, track: tuple[int, int], old: slice, new: bytes) -> bytes:
    start, end = track
    size = max(0, end - start + len(new) - (old.stop - old.start)) % (1 << 32)
    head = data[: start - 4] + size.to_bytes(4, "big")
    return head + data[start : old.start] + new + data[old.stop :]


def _has_only_gained(changed: bytes, data: bytes, title: str) -> bool:
    """Bytes that look like a title may lie inside some other event."""

    def music(file: bytes) -> list[Event]:
        texts = (bytes((0xFF, smf.TRACK_NAME)), b"\xff\x01@T")
        events = (event for track in coding.read(file).tracks for event in track)
        return [event for event in events if not event[1].startswith(texts)]

    return Summary(changed, timed=False).name == title.encode() and music(changed) == music(data)
