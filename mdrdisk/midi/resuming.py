"""Finding a MIDI track's events again in bytes that begin anywhere.

`coding` reads nearly anything as events, so the bytes first have to pass a strict check. That is
not enough under running status: read one byte early, a two-byte delta time looks like a status
byte, and the rest parses cleanly until a real one comes. So a reading must also make sense.
"""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from mdrdisk.midi import coding, passages, smf
from mdrdisk.midi.events import END, Track
from mdrdisk.midi.passages import Passage

_TRIAL = 768  # bytes that have to parse cleanly, unless the track or the stretch ends sooner
_UNSURE = 2  # events at the start, which may be the tail of something else
_BEFORE_JUNK = 4  # events that are dropped where the bytes stop parsing
_TRIES = 2000  # for a status byte; each gets past a whole trial or past one byte of junk
_LONGEST_EVENT = 6  # bytes of a channel message with its delta time
_LONG_LEAD = 48  # bytes without a status byte, from which on it is worth carrying one over
_PROOFS = 3  # status bytes that a misread delta time is unlikely to give
_SYSEX_END = 0xF7
_META_SIZES = {smf.CHANNEL_PREFIX: 1, smf.PORT: 1, smf.TEMPO: 3, 0x54: 5, smf.METER: 4, smf.KEY: 2}
_FREE_METAS = {*range(0x10), smf.FOR_ONE_MAKER}

_DELTA = rb"(?!\0{6})[\x80-\xff]{0,2}[\0-\x7f]"  # wiped bytes would read as events
_NEXT_STATUS = re.compile(_DELTA + rb"(?=[\x80-\xff])")
# The atomic groups are for Python before 3.11.5, where `*+` keeps part of a failed repeat.
_WIDE_RUN = re.compile(rb"(?:(?>%s[\x80-\xbf\xe0-\xef]?[\0-\x7f]{2}))*+" % _DELTA)
_NARROW_RUN = re.compile(rb"(?:(?>%s[\xc0-\xdf]?[\0-\x7f]))*+" % _DELTA)
_SYSEX_DATA = re.compile(rb"[\0-\x7f]*+\xf7?")
_STATUS = re.compile(rb"(?<=[\0-\x7f])[\x80-\xf0\xff]")


def resumed(data: bytes, stretch: range, earlier: Collection[bytes]) -> Passage | None:
    """Return the events in a stretch that follows a gap. `earlier` are its track's messages.

    They begin at the first sure status byte. If that is far off and the track plays on only one
    channel, the bytes before it are tried as that channel's notes.
    """
    rest = data[stretch.start : stretch.stop]
    at = _first_status(rest, _channels(earlier))
    head = b"\0"  # stands for the delta time, and for any status that is carried over
    if at is None or at > _LONG_LEAD:
        later = _read(rest, at, head).events.messages if at is not None else []
        known = {*earlier, *later}
        channels = passages.note_channels(known) or _channels(known)
        if len(channels) == 1 and (carried := _carried(rest, 0x90 | min(channels), at)):
            at, head = carried
    if at is None:
        return None
    span, events, _, is_ending = _without_junk(_read(rest, at, head), len(rest))
    if len(events) <= _UNSURE:
        return None
    first = events.ticks[_UNSURE]
    kept = _track([tick - first for tick in events.ticks[_UNSURE:]], events.messages[_UNSURE:])
    start = span.start + len(span) * _UNSURE // len(events)
    return Passage(stretch[start : span.stop], kept, kept.ticks[-1], is_ending)


def from_the_start(data: bytes, stretch: range) -> Passage:
    """Return the events at the start of a track, as ordinary reading gives them."""
    return _passage(stretch, data[stretch.start : stretch.stop])


def up_to_junk(data: bytes, stretch: range) -> Passage:
    """Return the events at the start of a track that may run on into other bytes."""
    found = _without_junk(_read(data[stretch.start : stretch.stop], 0, b""), len(stretch))
    return found._replace(span=stretch[: found.span.stop])


def _without_junk(passage: Passage, size: int) -> Passage:
    """Drop the last events if they stop well short of `size`, since junk can begin like events."""
    if passage.is_ending or size - passage.span.stop < _LONGEST_EVENT:
        return passage
    events = Track(passage.events[:-_BEFORE_JUNK])
    return passage._replace(events=events, length=events.ticks[-1] if events else 0)


def _channels(messages: Collection[bytes]) -> set[int]:
    return {message[0] & 15 for message in messages if message[0] < 0xF0}


def _track(ticks: Sequence[int], messages: list[bytes]) -> Track:
    track = Track()
    track.ticks.extend(ticks)
    track.messages = messages
    return track


