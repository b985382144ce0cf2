"""Where the tracks of a MIDI file lie, when some of their headers cannot be read."""

from collections.abc import Sequence
from typing import NamedTuple

from mdrdisk.basics import gaps, sector_filler
from mdrdisk.midi.events import END

TRACK_END = END + b"\0"

_TRACK, _FILE = b"MTrk", b"MThd"
_HEADER = 8  # bytes of a chunk's tag and length
_BLANK = b"\xfd"  # is part of no tag and no event
_TELLING = 2  # bytes of a header's end, which are enough to know it by


class TrackSpan(NamedTuple):
    span: range  # without its header
    is_headless: bool = False  # it begins somewhere in a gap, and may be several tracks


def find(
    data: bytes, unreadable: Sequence[range], at: int, promised: int
) -> tuple[list[TrackSpan], list[bytes]]:
    """Return the tracks from the header at `at` on, and the other chunks that are whole.

    Bytes that follow the file may hold another song, so the search ends with the last track that
    the file promises, or where its chunks stop following one another.
    """
    data = _blanked(data, unreadable, at)
    tracks: list[TrackSpan] = []
    others: list[bytes] = []
    while at + _HEADER <= len(data):
        start, is_due = at + _HEADER, len(tracks) < promised
        end = start + int.from_bytes(data[at + len(_TRACK) : start], "big")
        if lost := gaps.within(range(at, start), unreadable):
            if not is_due:
                break
            gap = next(gap for gap in unreadable if lost[-1].start in gap)
            tracks.append(_after_lost_header(data, start, gap.stop))
            at = tracks[-1].span.stop
        elif data.startswith(_TRACK, at):
            if not _ends_a_track(data, end) and (following := data.find(_TRACK, start)) >= 0:
                end = following if is_due and len(tracks) + 1 < promised else end
            tracks.append(TrackSpan(range(start, min(end, len(data)))))
            at = end
        elif data[at : at + len(_TRACK)].isalnum() and end <= len(data):
            if not sector_filler.touches(list(unreadable), at, end):
                others.append(data[at:end])
            at = end
        elif not is_due or any(t.is_headless for t in tracks) or (at := data.find(_TRACK, at)) < 0:
            break
    return tracks, others


def _blanked(data: bytes, unreadable: Sequence[range], at: int) -> bytes:
    """Return the bytes with nothing to be found in the gaps, and without any file that follows."""
    blanked = bytearray(data)
    for gap in unreadable:
        blanked[gap.start : gap.stop] = _BLANK * len(gap)
    following = blanked.find(_FILE + b"\0\0\0", at)
    return bytes(blanked if following < 0 else blanked[:following])


def _ends_a_track(data: bytes, end: int) -> bool:
    """Tell whether a track's stated end is right, as far as can be seen."""
    return data.endswith((TRACK_END, _BLANK), 0, end) and end <= len(data)


def _after_lost_header(data: bytes, start: int, readable: int) -> TrackSpan:
    """Return the track whose events would begin at `start`. Its gap ends at `readable`."""
    at = max(start, readable)
    end = following if (following := data.find(_TRACK, at)) >= 0 else len(data)
    if (mark := data.find(TRACK_END, at, end)) >= 0:
        end = mark + len(TRACK_END)
    end = max(end, start)
    if start >= readable:
        return TrackSpan(range(start, end))
    for body in range(readable + _TELLING, min(readable + _HEADER, end)):
        if (_TRACK + (end - body).to_bytes(4, "big")).endswith(data[readable:body]):
            return TrackSpan(range(body, end))
    return TrackSpan(range(start, end), is_headless=True)
