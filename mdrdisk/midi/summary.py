"""What a catalogue or a listing needs to know of a MIDI file, without building its events."""

import re
from collections.abc import Callable
from functools import lru_cache

from mdrdisk.basics import memory, report
from mdrdisk.basics.condition import Condition, blank_sector
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.midi import smf, title_places

_WIDTHS = [1 if status >> 5 == 6 else 2 for status in range(256)]
_ALL_CHANNELS = 0xFFFF
_HIGH_BYTES = bytes(range(0x80, 0x100))
_HIGH_AS_ONES = bytes(128) + b"\xff" * 128
_HIGH_AS_VALUE = bytes(128) + bytes(range(128))
_PATIENCE = 24  # bytes per channel with no new one, after which a track is worth translating
_UNROLLED = 32  # events to one repeat of the skipper, since a repeat costs more than an event
_LONG_RUN = 128  # bytes; skipping a shorter run costs about as much as reading it
_PAUSE = 8  # bytes to read before the next skip, which doubles while the runs are short

Matcher = Callable[[bytes, int], re.Match[bytes] | None]


@lru_cache(maxsize=512)
def _classes(channels: int) -> bytes:
    """Translates to d for a data byte, s for a two-byte status on these channels, else x."""
    table = bytearray(b"d" * 128 + b"x" * 128)
    for channel in range(16):
        if channels >> channel & 1:
            for kind in (0x80, 0x90, 0xA0, 0xB0, 0xE0):
                table[kind | channel] = ord("s")
    return bytes(table)


@lru_cache(maxsize=1)
def _skipper() -> Matcher:
    """Matches a run of two-byte messages in a translated track, where letters beat byte ranges."""
    event = b"[^d]?+ds?+dd"
    # The atomic groups are for Python before 3.11.5, where `*+` keeps part of a failed repeat.
    return re.compile(b"(?:(?>%s))*+(?:(?>%s))*+" % (event * _UNROLLED, event), re.DOTALL).match


def _ticks(run: bytes) -> int:
    """The sum of the delta times in what the skipper matched.

    Each event has three bytes below 0x80, of which the first ends its delta time. Any byte of
    0x80 or more just before that one is the delta time's high part.
    """
    low = run.translate(None, _HIGH_BYTES)[::3]
    # Each low byte becomes the high part before it, and each high byte FF, which is then deleted.
    before = int.from_bytes(run.translate(_HIGH_AS_VALUE)) >> 8
    marked = (before | int.from_bytes(run.translate(_HIGH_AS_ONES))).to_bytes(len(run))
    high = marked.translate(None, b"\xff")[::3]
    return sum(low) + 128 * sum(high.translate(None, b"\0"))


