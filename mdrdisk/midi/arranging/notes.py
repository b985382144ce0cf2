"""A song's notes, as a General MIDI instrument would play them."""

from array import array
from bisect import bisect_left
from collections import Counter, defaultdict, deque
from collections.abc import Container, Iterable, Sequence
from itertools import chain, compress

from mdrdisk.midi import gm
from mdrdisk.midi.events import Event

UNPITCHED = 115  # from Woodblock on, GM has only drums and sound effects
_NEVER = -1
_USUAL_LEVEL, _SOFT = 100 * 127, 1 << 15

Line = Sequence[int]
"""Some of the notes, by their numbers, in the order of their start."""


def line_of(numbers: Iterable[int] = ()) -> "array[int]":
    """In a tenth of a list's memory."""
    return array("I", numbers)


class Notes:
    """In the order of their start. Columns, because there may be millions. Steps change them."""

    def __init__(self) -> None:
        self.starts = array("q")
        self.releases = array("q")  # when the key rises
        self.ends = array("q")  # when the sound stops, which a pedal may put off
        self.channels, self.keys = bytearray(), bytearray()
        self.velocities, self.programs = bytearray(), bytearray()
        self.levels = array("H")  # volume times expression, plus _SOFT under the soft pedal
        self.effects: Counter[int] = Counter()  # by channel, those left out for having no pitch
        self.stuck: set[int] = set()  # never released, so they last to the song's end

    def __len__(self) -> int:
        return len(self.starts)

    def gain(self, note: int) -> float:
        """Of volume, expression and the soft pedal. It is usually 1."""
        is_soft, level = divmod(self.levels[note], _SOFT)
        return level / _USUAL_LEVEL * (0.75 if is_soft else 1)

    def marks(self, *lines: Iterable[int]) -> bytearray:
        """For each note, whether it is in any of the lines."""
        marks = bytearray(len(self))
        for note in chain(*lines):
            marks[note] = True
        return marks

    def union(self, *lines: Iterable[int]) -> Line:
        return line_of(compress(range(len(self)), self.marks(*lines)))


class _Channel:
    def __init__(self, notes: Notes, own_pedals: bool) -> None:
        self.program, self.level, self.is_holding = 0, _USUAL_LEVEL, False
        self.down: dict[int, deque[int]] = defaultdict(deque)
        self.ringing: list[int] = []
        self.caught: set[int] = set()  # by the sostenuto pedal
        self._notes, self._own_pedals = notes, own_pedals
        self._controls = {gm.VOLUME: 100, gm.EXPRESSION: 127}

    def _pedal(self, number: int) -> bool:
        return not self._own_pedals and self._controls.get(number, 0) >= 64

    def control(self, tick: int, number: int, value: int) -> None:
        was_on = self._pedal(number)
        self._controls[number] = value
        if number == gm.RESET:
            self._controls |= dict.fromkeys(gm.PEDALS, 0) | {gm.EXPRESSION: 127}
        if not self._pedal(gm.SOSTENUTO):
            self.caught = set()
        elif number == gm.SOSTENUTO and not was_on:
            self.caught = {note for notes in self.down.values() for note in notes}
        if number == gm.SOUND_OFF or number >= gm.NOTES_OFF:
            for note in (note for notes in self.down.values() for note in notes):
                self._notes.releases[note] = tick
                self.ringing.append(note)
            self.down.clear()
        self.level = self._controls[gm.VOLUME] * self._controls[gm.EXPRESSION]
        self.level += _SOFT if self._pedal(gm.SOFT) else 0
        self.is_holding = self._pedal(gm.HOLD)
        if self.ringing and not self.is_holding:
            for note in self.ringing:
                self._notes.ends[note] = _NEVER if note in self.caught else tick
            self.ringing = [note for note in self.ringing if note in self.caught]


def played(
    events: Sequence[Event],
    channels: Iterable[int],
    own_pedals: Container[int] = (),
    kits: Container[int] = (),
) -> Notes:
    """Pedals are written into the notes' lengths, except on the channels of `own_pedals`.

    On those of `kits`, a program names a drum kit, and so never a sound effect.
    """
    last_tick = events[-1][0] if events else 0
    notes = Notes()
    starts, releases, ends = notes.starts, notes.releases, notes.ends
    states = {channel: _Channel(notes, channel in own_pedals) for channel in channels}
    by_status = [states.get(status & 15) if status < 0xD0 else None for status in range(256)]
    for tick, message in events:
        status = message[0]
        if (state := by_status[status]) is None:
            continue
        if status >= 0xC0:
            state.program = message[1]
        elif status >= 0xB0:
            state.control(tick, message[1], message[2])
        elif status >= 0xA0:
            continue
        elif status < 0x90 or not message[2]:
            if waiting := state.down[message[1]]:
                note = waiting.popleft()
                releases[note] = tick
                if state.is_holding or note in state.caught:
                    state.ringing.append(note)
                else:
                    ends[note] = tick
        elif state.program >= UNPITCHED and status & 15 not in kits:
            notes.effects[status & 15] += 1
        else:
            state.down[message[1]].append(len(starts))
            starts.append(tick)
            releases.append(_NEVER)
            ends.append(_NEVER)
            notes.channels.append(status & 15)
            notes.keys.append(message[1])
            notes.velocities.append(message[2])
            notes.programs.append(state.program)
            notes.levels.append(state.level)
    for state in states.values():
        for note in state.ringing:
            ends[note] = last_tick
        for note in (note for waiting in state.down.values() for note in waiting):
            releases[note] = ends[note] = last_tick
            notes.stuck.add(note)
    return notes


def close_stuck_notes(notes: Notes, of_one_channel: Line, longest: int) -> None:
    """Where a key has fewer releases than strikes, each note ends at the next release."""
    stuck_keys = {notes.keys[note] for note in notes.stuck.intersection(of_one_channel)}
    by_key: dict[int, array[int]] = {key: line_of() for key in stuck_keys}
    for note in of_one_channel if stuck_keys else ():
        if notes.keys[note] in by_key:
            by_key[notes.keys[note]].append(note)
    for line in by_key.values():
        known = [(notes.releases[n], notes.ends[n]) for n in line if n not in notes.stuck]
        for note in line:
            start = notes.starts[note]
            if (at := bisect_left(known, (start + 1, 0))) < len(known):
                notes.releases[note], notes.ends[note] = known[at]
            else:
                notes.releases[note] = notes.ends[note] = min(notes.ends[note], start + longest)
