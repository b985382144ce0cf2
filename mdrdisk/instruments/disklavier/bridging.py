"""An E-SEQ song with unreadable sectors, as a sound file that has all the events around them."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, pairwise

from mdrdisk.basics import gaps
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.gaps import Bridged
from mdrdisk.instruments.disklavier import eseq
from mdrdisk.instruments.disklavier.eseq import Eseq
from mdrdisk.midi import lost_time, passages
from mdrdisk.midi.events import Track
from mdrdisk.midi.lost_time import OtherTracks, Pulse
from mdrdisk.midi.passages import Passage

_END = bytes([eseq.END])
# A byte that looks like a status may be the number of a start or a wait.
_STATUS = re.compile(rb"(?<=[^\xf1\xf3\xf4])[\x80-\xf0\xf3\xf4]")
_TRIES = 64  # status bytes after a gap, of which one has to begin a clean run
_CLEAN_RUN = 12  # commands
_UNSURE = 2  # events before garbled bytes, which may be garbled too
_FURTHEST_OFF = 50  # times the estimate; a header that asks for a longer pause is not believed


def bridged(data: bytes, unreadable: Sequence[range]) -> Bridged | None:
    """Return the song, or None if its header is lost or nothing is found after the first gap."""
    unreadable = gaps.within(range(len(data)), unreadable)
    if not unreadable:
        return None
    try:
        head = Eseq(data[: unreadable[0].start])
    except FormatError:
        return None
    if not head.damage:
        return None
    end = _latest_end(head, data, unreadable)
    first = _passage(head, 0, is_ending=False)
    found = [first, *_later(head, data, gaps.stretches(range(end), unreadable)[1:])]
    if not any(passage.has_events for passage in found[1:]):
        return None
    starts = _starts(head, found)
    track = passages.joined(found, starts)
    inside = gaps.within(range(found[-1].span.stop if found[-1].is_ending else end), unreadable)
    placed = list(zip(found, starts, strict=True))
    file = _file(head, track, starts[-1] + found[-1].length)
    return Bridged(file, passages.gaps_among([placed], inside, _clock(head.bpm, track)))


def _latest_end(head: Eseq, data: bytes, unreadable: Sequence[range]) -> int:
    """Return the stated end if a gap hides it, since what follows is then no part of the song."""
    stated = head.stated_end or 0
    return next((gap.stop for gap in unreadable if stated - 1 in gap), len(data))


def _passage(song: Eseq, offset: int, *, is_ending: bool, unsure: int = 0) -> Passage:
    """Return a song's commands with their ticks. Its bytes lie `offset` later in the file."""
    events, tick = [], 0
    for command in song.commands():
        if command[0] in (eseq.SHORT_WAIT, eseq.LONG_WAIT):
            tick += eseq.number(command)
        elif command[0] != eseq.FILLER:
            events.append((tick, command))
    span = range(offset + song.start, offset + song.stop)
    return Passage(span, Track(events[: len(events) - unsure]), tick, is_ending)


def _later(head: Eseq, data: bytes, stretches: list[range]) -> Iterator[Passage]:
    """Yield the passage after each gap that has one, up to the song's end."""
    for stretch in stretches:
        if passage := _resumed(head, data, stretch):
            yield passage
            if passage.is_ending:
                return
        elif (head.stated_end or 0) - 1 in stretch:
            return


def _resumed(head: Eseq, data: bytes, stretch: range) -> Passage | None:
    """Every command has its status byte, so the first one that begins a clean run is taken."""
    rest, header = data[stretch.start : stretch.stop], data[: head.start]
    for status in islice(_STATUS.finditer(rest), _TRIES):
        song, offset = Eseq(header + rest[status.start() :]), stretch.start - head.start
        offset += status.start()
        unread = song.data[song.stop :]
        is_ending = unread.startswith(_END)
        is_stated_end = is_ending and offset + song.stop + 1 == head.stated_end
        if is_stated_end or len(list(islice(song.commands(), _CLEAN_RUN))) == _CLEAN_RUN:
            is_garbled = not is_ending and len(unread) > len(eseq.pair(0))
            return _passage(song, offset, is_ending=is_ending, unsure=_UNSURE * is_garbled)
        if is_ending:
            break
    return None


def _starts(head: Eseq, found: list[Passage]) -> list[int]:
    """Estimate each pause, and then share out the time that the header says is missing."""
    beats, unit = head.meter or (4, 4)
    pulse = Pulse(eseq.DIVISION, max(eseq.DIVISION, eseq.DIVISION * 4 * beats // unit))
    starts = lost_time.starts(found, OtherTracks(pulse))
    known = sum(passage.length for passage in found)
    estimated = starts[-1] + found[-1].length - known
    missing = int.from_bytes(head.data[eseq.TICKS], "little") - known
    is_believed = 0 <= missing <= _FURTHEST_OFF * (estimated + pulse.bar)
    if not (head.variant is eseq.FIL and found[-1].is_ending and is_believed):
        return starts
    # A tick is added to each estimate, so that they are never all zero.
    shares = [
        b - a - each.length + 1 for (a, b), each in zip(pairwise(starts), found, strict=False)
    ]
    exact = [0]
    for index, passage in enumerate(found[:-1]):
        pause = missing * shares[index] // sum(shares[index:])
        exact.append(exact[-1] + passage.length + pause)
        missing -= pause
    return exact


def _file(head: Eseq, track: Track, length: int) -> bytes:
    """Write the events under the song's own header, with its counts corrected."""
    stream, last = bytearray(), 0
    waits: list[int] = []
    for tick, command in (*track, (length, _END)):
        while tick > last:
            waits.append(min(tick - last, eseq.LARGEST_PAIR))
            stream += eseq.wait_command(waits[-1])
            last += waits[-1]
        stream += command
    header = bytearray(head.data[: head.start])
    if head.variant is eseq.FIL:
        eseq.set_counts(header, len(stream), waits)
    return b"".join((header, stream, bytes(-(len(header) + len(stream)) % eseq.BLOCK)))


def _clock(bpm: int, track: Track) -> Callable[[int], float]:
    changes = [(tick, eseq.number(each)) for tick, each in track if each[0] == eseq.TEMPO]
    tempos = [(0, eseq.FULL_TEMPO), *(change for change in changes if change[1])]

    def seconds(until: int) -> float:
        spans = pairwise([*(change for change in tempos if change[0] <= until), (until, 0)])
        ticks = sum((stop - start) / tempo for (start, tempo), (stop, _) in spans)
        return ticks * eseq.FULL_TEMPO / eseq.DIVISION * 60 / bpm

    return seconds