class Summary:
    """Most of a song can be skipped if only its channels or only its length is wanted."""

    def __init__(self, data: bytes, *, timed: bool = True, channels: bool = True) -> None:
        self.format, self._division, spans, promised, readable = smf.chunks(data)
        self.tracks = len(spans)
        self.uncounted = max(0, len(spans) - promised)  # by the header
        self.captions: list[title_places.Caption] = []
        self.ports: set[bytes] = set()  # those that tracks with music are sent to
        self.asides: list[bytes] = []  # its SysEx and its texts, as they are stored
        self.standard: str | None = None
        self.seconds = 0.0
        self.damage = ""
        self.end = min(spans[-1][1], len(data))
        self.tidy = True
        self.has_blank_data = False
        self._channels = 0
        self._tempos: list[tuple[int, int]] = []
        self._timed = timed
        self._assumed = 0 if channels else _ALL_CHANNELS
        self._first_start = spans[0][0]
        longest = 0
        for start, end in spans:
            self._track_ports: set[bytes] = set()
            self._track_start, self._has_prefix = start, False
            ticks = self._track(data[start : min(end, readable)], start, end - start)
            longest = max(longest, ticks)
            if self.format == 2 and timed:
                self.seconds += self._duration(ticks)
                self._tempos = []
        if self.format != 2 and timed:
            self.seconds = self._duration(longest)
        if len(spans) < promised and not self.damage:
            self.damage = Message("damage.tracks-missing", count=len(spans), promised=promised)

    @property
    def title(self) -> str:
        return title_places.title_in(self.captions)

    @property
    def channels(self) -> tuple[int, ...]:
        return tuple(n + 1 for n in range(16) if self._channels >> n & 1)

    def _track(self, track: bytes, start: int, claimed: int) -> int:
        at = tick = status = width = 0
        channels = self._assumed
        skip_from, pause = 0, _PAUSE
        size = len(track)
        classes, classes_for = b"", 0
        try:
            while at < size:
                byte = track[at]
                if byte < 0x80:
                    tick += byte
                    at += 1
                elif track[at + 1] < 0x80:
                    tick += (byte - 0x80) * 128 + track[at + 1]
                    at += 2
                else:
                    byte, at = smf.read_number(track, at)
                    tick += byte
                byte = track[at]
                if byte >= 0x80:
                    at += 1
                    if byte != status:
                        if byte >= 0xF0:
                            if byte == 0xFF and track[at] == smf.END_OF_TRACK:
                                self.tidy &= claimed == at + 2
                                return tick
                            at = self._system(track, at, byte, tick, bool(status))
                            continue
                        status, width = byte, _WIDTHS[byte]
                        if not channels >> (byte & 15) & 1:
                            channels |= 1 << (byte & 15)
                            skip_from = max(skip_from, at + _PATIENCE * channels.bit_count())
                elif not width:
                    break
                at += width
                if skip_from < at < size and width == 2:
                    if classes_for != channels:
                        classes, classes_for = track.translate(_classes(channels)), channels
                    run = _skipper()(classes, at)
                    run_end = run.end() if run else at
                    if self._timed:
                        tick += _ticks(track[at:run_end])
                    pause = _PAUSE if run_end - at >= _LONG_RUN else 2 * pause
                    at, skip_from = run_end, run_end + pause
        except IndexError:
            at = min(at, claimed - 1)
        finally:
            self._channels |= channels
            if status:
                self.ports |= self._track_ports or {smf.FIRST_PORT}
        self.tidy = False
        if at != claimed or track.endswith(bytes(3)):  # wiped bytes read as events
            code = "damage.cut-off-at" if size < claimed else "damage.garbled-at"
            self.damage = self.damage or Message(code, offset=start + min(at, size))
        return tick

    def _system(self, track: bytes, at: int, status: int, tick: int, has_played: bool) -> int:
        start = at - 1
        if status == 0xFF:
            meta = track[at]
            at += 1
        elif status in (0xF0, 0xF7):
            meta = -1
        else:
            return at + smf.STRAY_DATA.get(status, 0)
        size = track[at]
        size, at = (size, at + 1) if size < 0x80 else smf.read_number(track, at)
        if meta < smf.PORT:
            self.asides.append(track[start : at + size])
        if meta == smf.TEMPO and size == 3:
            self._tempos.append((tick, int.from_bytes(track[at : at + 3], "big")))
        elif (meta == smf.TRACK_NAME and self._track_start == self._first_start) or (
            meta in (smf.TEXT, smf.FOR_ONE_MAKER) and size < 512
        ):
            self._caption(meta, track[at : at + size], not (tick or has_played), start, at + size)
        elif meta == smf.CHANNEL_PREFIX:
            self._has_prefix = True
        elif meta == smf.PORT:
            self._track_ports.add(track[at : at + size])
        elif status == 0xF0 and 4 <= size <= 8 and at + size <= len(track):
            message = b"\xf0" + track[at : at + size]
            if smf.is_xg_on(message):
                self.standard = "XG"
            elif smf.is_gm_on(message):
                self.standard = self.standard or "GM"
        elif size >= 512:
            self.has_blank_data |= bytes(512) in track[at : at + size]
        return at + size

    def _caption(self, kind: int, data: bytes, is_early: bool, start: int, end: int) -> None:
        """`start` and `end` count from the start of the track."""
        offset = self._track_start
        is_one = title_places.is_caption(kind, data, in_first_track=offset == self._first_start)
        if is_one and len(self.captions) < title_places.MOST_CAPTIONS:
            is_opening, span = is_early and not self._has_prefix, (offset + start, offset + end)
            self.captions.append(title_places.Caption(kind, data, is_opening, span))

    def _duration(self, ticks: int) -> float:
        if rate := smf.smpte_rate(self._division):
            return ticks / rate
        total, last, tempo = 0, 0, smf.DEFAULT_TEMPO
        for tick, new in sorted(self._tempos, key=lambda change: change[0]):
            total += (tick - last) * tempo
            last, tempo = tick, new or tempo
        return (total + (ticks - last) * tempo) / self._division / 1e6


@memory.remembered
def of_stored(data: bytes) -> Summary:
    """What a catalogue needs to know of a file on a disk."""
    return Summary(smf.unwrap(data), timed=False)


def inspect(data: bytes) -> Summary:
    """Warn of damage, and refuse a file that has nothing to play before it."""
    summary = of_stored(data)
    if summary.damage and not summary.channels:
        raise FormatError("damaged-before-first-note", damage=summary.damage)
    if summary.damage:
        report.note("plays-up-to-damage", damage=summary.damage)
    return summary


def condition(data: bytes, *, timed: bool = False) -> Condition:
    inner = smf.unwrap(data)
    summary = Summary(inner, timed=timed, channels=False)
    end = summary.end if inner is data else len(data)
    title, seconds = ("", summary.seconds) if timed else (summary.title, None)
    found = Condition(end=end, padded=end, title=title, seconds=seconds)
    if summary.damage:
        return found._replace(code="midi-cut-off", damage=summary.damage)
    if not summary.has_blank_data and (at := blank_sector(data, 0, end)) >= 0:
        return found._replace(code="blank-sector", damage=Message("damage.wiped-sector", offset=at))
    return found._replace(proven=summary.tidy)
