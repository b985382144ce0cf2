"""Any song, rewritten so that an ep piano plays it well on its one channel.

The piano has one pedal and one volume. A song of one part keeps its own. With several, each
part's pedal is written into its notes' lengths and its volume into their velocities.
"""

from collections import Counter, defaultdict, deque
from dataclasses import dataclass, field, replace

from mdrdisk import report, text
from mdrdisk.formats import midi
from mdrdisk.formats.midi import Event, Midi
from mdrdisk.music import ep, gm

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
_PEDALS = (gm.HOLD, gm.SOSTENUTO, gm.SOFT)
_LEVELS = (gm.VOLUME, gm.EXPRESSION)


def nearest_tone(program: int) -> int:
    return ep.TONES.index(_NEAREST[max(first for first in _NEAREST if first <= program)])


@dataclass
class _Note:
    start: int
    key: int
    velocity: int
    gain: float
    tone: int
    end: int = -1


@dataclass
class _Part:
    """One channel of the song, played as a GM instrument would play it."""

    own_pedals: bool  # its pedals reach the piano, so they are not written in
    program: int = 0
    controls: dict[int, int] = field(default_factory=lambda: {gm.VOLUME: 100, gm.EXPRESSION: 127})
    down: dict[int, deque[_Note]] = field(default_factory=lambda: defaultdict(deque))
    ringing: list[_Note] = field(default_factory=list)
    caught: set[int] = field(default_factory=set)
    notes: list[_Note] = field(default_factory=list)
    unpitched: int = 0

    def pedal(self, number: int) -> bool:
        return not self.own_pedals and self.controls.get(number, 0) >= 64

    def play(self, tick: int, message: bytes) -> None:
        kind = message[0] >> 4
        if midi.is_note_on(message):
            self._strike(tick, message[1], message[2])
        elif kind in (8, 9) and self.down[message[1]]:
            self.ringing.append(self.down[message[1]].popleft())
        elif kind == 0xC:
            self.program = message[1]
        elif kind == 0xB:
            self._control(tick, message[1], message[2])
        if not self.pedal(gm.HOLD):
            for note in self.ringing:
                note.end = -1 if id(note) in self.caught else tick
            self.ringing = [note for note in self.ringing if note.end < 0]

    def _strike(self, tick: int, key: int, velocity: int) -> None:
        if self.program >= _UNPITCHED:
            self.unpitched += 1
            return
        gain = self.controls[gm.VOLUME] * self.controls[gm.EXPRESSION] / (100 * 127)
        gain *= 0.75 if self.pedal(gm.SOFT) else 1
        self.notes.append(_Note(tick, key, velocity, gain, nearest_tone(self.program)))
        self.down[key].append(self.notes[-1])

    def _control(self, tick: int, number: int, value: int) -> None:
        was_on = self.pedal(number)
        self.controls[number] = value
        if number == gm.RESET:
            self.controls |= dict.fromkeys(_PEDALS, 0) | {gm.EXPRESSION: 127}
        if not self.pedal(gm.SOSTENUTO):
            self.caught = set()
        elif number == gm.SOSTENUTO and not was_on:
            self.caught = {id(note) for notes in self.down.values() for note in notes}
        if number == gm.SOUND_OFF or number >= gm.NOTES_OFF:
            self.ringing += (note for notes in self.down.values() for note in notes)
            self.down.clear()


def _pedalling(events: list[Event], channel: int) -> list[tuple[int, int, bool]]:
    status = 0xB0 | channel
    return [(t, m[1], m[2] >= 64) for t, m in events if m[0] == status and m[1] in _PEDALS]


