"""A B00's user patterns as played drums, for an Electone that has no rhythm programmer."""

from collections.abc import Sequence
from typing import NamedTuple

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.formats import fields
from mdrdisk.instruments.electone import b00, b00_fields, b00_rhythm, drums, evt, evt_midi, markers
from mdrdisk.instruments.electone.b00_rhythm import SequenceBar
from mdrdisk.midi import coding, gm, smf, sysex
from mdrdisk.midi.events import END, Event, Midi, in_order, meta, meter_event, tempo_event

LEAD_IN = 4

_DIVISION = 480
_TICK = _DIVISION // b00_rhythm.TICKS_PER_BEAT
_VELOCITIES = (43, 55, 67, 79, 91, 103, 115, 127)


class Take(NamedTuple):
    """The bars of one song to render."""

    name: str
    bars: Sequence[SequenceBar]


class _Stroke(NamedTuple):
    tick: int
    drum: drums.Drum
    velocity: int


class Programmer:
    """The patterns, sequences and tempo of one B00."""

    def __init__(self, data: bytes, tempo: float | None) -> None:
        file = b00.parse(data)
        record = b00_fields.record(file)
        file.note_faults()
        self.patterns, self.sequences = b00_rhythm.patterns(file), b00_rhythm.sequences(file)
        if not self.patterns:
            raise FormatError("no-user-patterns", model=file.model_name)
        if tempo is None:
            field, at = fields.locate(record.layout, "registration.1.tempo")
            tempo = field.read(data, at)
        if not 20 <= tempo <= 300:
            raise FormatError("expected-tempo", tempo=tempo)
        self.tempo: float = tempo

    def pattern_take(self, name: str, repeats: int) -> Take:
        index = pattern_index(name)
        if not self.patterns[index].hits:
            used = [pattern.name for pattern in self.patterns if pattern.hits]
            raise FormatError(
                "pattern-empty", name=name.upper(), used=used or [Message("thing.none")]
            )
        bar = SequenceBar(b00_rhythm.FIRST_PATTERN + index, 0)
        return Take(f"Pattern {name.upper()}", [bar] * 2 * repeats)

    def sequence_takes(self, numbers: Sequence[int], each: bool) -> list[Take]:
        """With `each`, one per sequence; and last, one of them all."""
        used = [number for number, steps in enumerate(self.sequences, 1) if steps]
        if not used:
            raise FormatError("no-sequence")
        for number in numbers:
            if number not in used:
                code = "sequence-empty" if 1 <= number <= 4 else "no-such-sequence"
                raise FormatError(code, "advice.sequences-in-use", number=number, used=used)
        singles = [Take(f"Sequence {n}", self.sequences[n - 1]) for n in numbers or used]
        name = "Sequence " + "+".join(map(str, numbers or used))
        whole = Take(name, [bar for take in singles for bar in take.bars])
        return [*singles, whole._replace(name="All sequences")] if each else [whole]

    def _play(self, take: Take) -> tuple[list[_Stroke], list[Event], int]:
        strokes = _clicks(0, LEAD_IN)
        meters = [(0, meter_event(LEAD_IN))]
        tick, beats, previous, repeats = LEAD_IN * _DIVISION, LEAD_IN, None, 0
        presets = []
        for number, step in enumerate(take.bars, 1):
            repeats = repeats + 1 if step.pattern == previous else 0
            previous = step.pattern
            if step.pattern is None:
                presets.append(number)
                strokes += _clicks(tick, beats)
            else:
                pattern = self.patterns[step.pattern]
                if pattern.beats != beats:
                    beats = min(pattern.beats, 255)
                    meters.append((tick, meter_event(beats)))
                for hit in pattern.bars[repeats % 2]:
                    if hit.tick < beats * b00_rhythm.TICKS_PER_BEAT:
                        drum = drums.drum(pattern.instruments[hit.track])
                        strokes.append(
                            _Stroke(tick + hit.tick * _TICK, drum, _VELOCITIES[hit.accent])
                        )
            tick += beats * _DIVISION
        if presets:
            report.note("presets-as-clicks", name=take.name, bars=presets)
        return strokes, meters, tick

    def _render(self, take: Take, general: bool) -> Midi:
        strokes, events, end = self._play(take)
        events[:0] = [(0, meta(smf.TRACK_NAME, take.name))]
        events.append((0, tempo_event(round(60e6 / self.tempo))))
        if general:
            events.append((0, smf.GM_ON))
        else:
            events.append((LEAD_IN * _DIVISION, markers.mark(evt.RHYTHM_START)))
        channel = gm.DRUM_CHANNEL if general else evt.PERCUSSION
        silent: dict[str, int] = {}
        for tick, drum, velocity in strokes:
            if key := drum.gm if general else drum.key:
                events.append((tick, bytes((0x90 | channel, key, velocity))))
                events.append((tick + _TICK - 1, bytes((0x80 | channel, key, 64))))
            else:
                silent[drum.name] = silent.get(drum.name, 0) + 1
        if silent:
            hits = sum(silent.values())
            report.note("left-out-hits", name=take.name, hits=hits, drums=list(silent))
        events.append((end, END if general else markers.mark(evt.RHYTHM_STOP)))
        return Midi(_DIVISION, [in_order(events)])

    def to_midi(self, take: Take) -> bytes:
        return coding.write(sysex.after_reset(self._render(take, general=True)))

    def to_evt(self, take: Take) -> bytes:
        return evt_midi.to_evt(self._render(take, general=False), take.name)


def _clicks(tick: int, beats: int) -> list[_Stroke]:
    return [_Stroke(tick + n * _DIVISION, drums.CLAVES, 90 if n else 120) for n in range(beats)]


def pattern_index(name: str) -> int:
    if name.upper() not in b00_rhythm.NAMES:
        raise FormatError("no-such-pattern", "advice.pattern-names", name=name)
    return b00_rhythm.NAMES.index(name.upper())
