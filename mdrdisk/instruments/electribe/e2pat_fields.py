"""Every known field of an Electribe 2 pattern."""

from functools import cache

from mdrdisk.basics import name_lists
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.formats import field_values
from mdrdisk.formats.field_values import Choice, Number, Text, Value
from mdrdisk.formats.fields import (
    SWITCH,
    Field,
    FieldMap,
    FieldTable,
    Group,
    Region,
    decode,
    repeat,
)
from mdrdisk.instruments.electribe import e2pat
from mdrdisk.midi import note_names

PARTS, STEPS, STEPS_PER_BAR, CHORD, FULL_GATE = 16, 64, 16, 4, 96
STEPS_PER_BEAT = {"16th": 4, "32nd": 8, "8th triplet": 3, "16th triplet": 6}

MOST_SWING = 48
_DESTINATIONS = (
    "pitch", "glide", "oscillator edit", "cutoff", "resonance", "EG intensity",
    "modulation depth", "modulation speed", "level", "pan", "attack", "decay/release", "IFX edit",
    "master FX X", "master FX Y", "IFX on", "MFX send on", "MFX pad on",
)  # fmt: skip
_CENTRED = Number(-63, 63)


class _Notes(field_values.BytesCodec):
    def unpack(self, raw: bytes) -> Value:
        return [note_names.name_of(byte - 1) for byte in raw if 0 < byte <= 128]

    def pack(self, typed: str, raw: bytes) -> bytes:
        names = field_values.items(typed)
        if len(names) > CHORD:
            raise field_values.expected("expected.notes", typed, most=CHORD)
        return bytes(note_names.number_of(name) + 1 for name in names).ljust(CHORD, b"\0")


class _Curve(field_values.BytesCodec):
    def unpack(self, raw: bytes) -> Value:
        return list(raw)

    def pack(self, typed: str, raw: bytes) -> bytes:
        words = field_values.items(typed)
        if len(words) > STEPS:
            raise field_values.expected(
                "expected.values", Message("amount.values", count=len(words)), most=STEPS
            )
        return bytes(Number(0, 128).encode(word, 0, 1) for word in words).ljust(STEPS, b"\0")


def steps_per_bar(beat: Value) -> int:
    """How many of a bar's 16 places are played."""
    return 12 if str(beat).endswith("triplet") else STEPS_PER_BAR


class _Gate(Number):
    def decode(self, stored: int, size: int) -> Value:
        return "tie" if stored > FULL_GATE else stored

    def encode(self, typed: str, stored: int, size: int) -> int:
        if field_values.squeeze(typed) in ("tie", "127"):
            return stored if stored > FULL_GATE else 127
        try:
            return super().encode(typed, stored, size)
        except FormatError:
            raise field_values.expected("expected.gate", typed, most=FULL_GATE) from None


@cache
def _names(table: str) -> dict[int, str]:
    rows = name_lists.read(__file__, "electribe.tsv")
    return {int(stored): name for kind, stored, name in rows if kind == table}


class _Named(Number):
    """A number that may also be typed as its name."""

    def __init__(self, table: str, high: int) -> None:
        super().__init__(0, high)
        self.table = table

    def encode(self, typed: str, stored: int, size: int) -> int:
        number = field_values.number_named(typed, _names(self.table))
        return super().encode(typed, stored, size) if number is None else number


def named(group: Value, layout: FieldTable, sampler: bool) -> dict[str, str | None]:
    """The names of a decoded group's numbers. A sampler's sounds are its owner's own."""
    return {
        f"{field.name}_name": None
        if sampler and field.codec.table in ("oscillators", "filters")
        else _names(field.codec.table).get(group[field.name])
        for field in layout
        if isinstance(field, Field) and isinstance(field.codec, _Named)
    }


_STEP: FieldTable = (
    Field("on", 0, SWITCH),
    Field("gate", 1, _Gate(0, FULL_GATE)),
    Field("velocity", 2, Number(1, 127)),
    Field("trigger", 3, SWITCH),
    Field("notes", 4, _Notes(), size=CHORD),
)

