"""An EVT with unreadable sectors, as a sound file that has all the events around them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from mdrdisk.basics import gaps
from mdrdisk.basics.condition import blank_sector
from mdrdisk.basics.gaps import Bridged
from mdrdisk.formats import eseq_marks
from mdrdisk.instruments.electone import evt, lost_clocks
from mdrdisk.midi import passages
from mdrdisk.midi.events import Track, in_order
from mdrdisk.midi.passages import Passage

# A byte that looks like a status may be the second of a wait or of the Electone's own event.
_STATUS = re.compile(rb"(?<=[^\xf3\xfe])[\x80-\xf0\xf3\xf4\xfe]|" + evt.END)
_PADDED = evt.PADDING * 8
_WAITS = (0xF3, 0xF4)
_CLEAN_RUN = 16  # tokens
_UNSURE = 3  # events before garbled bytes, which may be garbled too
_TRIAL = 256  # notes that have to make sense under a status that was carried over


def bridged(data: bytes, unreadable: Sequence[range]) -> Bridged | None:
    """Return the performance, or None if nothing is found after the first gap.

    Reading needs nothing from the header. If that is lost, the clocks have to show that the file
    is an EVT, and it gets a new one.
    """
    unreadable = gaps.within(range(len(data)), unreadable)
    if not unreadable:
        return None
    has_header = unreadable[0].start >= evt.HEADER
    head = evt.parse(data[: unreadable[0].start] if has_header else evt.NEW_HEADER + evt.START)
    if head.name is not None:
        return None
    end = _latest_end(head, data, unreadable)
    found, name = [_opening(head)], None
    for passage, title in _later(data, gaps.stretches(range(end), unreadable)[1:], found[0]):
        found.append(passage)
        name = title
    if not any(passage.has_events for passage in found[1:]):
        return None
    if not has_header and not any(evt.CLOCK in passage.events.messages for passage in found):
        return None
    starts, clocks = lost_clocks.placed(found)
    events = in_order([*((ms, evt.CLOCK) for ms in clocks), *passages.joined(found, starts)])
    stream = b"".join(evt.timed([*events, (starts[-1] + found[-1].length, b"")]))
    file = replace(head, stream=stream, name=name or b"").padded().measured().to_bytes()
    if name is not None:
        end = found[-1].span.stop + len(evt.END) + len(name)
    placed = list(zip(found, starts, strict=True))
    inside = [gap for gap in unreadable if gap.start < end]
    return Bridged(file, passages.gaps_among([placed], inside, lambda ms: ms / 1000))


def _latest_end(head: evt.Evt, data: bytes, unreadable: Sequence[range]) -> int:
    """Return where the file must have ended, since another may lie behind it.

    The stated size holds only roughly, so it is heeded only where a gap could hide the real end.
    """
    following = data.find(eseq_marks.SIGNATURE.data, evt.HEADER)
    end = len(data) if following < 0 else following - eseq_marks.SIGNATURE.at
    last = head.stated_size - 1
    if last < evt.HEADER:
        return end
    return min(end, next((gap.stop for gap in unreadable if last in gap), end))


def _opening(head: evt.Evt) -> Passage:
    tokens = list(evt.tokens(head.stream))
    return _passage(evt.HEADER, tokens, is_ending=False)


def _passage(start: int, tokens: list[evt.Token], *, is_ending: bool) -> Passage:
    if tokens and not is_ending and tokens[-1][1] != tokens[-1][2] and tokens[-1][1][0] == 0xF0:
        tokens = tokens[:-1]  # a SysEx that the gap cut short
    span = range(start, start + sum(len(raw) for _, raw, _ in tokens))
    events = Track((ms, message) for ms, _, message in tokens if message)
    return Passage(span, events, tokens[-1][0] if tokens else 0, is_ending)


def _later(
    data: bytes, stretches: list[range], opening: Passage
) -> Iterator[tuple[Passage, bytes | None]]:
    """Yield the passage after each gap that has one, and with the last the song's name."""
    channels = passages.note_channels(opening.events.messages)
    for stretch in stretches:
        blank = blank_sector(data, stretch.start, stretch.stop)
        rest = data[stretch.start : stretch.stop if blank < 0 else blank]
        status, padding = _STATUS.search(rest), rest.find(_PADDED)
        if padding >= 0 and b"\xf2" not in rest[:padding]:
            return  # the gap hid the end mark
        if not status:
            continue
        song = evt.parse(evt.NEW_HEADER + rest[status.start() :])
        tokens = list(evt.tokens(song.stream))
        clean = _clean_count(tokens)
        is_ending = song.name is not None and clean == len(tokens)
        if clean < _CLEAN_RUN and not (is_ending and song.tail.startswith(evt.PADDING)):
            continue
        if clean < len(tokens):
            tokens = tokens[: clean - _UNSURE]
        tokens = _with_running_status(tokens, channels)
        passage = _passage(stretch.start + status.start(), tokens, is_ending=is_ending)
        yield passage, song.name if is_ending else None
        if is_ending:
            return
        channels |= passages.note_channels(passage.events.messages)


def _lead(tokens: list[evt.Token]) -> int:
    """Return how many tokens come before the first status byte of a channel message."""
    return next((n for n, (_, raw, _) in enumerate(tokens) if 0x80 <= raw[0] < 0xF0), len(tokens))


def _clean_count(tokens: list[evt.Token]) -> int:
    """Return how many tokens come before the bytes turn to junk.

    One scrap may be a quirk of the recorder, but two within a short run are not.
    """
    lead = _lead(tokens)
    scraps = (n for n, token in enumerate(tokens) if _is_scrap(token, has_status=n >= lead))
    return next((a for a, b in pairwise(scraps) if b - a < _CLEAN_RUN), len(tokens))


def _is_scrap(token: evt.Token, *, has_status: bool) -> bool:
    _, raw, message = token
    if message:
        return message[0] > 0xF0 and len(message) == 1
    return raw[0] not in _WAITS and has_status and any(raw)


def _with_running_status(tokens: list[evt.Token], channels: set[int]) -> list[evt.Token]:
    """Read the data before the first status byte as notes, if the song has only one keyboard."""
    lead = _lead(tokens)
    channels = channels | passages.note_channels(m for _, _, m in tokens[lead:] if m)
    if len(channels) != 1:
        return tokens
    status = bytes([0x90 | min(channels)])
    _, *carried = evt.tokens(status + b"".join(raw for _, raw, _ in tokens[:lead]))
    notes = [message for _, _, message in carried if message.startswith(status)]
    return [*carried, *tokens[lead:]] if passages.are_notes(notes[:_TRIAL]) else tokens
