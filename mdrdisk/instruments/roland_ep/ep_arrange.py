"""Any song, rewritten so that an ep piano plays it well on its one channel.

The piano has one pedal and one volume. A song of one part keeps its own. With several, each
part's pedal is written into its notes' lengths and its volume into their velocities.
"""

import heapq
from array import array
from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from operator import itemgetter

from mdrdisk.basics import report
from mdrdisk.instruments.roland_ep import ep
from mdrdisk.midi import gm, midifile, smf
from mdrdisk.midi.midifile import Event, Midi, Track

# The first GM program of each run, and the tone that the run gets.
_NEAREST = {
    0: "Piano 1", 1: "Piano 2", 2: "Piano 1 + E.Piano", 3: "Piano 1 + Piano 2", 4: "E.Piano",
    6: "Harpsichord", 8: "Vibraphone", 15: "Harpsichord", 16: "Organ", 24: "Piano 2",
    25: "Harpsichord", 26: "E.Piano", 32: "Piano 1", 33: "E.Piano", 40: "Strings", 45: "Piano 2",
    47: "Piano 1", 48: "Strings", 52: "Choir", 55: "Piano 1 + Strings", 56: "Organ", 85: "Choir",
    86: "Organ", 88: "Vibraphone + Strings", 89: "Strings", 91: "Choir", 92: "Strings + Choir",
    96: "Vibraphone + Strings", 104: "Harpsichord", 108: "Vibraphone", 109: "Organ",
    110: "Strings", 111: "Organ", 112: "Vibraphone",
}  # fmt: skip
_UNPITCHED = 115  # from Woodblock on, GM has only drums and sound effects
_LEVELS = (gm.VOLUME, gm.EXPRESSION)


@cache
def nearest_tone(program: int) -> int:
    return ep.TONES.index(_NEAREST[max(first for first in _NEAREST if first <= program)])


class _Notes:
    """The song's notes in the order of their start. Columns, because there may be millions."""

    def __init__(self) -> None:
        self.starts, self.ends = array("q"), array("q")  # an end of -1 is still to come
        self.velocities, self.tones = bytearray(), bytearray()
        self.gains = array("d")
        self.by_key: dict[int, array[int]] = defaultdict(lambda: array("q"))
        self.folded = 0

    def add(self, tick: int, key: int, velocity: int, gain: float, tone: int) -> int:
        self.by_key[ep.fold(key)].append(len(self.starts))
        if ep.fold(key) != key:
            self.folded += 1
        self.starts.append(tick)
        self.ends.append(-1)
        self.velocities.append(velocity)
        self.tones.append(tone)
        self.gains.append(gain)
        return len(self.starts) - 1

    def apply_gains(self) -> None:
        levels = (v * gain / 127 for v, gain in zip(self.velocities, self.gains, strict=True))
        loudest = max(1.0, max(levels, default=1))
        for note, gain in enumerate(self.gains):
            self.velocities[note] = max(1, round(self.velocities[note] * gain / loudest))


@dataclass
class _Part:
    """One channel of the song, played as a GM instrument would play it."""

    notes: _Notes
    own_pedals: bool  # its pedals reach the piano, so they are not written in
    program: int = 0
    controls: dict[int, int] = field(default_factory=lambda: {gm.VOLUME: 100, gm.EXPRESSION: 127})
    down: dict[int, deque[int]] = field(default_factory=lambda: defaultdict(deque))
    ringing: list[int] = field(default_factory=list)
    caught: set[int] = field(default_factory=set)

    unpitched: int = 0

    def pedal(self, number: int) -> bool:
        return not self.own_pedals and self.controls.get(number, 0) >= 64

    def play(self, tick: int, message: bytes) -> None:
        kind = message[0] >> 4
        if midifile.is_note_on(message):
            self._strike(tick, message[1], message[2])
        elif kind in (8, 9) and self.down[message[1]]:
            self.ringing.append(self.down[message[1]].popleft())
        elif kind == 0xC:
            self.program = message[1]
        elif kind == 0xB:
            self._control(tick, message[1], message[2])
        if self.ringing and not self.pedal(gm.HOLD):
            for note in self.ringing:
                self.notes.ends[note] = -1 if note in self.caught else tick
            self.ringing = [note for note in self.ringing if note in self.caught]

    def _strike(self, tick: int, key: int, velocity: int) -> None:
        if self.program >= _UNPITCHED:
            self.unpitched += 1
            return
        gain = self.controls[gm.VOLUME] * self.controls[gm.EXPRESSION] / (100 * 127)
        gain *= 0.75 if self.pedal(gm.SOFT) else 1
        self.down[key].append(self.notes.add(tick, key, velocity, gain, nearest_tone(self.program)))

    def _control(self, tick: int, number: int, value: int) -> None:
        was_on = self.pedal(number)
        self.controls[number] = value
        if number == gm.RESET:
            self.controls |= dict.fromkeys(gm.PEDALS, 0) | {gm.EXPRESSION: 127}
        if not self.pedal(gm.SOSTENUTO):
            self.caught = set()
        elif number == gm.SOSTENUTO and not was_on:
            self.caught = {note for notes in self.down.values() for note in notes}
        if number == gm.SOUND_OFF or number >= gm.NOTES_OFF:
            self.ringing += (note for notes in self.down.values() for note in notes)
            self.down.clear()


