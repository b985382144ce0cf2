"""A MIDI song as a Disklavier's .FIL, with a header that is computed from the song."""

from array import array
from collections.abc import Sequence
from itertools import takewhile
from operator import itemgetter

from mdrdisk.basics import report
from mdrdisk.floppy import directory
from mdrdisk.formats import eseq_marks
from mdrdisk.instruments.disklavier import eseq, half_pedal, to_midi
from mdrdisk.instruments.disklavier.to_midi import PIANO
from mdrdisk.midi import gm, player_piano, smf, sysex, title_lines
from mdrdisk.midi.events import Event, Midi, TempoMap, is_meta, require_length
from mdrdisk.midi.player_piano import DEPTH, is_pedal

_CONSTANTS = {
    0x00: b"\xfe",
    eseq_marks.SIGNATURE.at: eseq_marks.SIGNATURE.data,
    eseq_marks.FIL.at: eseq_marks.FIL.data,
    0x23: b"\1",
    0x43: b"\0\x77",
    0x47: b"\x10\x7f\0\0\x41\1\0\0",
}
_NEAR_ENOUGH = (to_midi.MOST_DRIFT + 150) / 1e6  # seconds


class _Clock:
    """Places events by their time, since E-SEQ cannot hold every tempo and errors would add up."""

    def __init__(self, song: Midi, bpm: int) -> None:
        self._source, self._bpm = TempoMap(song), bpm
        self._set(eseq.FULL_TEMPO)
        self._since = (0, 0.0)  # the tick and the time of the last change of tempo

    def _set(self, thousandths: int) -> None:
        self.thousandths = thousandths
        self._tick_length = 60 / self._bpm * eseq.FULL_TEMPO / thousandths / eseq.DIVISION

    def place(self, source_tick: int) -> int:
        tick, seconds = self._since
        exact = tick + (self._source.seconds(source_tick) - seconds) / self._tick_length
        on_the_beat, rest = divmod(source_tick * eseq.DIVISION, self._source.division)
        is_near = not rest and abs(on_the_beat - exact) * self._tick_length < _NEAR_ENOUGH
        return on_the_beat if is_near else round(exact)

    def change(self, now: int, microseconds: int) -> bytes:
        wanted = round(60e6 / microseconds / self._bpm * eseq.FULL_TEMPO)
        wanted = min(max(wanted, 1), eseq.LARGEST_PAIR)
        if wanted == self.thousandths:
            return b""
        tick, seconds = self._since
        self._since = now, seconds + (now - tick) * self._tick_length
        self._set(wanted)
        return bytes([eseq.TEMPO]) + eseq.pair(wanted)


def _tempo(message: bytes) -> int:
    is_tempo = len(message) == 5 and is_meta(message, smf.TEMPO)
    return int.from_bytes(message[2:], "big") if is_tempo else 0


def _meter(message: bytes) -> tuple[int, int] | None:
    is_one = len(message) > 3 and is_meta(message, smf.METER)
    meter = (message[2], 1 << message[3]) if is_one else (0, 0)
    return meter if eseq.is_meter(*meter) else None


class _Writer:
    def __init__(self, song: Midi, events: Sequence[Event]) -> None:
        opening = [m for _, m in takewhile(lambda event: event[0] == 0, events) if m[0] == 0xFF]
        # In a song that was E-SEQ, the first is the header's and any other is a command.
        which = 0 if song.division == eseq.DIVISION else -1
        tempo = (list(filter(None, map(_tempo, opening))) or [smf.DEFAULT_TEMPO])[which]
        self.bpm = min(max(round(60e6 / tempo), eseq.BPM_OFFSET + 1), eseq.BPM_OFFSET + 255)
        self.meter = (list(filter(None, map(_meter, opening))) or [(4, 4)])[which]
        self.waits = array("H")
        self.stream = bytearray((eseq.START, 0))
        self._clock, self._meter_now, self._left_out = _Clock(song, self.bpm), self.meter, 0
        self._write(events)
        if self._left_out:
            report.note("left-out-for-eseq", events=self._left_out)

    def _write(self, events: Sequence[Event]) -> None:
        stream, place = self.stream, self._clock.place
        written = now = last = 0
        for tick, message in events:
            if tick != last:
                last = tick
                if (placed := place(tick)) > now:
                    now = placed
            if message[0] >= 0xF0 and not (message := self._command_for(message, now)):
                continue
            if now != written:
                self._wait(now - written)
                written = now
            stream += message
        self._wait(now - written)
        stream.append(eseq.END)

    def _command_for(self, message: bytes, now: int) -> bytes:
        """For a SysEx or a meta event. Empty if E-SEQ has none."""
        if sysex.is_whole(message):
            return message
        if message[0] != 0xFF:
            self._left_out += 1
        elif tempo := _tempo(message):
            return self._clock.change(now, tempo)
        elif (bar := _meter(message)) and bar != self._meter_now:
            self._meter_now = bar
            return bytes([eseq.BAR]) + message[2:4]
        elif message[1] == smf.CHANNEL_PREFIX and len(message) == 3 and message[2] < 16:
            return bytes((eseq.PREFIX, message[2]))
        return b""

    def _wait(self, ticks: int) -> None:
        while ticks > eseq.LARGEST_PAIR:
            self._wait(eseq.LARGEST_PAIR)
            ticks -= eseq.LARGEST_PAIR
        if ticks:
            self.waits.append(ticks)
            self.stream += eseq.wait_command(ticks)