def _passage(span: range, body: bytes) -> Passage:
    events = _track(*coding.decode(body, 0))
    return Passage(span, events, events.ticks[-1] if events else 0, events.messages[-1:] == [END])


def _read(rest: bytes, at: int, head: bytes, size: int | None = None) -> Passage:
    """Read from `at`, as far as the bytes parse cleanly. `head` completes the first event."""
    body = head + rest[at : None if size is None else at + size]
    end = _clean_end(body)
    return _passage(range(at, at + max(0, end - len(head))), body[:end])


def _clean_end(track: bytes) -> int:
    """Return how many bytes of a track are whole events by the letter of the standard."""
    at, run = 0, None
    while delta := _NEXT_STATUS.match(track, at):
        status = track[delta.end()]
        if status < 0xF0:
            run, end = _NARROW_RUN if 0xC0 <= status < 0xE0 else _WIDE_RUN, at
        elif track.startswith(END + b"\0", delta.end()):
            return delta.end() + len(END) + 1
        elif not (end := _system_end(track, delta.end())):
            break
        if run and (messages := run.match(track, end)):
            end = messages.end()
        if end == at:
            break
        at = end
    return at


def _system_end(track: bytes, at: int) -> int:
    """Return the offset after a sound SysEx or meta event, or 0."""
    status = track[at]
    try:
        size, start = smf.read_number(track, at + (2 if status == 0xFF else 1))
    except IndexError:
        return 0
    if status == 0xFF:
        is_sound = track[at + 1] in _FREE_METAS or _META_SIZES.get(track[at + 1]) == size
    else:
        is_sound = status in (0xF0, 0xF7) and bool(
            _SYSEX_DATA.fullmatch(track, start, start + size)
        )
    return start + size if is_sound and start + size <= len(track) else 0


def _first_status(rest: bytes, used: set[int]) -> int | None:
    """Return the offset of the first status byte that is surely one."""
    at = 0
    for _ in range(_TRIES):
        if not (found := _STATUS.search(rest, at)):
            break
        trial = _read(rest, found.start(), b"\0", _TRIAL)
        if _is_long(trial, rest) and _makes_sense(trial, rest, used):
            return found.start()
        # A misreading gets no further than the next real status byte.
        at = max(found.end(), trial.span.stop - _LONGEST_EVENT)
    return None


def _is_long(trial: Passage, rest: bytes) -> bool:
    """Tell whether the bytes parsed as far as they could. The last event may be cut in two."""
    end, stop = trial.span.stop, min(len(rest), trial.span.start + _TRIAL)
    if trial.is_ending or stop - end < _LONGEST_EVENT:
        return True
    delta = _NEXT_STATUS.match(rest, end)
    if not (delta and trial.events and rest[delta.end()] >= 0xF0):
        return False
    return stop == len(rest) or _system_end(rest, delta.end()) > stop


def _makes_sense(trial: Passage, rest: bytes, used: set[int]) -> bool:
    """Tell real events from misread ones. `used` has the channels of the track so far."""
    messages = trial.events.messages
    statuses = Counter(message[0] for message in messages)
    channels = _channels(messages)
    is_in_keeping = channels <= used or len(channels) <= 1
    if trial.is_ending and is_in_keeping:
        return True
    written = rest[trial.span.start : trial.span.stop]  # running status proves nothing
    proofs = sum(min(n, written.count(status)) for status, n in statuses.items() if status >= 0x90)
    return (is_in_keeping and proofs >= _PROOFS) or passages.are_notes(messages)


def _carried(rest: bytes, status: int, first_status: int | None) -> tuple[int, bytes] | None:
    """Return where notes under this running status begin, and the head that they need.

    Only the bytes before the first real status byte are judged, since they alone may be something
    else, such as controllers or the tail of a SysEx. They have to lead up to that byte exactly.
    """
    head, lead = bytes((0, status)), first_status or len(rest)
    shares = {}
    for at in range(_LONGEST_EVENT):
        messages = _read(rest, at, head, min(lead - at, _TRIAL)).events.messages
        is_one_status = all(message[0] in (status, 0xFF) for message in messages)
        if not (is_one_status and passages.are_notes(messages)):
            continue
        body = head + rest[at:lead]
        is_sysex = _SYSEX_END in body[: _clean_end(body) + 1]  # F7 would pass for a delta time
        if not is_sysex and (first_status is None or _leads_up(body)):
            shares[at] = passages.paired_share(messages)
    return (max(shares, key=shares.__getitem__), head) if shares else None


def _leads_up(lead: bytes) -> bool:
    """Tell whether these bytes are whole events and one more delta time."""
    ended = lead + END + b"\0"
    return _clean_end(ended) == len(ended)
