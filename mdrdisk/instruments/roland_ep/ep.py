"""Roland's ep-70 and ep-90 pianos as receivers of MIDI, from Roland's MIDI implementation."""

import math
from collections import Counter
from dataclasses import dataclass, field
from itertools import combinations

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import FormatError
from mdrdisk.formats.field_values import squeeze
from mdrdisk.midi import gm
from mdrdisk.midi.arranging import folding

VOICES = ("Piano 1", "Piano 2", "E.Piano", "Vibraphone", "Harpsichord", "Organ", "Strings", "Choir")
LAYERS = [*((voice,) for voice in VOICES), *combinations(VOICES, 2)]
TONES = [" + ".join(layer) for layer in LAYERS]
COMPASS = range(15, 114)
CENTRE = 8192

_FINE_TUNING, _NO_RPN = (0, 1), (127, 127)
_SWITCHES = (*gm.PEDALS, gm.REVERB, gm.CHORUS)
_CONTROLLERS = {gm.BANK: "bank select", gm.BANK_LOW: "bank select", 1: "modulation", gm.PAN: "pan"}
_KINDS = {0xA: "aftertouch", 0xD: "aftertouch", 0xE: "pitch bend"}


def fold(key: int) -> int:
    return folding.fold(key, COMPASS)


def tone_named(name: str) -> int:
    """The index of a tone given by its program number, its name, or two names in either order."""
    if (number := user_input.whole(name)) and number <= len(TONES):
        return number - 1
    wanted = sorted(squeeze(part).replace(".", "") for part in name.split("+"))
    for index, layer in enumerate(LAYERS):
        if sorted(squeeze(voice).replace(".", "") for voice in layer) == wanted:
            return index
    raise FormatError("no-such-tone", name=name, voices=VOICES)


def tuning_value(hertz: float) -> int:
    value = CENTRE + round(1200 * math.log2(hertz / 440) * 81.92) if 400 < hertz < 480 else -1
    if not 0 <= value < 2 * CENTRE:
        raise FormatError("expected-tuning", hertz=hertz)
    return value


def tuning_messages(channel: int, value: int) -> list[bytes]:
    numbers = (gm.RPN_HIGH, gm.RPN_LOW, gm.DATA_HIGH, gm.DATA_LOW, gm.RPN_HIGH, gm.RPN_LOW)
    values = (*_FINE_TUNING, *divmod(value, 128), *_NO_RPN)
    return [gm.control(channel, *pair) for pair in zip(numbers, values, strict=True)]


@dataclass
class EpSimulation:
    """Send it messages with `receive`, then look at what it is doing and what it did."""

    channel: int = 0
    omni: bool = True
    tone: int = 0
    volume: int = 127
    expression: int = 127
    tuning: int = CENTRE
    local: bool = True
    switches: set[int] = field(default_factory=set)  # the controllers that are on
    sounding: dict[int, int] = field(default_factory=dict)  # key: the tone that it began with
    ignored: Counter[str] = field(default_factory=Counter)
    folded: Counter[int] = field(default_factory=Counter)
    _down: set[int] = field(default_factory=set)
    _caught: set[int] = field(default_factory=set)
    _rpn: tuple[int, int] = _NO_RPN

    def receive(self, message: bytes) -> None:
        kind = message[0] >> 4
        if kind == 0xF:
            if message not in (b"\xf0\x7e\x7f\x06\x01\xf7", b"\xf0\x7e\0\x06\x01\xf7"):
                self.ignored["SysEx and resets"] += 1  # all but the question of who it is
            return
        if not self.omni and message[0] & 15 != self.channel:
            self.ignored["other channels"] += 1
        elif kind == 9 and message[2]:
            key = fold(message[1])
            if key != message[1]:
                self.folded[message[1]] += 1
            self._down.add(key)
            self.sounding[key] = self.tone
        elif kind in (8, 9):
            self._down.discard(fold(message[1]))
        elif kind == 0xB:
            self._control(message[1], message[2])
        elif kind == 0xC and message[1] < len(TONES):
            self.tone = message[1]
        else:
            self.ignored[_KINDS.get(kind, "programs above 36")] += 1
        if gm.HOLD not in self.switches:
            for key in self.sounding.keys() - self._down - self._caught:
                del self.sounding[key]

    def _reset(self) -> None:
        self.expression = 127
        self.switches -= set(gm.PEDALS)
        self._caught.clear()

    def _control(self, number: int, value: int) -> None:
        if number in _SWITCHES:
            if number == gm.SOSTENUTO and (value < 64 or number not in self.switches):
                self._caught = set(self._down) if value >= 64 else set()
            self.switches = self.switches | {number} if value >= 64 else self.switches - {number}
        elif number == gm.VOLUME:
            self.volume = value
        elif number == gm.EXPRESSION:
            self.expression = value
        elif number in (gm.RPN_HIGH, gm.RPN_LOW):
            self._rpn = (value, self._rpn[1]) if number == gm.RPN_HIGH else (self._rpn[0], value)
        elif number in (gm.DATA_HIGH, gm.DATA_LOW) and self._rpn == _FINE_TUNING:
            high, low = divmod(self.tuning, 128)
            self.tuning = value * 128 + low if number == gm.DATA_HIGH else high * 128 + value
        elif number == gm.RESET:
            self._reset()
        elif number == gm.LOCAL:
            self.local = value >= 64
        elif number >= gm.NOTES_OFF:
            self._down.clear()
            self.omni = {124: False, 125: True}.get(number, self.omni)
        else:
            self.ignored[_CONTROLLERS.get(number, f"controller {number}")] += 1
