"""An E-SEQ song as MIDI, tick for tick; and its version for an ordinary synthesizer."""

import math
from collections.abc import Iterator

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.title import display_of
from mdrdisk.instruments.disklavier import eseq
from mdrdisk.instruments.disklavier.eseq import Eseq
from mdrdisk.midi import player_piano, releases, smf, title_places
from mdrdisk.midi.events import (
    END,
    Event,
    Midi,
    Track,
    is_note_on,
    meta,
    meter_event,
    require_tempo,
    tempo_event,
)
from mdrdisk.midi.player_piano import DEPTH, is_pedal

PIANO = 0  # the channel of the notes
MOST_DRIFT = 600  # microseconds

_SPLIT_HANDS = player_piano.Hands(*player_piano.KEYS).event


class _Clock:
    """MIDI has whole microseconds to a beat. Before the error adds up, it rounds the other way."""

    def __init__(self, bpm: int) -> None:
        self._bpm = bpm
        self._drift = 0.0
        self.set(eseq.FULL_TEMPO)

    def set(self, thousandths: int) -> bytes:
        self._exact = 60e6 / self._bpm * eseq.FULL_TEMPO / thousandths
        require_tempo(self._exact)
        self._written = round(self._exact)
        return tempo_event(self._written)

    def correction_after(self, ticks: int) -> bytes | None:
        error = self._written - self._exact
        self._drift += error * ticks / eseq.DIVISION
        if abs(self._drift) < MOST_DRIFT or self._drift * error <= 0:
            return None
        self._written = math.floor(self._exact) if error > 0 else math.ceil(self._exact)
        return tempo_event(self._written)


def _events(song: Eseq, title: str) -> Iterator[Event]:
    clock, meter, tick = _Clock(song.bpm), song.meter, 0
    if title:
        yield 0, meta(smf.TRACK_NAME, title.encode())
    if display_of(title):
        yield 0, meta(smf.FOR_ONE_MAKER, title_places.display_event(title))
    yield 0, clock.set(eseq.FULL_TEMPO)
    if meter:
        yield 0, meter_event(*meter)
    if eseq.has_split_hands(song.data):
        yield 0, _SPLIT_HANDS
    for command in song.commands():
        status = command[0]
        if status <= 0xF0:
            yield tick, command
        elif status in (eseq.SHORT_WAIT, eseq.LONG_WAIT):
            tick += (wait := eseq.number(command))
            if correction := clock.correction_after(wait):
                yield tick, correction
        elif status == eseq.TEMPO and eseq.number(command):
            yield tick, clock.set(eseq.number(command))
        elif status == eseq.BAR:
            bar = command[1], 1 << command[2]
            if bar != meter and eseq.is_meter(*bar):
                meter = bar
                yield tick, meter_event(*bar)
        elif status == eseq.PREFIX:
            yield tick, meta(smf.CHANNEL_PREFIX, command[1:])
    yield tick, END


def to_midi(song: Eseq, title: str) -> Midi:
    if song.damage:
        if song.stop == song.start:
            raise FormatError("damaged-before-first-event", damage=song.damage)
        report.note("used-up-to-damage", damage=song.damage)
    events = Track(_events(song, title))
    if song.damage:
        let_go = releases.of_keys_and_pedals(events.messages, each_stroke=False)
        events = Track([*events[:-1], *((events.ticks[-1], each) for each in let_go), events[-1]])
    return Midi(eseq.DIVISION, [events])


def to_gm(song: Midi, *, has_split_hands: bool) -> Midi:
    """The piano sounds, and has each pedal once. Its on/off pedal is what a synthesizer knows."""
    is_a_part = any(m[0] == 0x90 | DEPTH and is_note_on(m) for m in song.messages)
    keys = player_piano.KEYS if has_split_hands else (PIANO,)

    def stays(event: Event) -> bool:
        message = event[1]
        is_depth = is_pedal(message, DEPTH) and not is_a_part
        return not (is_depth or message == _SPLIT_HANDS or player_piano.silences(message, keys))

    pedalled = player_piano.with_pedals_on_keys(song, keys)
    return player_piano.unmuted(pedalled.with_each_track(lambda track: filter(stays, track)))