def _share_one_pedal(events: Sequence[Event], channels: list[int]) -> bool:
    """A piano piece often has a channel for each hand, with the same pedalling on both."""
    pedalling = {0xB0 | channel: array("q") for channel in channels}
    for tick, message in events:
        if message[0] in pedalling and message[1] in gm.PEDALS:
            pedalling[message[0]].append(tick << 8 | message[1] << 1 | (message[2] >= 64))
    return all(each == pedalling[0xB0 | channels[0]] for each in pedalling.values())


def arrange(song: Midi, channel: int, tone: str | None, hertz: float | None) -> Midi:
    fixed = ep.tone_named(tone) if tone else None
    tuning = ep.tuning_value(hertz) if hertz is not None else None
    events = song.merged().tracks[0]
    drums = gm.drum_channels(events)
    played = Counter(message[0] & 15 for _, message in events if midifile.is_note_on(message))
    pitched = [n for n, _ in played.most_common() if n not in drums]
    one_pedal, notes = _share_one_pedal(events, pitched), _Notes()
    parts = {n: _Part(notes, own_pedals=one_pedal) for n in pitched}

    routing = (smf.CHANNEL_PREFIX, smf.PORT)
    metas = Track((t, m) for t, m in events if m[0] == 0xFF and m[1] not in routing)
    controls = Track()
    if tuning is not None:
        controls.extend((0, message) for message in ep.tuning_messages(channel, tuning))
    controls.extend((0, gm.control(channel, number, 127)) for number in _LEVELS)
    follower = ep.EpSimulation()
    for tick, message in events:
        if message[0] < 0xF0 and (part := parts.get(message[0] & 15)):
            part.play(tick, message)
            if message[0] == 0xB0 | pitched[0]:
                sent = _control(message, follower, one_pedal, len(parts) == 1, tuning is None)
                controls.extend((tick, gm.on_channel(control, channel)) for control in sent)
    if len(parts) > 1:
        notes.apply_gains()
    closing = [
        (song.length, gm.control(channel, n, 0)) for n in gm.PEDALS if n in follower.switches
    ]

    dropped = sum(played[n] for n in drums) + sum(part.unpitched for part in parts.values())
    if dropped:
        report.note("left-out-drums", notes=dropped)
    if notes.folded:
        report.note("notes-folded", notes=notes.folded)
    keys = _keys(notes, channel, fixed, song.length)
    together = groupby(
        heapq.merge(metas, controls, keys, closing, key=itemgetter(0)), itemgetter(0)
    )
    return Midi(
        song.division, [Track(e for _, events in together for e in sorted(events, key=_turn))]
    )


def _turn(event: Event) -> tuple[int, int]:
    """Within a tick, hold must miss notes that end and sostenuto must catch those that start."""
    tick, message = event
    if midifile.is_note_off(message):
        return tick, 0
    if message[0] >> 4 == 0xB and message[1] == gm.SOSTENUTO and message[2]:
        return tick, 2
    return tick, 1


def _control(
    message: bytes, follower: ep.EpSimulation, pedals: bool, alone: bool, may_tune: bool
) -> list[bytes]:
    """What the piano is sent for a controller of the busiest part."""
    number, value = message[1:]
    tuning = follower.tuning
    follower.receive(message)
    if number == gm.CHORUS or (number in gm.PEDALS and pedals):
        return [gm.switch(0, number, value >= 64)]
    if number == gm.REVERB:  # GM's usual reverb of 40 would switch it off
        return [gm.switch(0, number, value > 0)]
    if (number in _LEVELS and alone) or (number == gm.RESET and pedals):
        return [message]
    if follower.tuning != tuning and alone and may_tune:
        return ep.tuning_messages(0, follower.tuning)
    return []


def _keys(notes: _Notes, channel: int, fixed: int | None, length: int) -> Iterator[Event]:
    current = None
    moves = (_moves(notes, key, fixed, length) for key in notes.by_key)
    for tick, tone, key, velocity in heapq.merge(*moves):
        if tone >= 0 and tone != current:  # a change of tone affects only later notes
            yield 0 if current is None else tick, gm.program(channel, tone)
            current = tone
        yield tick, bytes(((0x80 if tone < 0 else 0x90) | channel, key, velocity))


def _moves(
    notes: _Notes, key: int, fixed: int | None, length: int
) -> Iterator[tuple[int, int, int, int]]:
    """Tick, tone (-1 for a release), key and velocity.

    A key is struck again for each new note, and let go only when the last one ends.
    """
    until = -1
    for start, group in groupby(notes.by_key[key], notes.starts.__getitem__):
        if until >= 0:
            yield min(until, start), -1, key, 64
        loudest = -1
        for note in group:
            if loudest < 0 or notes.velocities[note] > notes.velocities[loudest]:
                loudest = note
            until = max(until, start + 1, length if notes.ends[note] < 0 else notes.ends[note])
        tone = notes.tones[loudest] if fixed is None else fixed
        yield start, tone, key, notes.velocities[loudest]
    yield until, -1, key, 64