def arrange(song: Midi, channel: int, tone: str | None, hertz: float | None) -> Midi:
    fixed = ep.tone_named(tone) if tone else None
    tuning = ep.tuning_value(hertz) if hertz is not None else None
    events = song.events()
    drums = gm.drum_channels(events)
    played = Counter(message[0] & 15 for _, message in events if midi.is_note_on(message))
    pitched = [n for n, _ in played.most_common() if n not in drums]
    # A piano piece often has a channel for each hand, with the same pedalling on both.
    one_pedal = all(_pedalling(events, n) == _pedalling(events, pitched[0]) for n in pitched[1:])
    parts = {n: _Part(own_pedals=one_pedal) for n in pitched}
    out = [(t, m) for t, m in song.merged().tracks[0] if m[0] == 0xFF and m[1] not in (0x20, 0x21)]
    if tuning is not None:
        out += ((0, message) for message in ep.tuning_messages(channel, tuning))
    out += ((0, gm.control(channel, number, 127)) for number in _LEVELS)
    follower = ep.Piano()
    for tick, message in events:
        if message[0] < 0xF0 and (part := parts.get(message[0] & 15)):
            part.play(tick, message)
            if message[0] == 0xB0 | pitched[0]:
                sent = _control(message, follower, one_pedal, len(parts) == 1, tuning is None)
                out += ((tick, gm.on_channel(control, channel)) for control in sent)
    notes = [note for part in parts.values() for note in part.notes]
    if len(parts) > 1:
        loudest = max(1.0, max((note.velocity * note.gain / 127 for note in notes), default=1))
        notes = [replace(n, velocity=max(1, round(n.velocity * n.gain / loudest))) for n in notes]
    out += _keys(notes, channel, fixed, song.length)
    out += ((song.length, gm.control(channel, n, 0)) for n in _PEDALS if n in follower.switches)

    dropped = sum(played[n] for n in drums) + sum(part.unpitched for part in parts.values())
    if dropped:
        report.note(f"left out {text.count(dropped, 'note')} of drums and sound effects")
    if folded := sum(ep.fold(note.key) != note.key for note in notes):
        report.note(f"moved {text.count(folded, 'note')} by octaves into the piano's range")
    return Midi(song.division, [sorted(out, key=_turn)])


def _turn(event: Event) -> tuple[int, int]:
    """Within a tick, hold must miss notes that end and sostenuto must catch those that start."""
    tick, message = event
    if midi.is_note_off(message):
        return tick, 0
    if message[0] >> 4 == 0xB and message[1] == gm.SOSTENUTO and message[2]:
        return tick, 2
    return tick, 1


def _control(
    message: bytes, follower: ep.Piano, pedals: bool, alone: bool, may_tune: bool
) -> list[bytes]:
    """What the piano is sent for a controller of the busiest part."""
    number, value = message[1:]
    tuning = follower.tuning
    follower.receive(message)
    if number in _PEDALS and pedals:
        return [gm.control(0, number, 127 * (value >= 64))]
    if number in (gm.REVERB, gm.CHORUS):  # GM's usual reverb of 40 would switch it off
        return [gm.control(0, number, 127 * (value >= (1 if number == gm.REVERB else 64)))]
    if (number in _LEVELS and alone) or (number == gm.RESET and pedals):
        return [message]
    if follower.tuning != tuning and alone and may_tune:
        return ep.tuning_messages(0, follower.tuning)
    return []


def _keys(notes: list[_Note], channel: int, fixed: int | None, length: int) -> list[Event]:
    """A key is struck again for each new note, and let go only when the last one ends."""
    by_key: dict[int, dict[int, _Note]] = defaultdict(dict)
    for note in sorted(notes, key=lambda note: (note.start, -note.velocity)):
        end = max(note.start + 1, length if note.end < 0 else note.end)
        first = by_key[ep.fold(note.key)].setdefault(note.start, replace(note, end=end))
        first.end = max(first.end, end)
    moves = []  # tick, then tone (-1 for a release), key and velocity
    for key, struck in by_key.items():
        until = 0
        following: list[int | None] = [*list(struck)[1:], None]
        for note, again in zip(struck.values(), following, strict=True):
            until = max(until, note.end)
            moves.append((note.start, note.tone if fixed is None else fixed, key, note.velocity))
            moves.append((until if again is None else min(until, again), -1, key, 64))
    events: list[Event] = []
    current = None
    for tick, tone, key, velocity in sorted(moves):
        if tone >= 0 and tone != current:  # a change of tone affects only later notes
            events.append((tick if events else 0, gm.program(channel, tone)))
            current = tone
        events.append((tick, bytes(((0x80 if tone < 0 else 0x90) | channel, key, velocity))))
    return events
