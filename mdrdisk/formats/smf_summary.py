"""What a catalogue or a listing needs to know of a MIDI file, without building its events."""

import re
from collections.abc import Callable
from functools import lru_cache

from mdrdisk import text
from mdrdisk.formats import smf
from mdrdisk.formats.condition import Condition, blank_sector

_NOTE_ON, _OTHER_PAIR, _SINGLE, _NONE = range(4)
_KINDS = [_NOTE_ON if s >> 4 == 9 else _SINGLE if s >> 5 == 6 else _OTHER_PAIR for s in range(256)]
_PATIENCE = 200  # bytes without a new channel, after which a skipper is worth compiling


@lru_cache(maxsize=512)
def _skipper(channels: int) -> Callable[[bytes, int], re.Match[bytes] | None]:
    """Matches a run of two-byte messages on channels that are already known."""
    statuses = bytes(
        kind | n for kind in (0x80, 0x90, 0xA0, 0xB0, 0xE0) for n in range(16) if channels >> n & 1
    )
    # The atomic group is for Python before 3.11.5, where `*+` keeps part of a failed repeat.
    event = rb"[\x80-\xff]{0,3}+[\0-\x7f][" + statuses + rb"]?+[\0-\x7f]."
    return re.compile(rb"(?:(?>" + event + rb"))*+", re.DOTALL).match


class Summary:
    """With `timed` false, `seconds` and `notes` are not worked out, which is far quicker."""

    def __init__(self, data: bytes, *, timed: bool = True) -> None:
        self.format, self._division, spans, promised, readable = smf.chunks(data)
        self.tracks = len(spans)
        self.title: str | None = None
        self.standard: str | None = None
        self.notes = 0
        self.seconds = 0.0
        self.damage = ""
        self.end = min(spans[-1][1], len(data))
        self.tidy = True
        self.has_blank_data = False
        self._channels = 0
        self._tempos: list[tuple[int, int]] = []
        self._timed = timed
        longest = 0
        for start, end in spans:
            ticks = self._track(data[start : min(end, readable)], start, end - start)
            self.title = self.title or ""
            longest = max(longest, ticks)
            if self.format == 2:
                self.seconds += self._duration(ticks)
                self._tempos = []
        if self.format != 2 and timed:
            self.seconds = self._duration(longest)
        if len(spans) < promised:
            self.damage = self.damage or f"has only {len(spans)} of its {promised} tracks"

    @property
    def channels(self) -> tuple[int, ...]:
        return tuple(n + 1 for n in range(16) if self._channels >> n & 1)

    def _track(self, track: bytes, start: int, claimed: int) -> int:
        at = tick = notes = status = 0
        kind, kinds, channels = _NONE, _KINDS, self._channels
        skip_from = 1 << 30 if self._timed else _PATIENCE
        size = len(track)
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
                            at = self._system(track, at, byte, tick)
                            continue
                        status, kind = byte, kinds[byte]
                        if not channels >> (byte & 15) & 1:
                            channels |= 1 << (byte & 15)
                            skip_from = max(skip_from, at + _PATIENCE)
                if kind == _NOTE_ON:
                    if track[at + 1]:
                        notes += 1
                    at += 2
                elif kind == _OTHER_PAIR:
                    at += 2
                elif kind == _SINGLE:
                    at += 1
                    continue
                else:
                    break
                if at > skip_from and (run := _skipper(channels)(track, at)):
                    at = run.end()
        except IndexError:
            at = min(at, claimed - 1)
        finally:
            self.notes += notes
            self._channels = channels
        self.tidy = False
        if at != claimed or track.endswith(bytes(3)):  # wiped bytes read as events
            what = "is cut off" if size < claimed else "is garbled"
            self.damage = self.damage or f"{what} at offset {start + min(at, size):,}"
        return tick

    def _system(self, track: bytes, at: int, status: int, tick: int) -> int:
        if status == 0xFF:
            meta = track[at]
            at += 1
        elif status in (0xF0, 0xF7):
            meta = -1
        else:
            return at + smf.STRAY_DATA.get(status, 0)
        size = track[at]
        size, at = (size, at + 1) if size < 0x80 else smf.read_number(track, at)
        if meta == smf.TEMPO and size == 3:
            self._tempos.append((tick, int.from_bytes(track[at : at + 3], "big")))
        elif meta == smf.TRACK_NAME and self.title is None:
            self.title = text.title_of(track[at : at + size])
        elif status == 0xF0 and 4 <= size <= 8 and at + size <= len(track):
            message = b"\xf0" + track[at : at + size]
            if smf.is_xg_on(message):
                self.standard = "XG"
            elif smf.is_gm_on(message):
                self.standard = self.standard or "GM"
        elif size >= 512:
            self.has_blank_data |= bytes(512) in track[at : at + size]
        return at + size

    def _duration(self, ticks: int) -> float:
        if rate := smf.smpte_rate(self._division):
            return ticks / rate
        total, last, tempo = 0, 0, smf.DEFAULT_TEMPO
        for tick, new in sorted(self._tempos, key=lambda change: change[0]):
            total += (tick - last) * tempo
            last, tempo = tick, new or tempo
        return (total + (ticks - last) * tempo) / self._division / 1e6


def condition(data: bytes) -> Condition:
    inner = smf.unwrap(data)
    summary = Summary(inner, timed=False)
    title, end = summary.title or "", summary.end if inner is data else len(data)
    if summary.damage:
        return Condition("midi-cut-off", summary.damage, end, end, title)
    if not summary.has_blank_data and (at := blank_sector(data, 0, end)) >= 0:
        return Condition("blank-sector", f"has a wiped sector at offset {at:,}", end, end, title)
    return Condition("", "", end, end, title, summary.tidy)