PART: FieldTable = (
    Field("last_step", 0, Choice({n % 16: n for n in range(1, 17)}, hint="expected.step")),
    Field("mute", 1, SWITCH),
    Field("voice_assign", 2, Choice(("mono 1", "mono 2", "poly 1", "poly 2"))),
    Field("motion", 3, Choice(("off", "smooth", "trigger hold"))),
    Field("pad_velocity", 4, SWITCH),
    Field("scale_mode", 5, SWITCH),
    Field("priority", 6, Choice(("normal", "high"))),
    Field("oscillator", 8, _Named("oscillators", 999), size=2),
    Field("oscillator_edit", 11),
    Field("filter_type", 12, _Named("filters", 16)),
    Field("cutoff", 13),
    Field("resonance", 14),
    Field("eg_intensity", 15, _CENTRED),
    Field("modulation_type", 16, _Named("modulation", 71)),
    Field("modulation_speed", 17),
    Field("modulation_depth", 18),
    Field("attack", 20),
    Field("decay", 21),
    Field("level", 24),
    Field("pan", 25, _CENTRED),
    Field("amp_eg", 26, SWITCH),
    Field("mfx_send", 27, SWITCH),
    Field("groove_type", 28, Number(0, 24)),
    Field("groove_depth", 29),
    Field("ifx", 32, SWITCH),
    Field("ifx_type", 33, _Named("ifx", 37)),
    Field("ifx_edit", 34),
    Field("pitch", 36, _CENTRED),
    Field("glide", 37),
    repeat("step", 48, STEPS, 12, _STEP),
)

GLOBALS: FieldTable = (
    Field("name", 16, Text(17, b"\0"), size=18),
    Field("tempo", 34, Number(20, 300, divide=10), size=2),
    Field("swing", 36, Number(-MOST_SWING, MOST_SWING)),
    Field("length", 37, Number(1, 4, add=1)),
    Field("beat", 38, Choice(list(STEPS_PER_BEAT))),
    Field("key", 39, Choice(note_names.NAMES)),
    Field("scale", 40, _Named("scales", 35)),
    Field("chord_set", 41, Number(0, 4)),
    Field("level", 42, Number(0, 127, add=127, sign=-1)),
    Field("gate_arp_pattern", 49, Number(0, 49)),
    Field("gate_arp_speed", 50),
    Field("gate_arp_time", 52, Number(-100, 100), size=2),
    Field("mfx_type", 61, _Named("mfx", 31)),
    Field("mfx_x", 62),
    Field("mfx_y", 63),
    Field("mfx_hold", 65, SWITCH),
    Field("alternate_13_14", 68, SWITCH),
    Field("alternate_15_16", 69, SWITCH),
)


def _motion(slot: int) -> Group:
    part = Choice({0: "unused", **{n: n for n in range(1, 17)}, 17: "master FX"})
    return Group(str(slot + 1), 0, (
        Field("part", 256 + slot, part),
        Field("destination", 280 + slot, Choice(dict(enumerate(_DESTINATIONS, 2)))),
        Field("values", 304 + slot * STEPS, _Curve(), size=STEPS),
    ))  # fmt: skip


_MOTIONS = Group("motion", 0, [_motion(slot) for slot in range(24)])
LAYOUT: FieldTable = (*GLOBALS, _MOTIONS, repeat("part", 2048, PARTS, 816, PART))


def motions_of(pattern: FieldMap, path: str) -> set[tuple[Value, ...]]:
    """Return the knob movements of 'part.N', or of every part for 'part', in whatever slots."""
    slots, number = decode(_MOTIONS.members, pattern.data), path.partition(".")[2]
    own = (slot for slot in slots if isinstance(slot["part"], int))
    return {
        (None if number else slot["part"], slot["destination"], *slot["values"])
        for slot in own
        if number in ("", str(slot["part"]))
    }


def record(container: e2pat.Container, number: int | None) -> FieldMap:
    """Offsets are positions in the file, except in a dump, where they count from PTST."""
    return FieldMap(
        container.pattern(number),
        LAYOUT,
        [Region("unknown", 0, e2pat.PATTERN)],
        lambda pattern: container.holding(number, pattern),
        0 if container.kind == "syx" else container.offset(number),
        [Region("start mark", 0, 4), Region("end mark", e2pat.END_AT, e2pat.END_AT + 4)],
    )


@cache
def blank() -> FieldMap:
    """A silent pattern with open filters. Its `seal` gives the bare pattern."""
    data = bytearray(e2pat.PATTERN)
    data[:4], data[e2pat.END_AT : e2pat.END_AT + 4] = e2pat.START, e2pat.END
    data[64] = 1  # its meaning is unknown; every real pattern at hand has this value
    settings = [("tempo", "120")]
    for part in range(1, PARTS + 1):
        usual = {"cutoff": "127", "decay": "127", "level": "100", "motion": "smooth"}
        usual |= {"voice_assign": "poly 2", "pad_velocity": "on"}
        for step in range(1, STEPS + 1):
            usual |= {f"step.{step}.gate": "72", f"step.{step}.velocity": "96"}
        settings += ((f"part.{part}.{name}", value) for name, value in usual.items())
    empty = FieldMap(bytes(data), LAYOUT, [], bytes)
    return empty._replace(data=empty.change(settings)[0])