class _Parts:
    """What the song does with its channels."""

    def __init__(self, song: Midi) -> None:
        others = [m for m in song.messages if m[0] >= 0xA0]
        self.used = {
            status & 15 for status in set(map(itemgetter(0), song.messages)) if status < 0xF0
        }
        self.sounding = {m[0] & 15 for m in song.messages if 0x90 <= m[0] < 0xA0 and m[2]}
        self.sends_xg = any(smf.is_xg_on(m) for m in others if m[0] == 0xF0)
        self.has_words = any(
            m[0] == 0xFF and m[1] in (smf.LYRIC, smf.MARKER, smf.TEXT) for m in others
        )
        voices = [m for m in others if m[0] >> 4 == 0xC]
        voiced = {m[0] & 15 for m in voices}
        as_piano = {m[0] & 15 for m in voices if m[1] in gm.PIANOS}
        self.pianos = self.sounding - (voiced - as_piano) - gm.drum_channels_of(song)
        self.is_split = self.sounding == self.pianos == set(player_piano.KEYS)
        depths = {m[2] for m in others if is_pedal(m, DEPTH)}
        self.has_half_pedal = bool(depths - {0, 127} if DEPTH in self.sounding else depths)

    @property
    def arrangement(self) -> int:
        if self.sounding <= {PIANO}:
            return eseq.ARRANGEMENTS.index("solo")
        return eseq.ARRANGEMENTS.index("hands split" if self.is_split else "ensemble")


def tell_silent_parts(song: Midi) -> None:
    parts = _Parts(song)
    keys = set(player_piano.KEYS) if parts.is_split else {PIANO}
    if elsewhere := sorted(channel + 1 for channel in parts.pianos - keys):
        code = "another-piano-part" if PIANO in parts.pianos else "piano-part-elsewhere"
        report.note(code, channels=elsewhere)
    elif parts.sounding and PIANO not in parts.pianos:
        report.note("no-piano-part")
    if parts.sounding - keys or parts.sounding - parts.pianos:
        report.note("only-the-keys")


def from_midi(song: Midi, title_field: bytes) -> bytes:
    require_length(TempoMap(song).seconds(song.length))
    parts = _Parts(song)
    switched = half_pedal.split(song, player_piano.KEYS if parts.is_split else [PIANO])
    if switched is not song:
        parts = _Parts(switched)
    writer = _Writer(song, switched.events())
    stream = writer.stream
    if parts.has_words:
        report.note("left-out-text")
    header, waits = bytearray(eseq.FIL.events_at), writer.waits
    for at, constant in _CONSTANTS.items():
        header[at : at + len(constant)] = constant
    eseq.set_counts(header, len(stream), waits)
    header[eseq.CHANNELS] = sum(1 << channel for channel in parts.used).to_bytes(2, "little")
    header[eseq.FIL.tempo_at] = header[eseq.TEMPO_COPY] = writer.bpm - eseq.BPM_OFFSET
    header[eseq.METER] = writer.meter
    header[eseq.SENDS_XG], header[eseq.HALF_PEDAL] = parts.sends_xg, parts.has_half_pedal
    header[eseq.ARRANGEMENT] = parts.arrangement
    stem = title_lines.title(title_field) or "PIANO"
    header[eseq.NAME] = directory.raw_name(directory.fit_name(f"{stem}.FIL"))
    header[eseq.TITLE] = title_field
    return b"".join((header, stream, bytes(-(len(header) + len(stream)) % eseq.BLOCK)))
