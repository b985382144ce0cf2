"""Electribe patterns to MIDI and back. Part n is channel n, as on the instrument."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.basics.title import within
from mdrdisk.formats import fields
from mdrdisk.formats.field_values import Value
from mdrdisk.instruments.electribe import e2pat_fields
from mdrdisk.instruments.electribe.e2pat_fields import (
    CHORD,
    FULL_GATE,
    MOST_SWING,
    STEPS,
    STEPS_PER_BAR,
    STEPS_PER_BEAT,
)
from mdrdisk.midi import gm, note_names, score, smf, sysex
from mdrdisk.midi.events import END, Event, Midi, TempoMap, in_order, meta, tempo_event
from mdrdisk.midi.score import Note

_DIVISION = 960
_BARS = STEPS // STEPS_PER_BAR
_ON_THE_GRID = 0.1  # of a step


def to_midi(data: bytes) -> Midi:
    pattern = fields.decode(e2pat_fields.LAYOUT, data)
    for name, valid in (
        ("tempo", 20 <= pattern["tempo"] <= 300),
        ("length", pattern["length"] <= 4),
        ("beat", pattern["beat"] in STEPS_PER_BEAT),
    ):
        if not valid:
            raise FormatError("pattern-value", name=name, value=pattern[name])
    step = _DIVISION // STEPS_PER_BEAT[pattern["beat"]]
    per_bar = e2pat_fields.steps_per_bar(pattern["beat"])
    steps = pattern["length"] * per_bar
    swing = round(step * max(-MOST_SWING, min(MOST_SWING, pattern["swing"])) / 100)
    starts = [n * step + swing if n % 2 else n * step for n in range(steps + 1)]
    conductor = [(0, meta(smf.TRACK_NAME, pattern["name"]))]
    conductor.append((0, tempo_event(round(60e6 / pattern["tempo"]))))
    tracks, muted = [conductor], []
    for channel, part in enumerate(pattern["part"]):
        if not (notes := _notes(part, channel, starts, step, per_bar)):
            continue
        if part["mute"]:
            muted.append(channel + 1)
            continue
        if channel == gm.DRUM_CHANNEL:  # or a keyboard would play this part as GM drums
            conductor += (0, smf.XG_ON), (0, gm.xg_part_mode(channel, drums=False))
        track = [
            (0, meta(smf.TRACK_NAME, f"Part {channel + 1}")),
            (0, gm.control(channel, gm.VOLUME, min(127, part["level"]))),
            (0, gm.control(channel, gm.PAN, max(0, min(127, 64 + part["pan"])))),
        ]
        track += ((note.end, bytes((0x80 | channel, note.key, 64))) for note in notes)
        track += ((note.start, bytes((0x90 | channel, note.key, note.velocity))) for note in notes)
        tracks.append(in_order(track))
    if len(tracks) == 1:
        report.note("silent-all-muted" if muted else "silent-no-notes")
    elif muted:
        report.note("left-out-muted", numbers=muted)
    conductor.append((starts[-1], END))
    return Midi(_DIVISION, tracks)


def _notes(
    part: Value, channel: int, starts: list[int], step_ticks: int, per_bar: int
) -> list[Note]:
    # A part with an early last step cuts each bar short and goes round again.
    last = part["last_step"] if part["last_step"] in range(1, STEPS_PER_BAR) else per_bar
    bars = (len(starts) - 1) // per_bar
    order = [n for n in range(bars * STEPS_PER_BAR) if n % STEPS_PER_BAR < last]
    notes: list[Note] = []
    tied: dict[int, int] = {}
    for position, start in enumerate(starts[:-1]):
        step, following = part["step"][order[position % len(order)]], starts[position + 1]
        keys = dict.fromkeys(map(note_names.number_of, step["notes"] if step["on"] else ()))
        gate = step["gate"] if isinstance(step["gate"], int) else FULL_GATE
        end = min(following, start + max(1, step_ticks * gate // FULL_GATE))
        held, tied = tied, {}
        for key in keys:
            if key not in held:
                held[key] = len(notes)
                notes.append(Note(start, end, channel, key, max(1, min(127, step["velocity"]))))
            notes[held[key]] = notes[held[key]]._replace(end=end)
            if step["gate"] == "tie":
                notes[held[key]] = notes[held[key]]._replace(end=following)
                tied[key] = held[key]
    return notes


def _grid(notes: list[Note], division: int) -> str:
    """Sixteenths, unless another beat setting holds all the notes and sixteenths do not."""
    for beat, per_beat in STEPS_PER_BEAT.items():
        places = [note.start * per_beat / division for note in notes]
        steps = _BARS * e2pat_fields.steps_per_bar(beat)
        if all(abs(p - round(p)) <= _ON_THE_GRID and round(p) < steps for p in places):
            return beat
    return "16th"


def from_midi(song: Midi, title: str) -> bytes:
    """Fit a song's first four bars to a pattern's steps, and note what that costs."""
    events = song.events()
    notes = score.notes_of(events)
    if not notes:
        raise FormatError("no-notes-for-pattern")
    if (0, sysex.SET_UP_BAR) in events[:99]:
        bar = min(4 * song.division, notes[0].start)
        notes = [note._replace(start=note.start - bar, end=note.end - bar) for note in notes]
    beat = _grid(notes, song.division)
    per_bar = e2pat_fields.steps_per_bar(beat)
    steps = _BARS * per_bar
    step = song.division / STEPS_PER_BEAT[beat]
    lost: Counter[str] = Counter()  # how many notes, by the code of what befell them
    chords: dict[tuple[int, int], dict[int, tuple[float, int]]] = defaultdict(dict)
    for note in notes:
        first = int(note.start / step + 0.5)
        if first >= steps:
            lost["left-out-after-bar-four"] += 1
            continue
        lost["notes-moved"] += int(abs(note.start / step - first) > _ON_THE_GRID)
        length = (note.end - note.start) / step
        lost["notes-cut-short"] += int(first + length > steps + _ON_THE_GRID)
        for index in range(first, min(steps, first + max(1, int(length + 1 - _ON_THE_GRID)))):
            chord = chords[note.channel, index]
            if len(chord) == CHORD and note.key not in chord:
                lost["notes-beyond-chord"] += 1
                break
            lost["notes-merged"] += int(note.key in chord)
            chord[note.key] = (length - (index - first), note.velocity)
    settings = _globals(song, events, title) | {"beat": beat}
    settings["length"] = str(max((index for _, index in chords), default=0) // per_bar + 1)
    for (channel, index), chord in chords.items():
        lengths = [length for length, _ in chord.values()]
        if min(max(lengths), 1.2) - min(lengths) > _ON_THE_GRID * 2:
            lost["notes-evened-out"] += len(chord)
        place = index // per_bar * STEPS_PER_BAR + index % per_bar
        settings |= _step(f"part.{channel + 1}.step.{place + 1}", chord)
    report.extend(Message(code, notes=n, most=CHORD) for code, n in lost.items() if n)
    return e2pat_fields.blank().change(list(settings.items()))[0]


def _step(path: str, chord: dict[int, tuple[float, int]]) -> dict[str, str]:
    longest = max(length for length, _ in chord.values())
    gate = "tie" if longest > 1 + _ON_THE_GRID else str(min(FULL_GATE, round(longest * FULL_GATE)))
    return {
        f"{path}.on": "on",
        f"{path}.trigger": "on",
        f"{path}.gate": gate,
        f"{path}.velocity": str(max(velocity for _, velocity in chord.values())),
        f"{path}.notes": ",".join(map(str, sorted(chord))),
    }


def _globals(song: Midi, events: Sequence[Event], title: str) -> dict[str, str]:
    tempos = TempoMap(song).tempos
    tempo = min(300, max(20, 60e6 / tempos[0]))
    if len(set(tempos)) > 1 or tempo != 60e6 / tempos[0]:
        report.note("one-tempo", tempo=tempo)
    settings = {"name": text.to_ascii(within(title, 16))[:16], "tempo": f"{tempo:.1f}"}
    others = 0
    for _, message in events:
        part, controller = f"part.{(message[0] & 15) + 1}", message[0] >> 4 == 0xB and message[1]
        if controller == gm.VOLUME and f"{part}.level" not in settings:
            settings[f"{part}.level"] = str(message[2])
        elif controller == gm.PAN and f"{part}.pan" not in settings:
            settings[f"{part}.pan"] = str(max(-63, message[2] - 64))
        elif 0xA0 <= message[0] < 0xF0:
            others += 1
    if others:
        report.note("left-out-controllers", messages=others)
    return settings
