"""Every known field of a B00, in the units of the panel."""

from functools import cache

from mdrdisk.basics import name_lists, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.formats import field_values
from mdrdisk.formats.field_values import Choice, Number, Text, Value
from mdrdisk.formats.fields import SWITCH, Field, FieldMap, FieldTable, Group, Region, repeat
from mdrdisk.instruments.electone import b00, b00_rhythm
from mdrdisk.instruments.electone.drums import DRUMS

# As an EL-90 spells them in its user voices. These are a field's values; other voices are numbers.
VOICE_NAMES = {
    1: "Strings1", 2: "Violin1", 3: "Cont.Bass1", 6: "Horn1", 7: "Trumpet1", 9: "Flute1",
    10: "Oboe1", 11: "Clarinet1", 12: "Saxophone1", 16: "Organ1", 17: "Org.Bass1", 18: "Piano1",
    20: "Vibraphone", 21: "Elec.Bass1",
}  # fmt: skip
VOICE_PARTS = ("upper1", "upper2", "lower1", "lower2", "lead", "pedal1", "pedal2")
FOOTAGES = {"ft16": "16'", "ft8": "8'", "ft5_1_3": "5 1/3'", "ft4": "4'", "ft2_2_3": "2 2/3'",
            "ft2": "2'", "ft1_3_5": "1 3/5'", "ft1": "1'"}  # fmt: skip

_REGISTRATION, _USER_VOICE, _SHIFT_AT, _SHIFTS = 202, 460, 0xCA3, 80
_ATTENUATION = (127, 44, 40, 36, 32, 29, 26, 23, 20, 18, 16, 14, *range(12, -1, -1))


class _Volume(Number):
    """Stored as attenuation. One that lies between two levels shows as the nearer."""

    def decode(self, stored: int, size: int) -> Value:
        return min(range(25), key=lambda level: abs(_ATTENUATION[level] - stored))

    def encode(self, typed: str, stored: int, size: int) -> int:
        level = super().encode(typed, stored, size)
        return stored if level == self.decode(stored, size) else _ATTENUATION[level]


class _ShiftOrder(field_values.BytesCodec):
    def unpack(self, raw: bytes) -> Value:
        return [byte + 1 for byte in raw.partition(b"\xff")[0]]

    def pack(self, typed: str, raw: bytes) -> bytes:
        numbers = [text.whole_number(word) or 0 for word in field_values.items(typed)]
        if len(numbers) > _SHIFTS or not all(1 <= number <= 16 for number in numbers):
            raise field_values.expected("expected.shift-order", typed, most=_SHIFTS)
        return bytes(number - 1 for number in numbers) + b"\xff"


@cache
def _catalogued_voices() -> dict[int, str]:
    return {int(number): name for number, name, _ in name_lists.read(__file__, "voices.tsv")}


def voice_name(value: Value) -> str | None:
    """The full name for a voice field's value."""
    number = next((n for n, short in VOICE_NAMES.items() if short == value), value)
    return _catalogued_voices().get(number) if isinstance(number, int) else str(value)


class _Voice(Choice):
    def encode(self, typed: str, stored: int, size: int) -> int:
        number = field_values.number_named(typed, _catalogued_voices())
        if field_values.squeeze(typed) == "bowedgong":  # the first release's name for it
            number = 73
        return super().encode(typed, stored, size) if number is None else number


_VOLUME, _LEVEL = _Volume(0, 24), Number(0, 7)
_VOICE = _Voice(
    VOICE_NAMES | {0x80 + n: f"user {n + 1}" for n in range(16)},
    range(256),
    "expected.voice",
)
_RHYTHM = Choice(
    dict(enumerate(b00_rhythm.NAMES, b00_rhythm.FIRST_PATTERN)),
    range(b00_rhythm.FIRST_PATTERN),
    "expected.rhythm",
)
_DRUM = Choice([d.name for d in DRUMS], range(len(DRUMS)), "expected.drum")

_KEYBOARD_BUTTONS = ("dot2", "dot1", *(f"b{n}" for n in range(2, 13)), "strings")
_LEAD_BUTTONS = ("dot1", "trumpet", "oboe", "flute", "violin")
_PEDAL_BUTTONS = ("dot1", "tuba", "organ_bass", "electric_bass", "contrabass")
_RHYTHM_BUTTONS = ("dot2", "dot1", *(f"b{n}" for n in range(2, 10)), "march", "waltz")


def _buttons(at: int, buttons: tuple[str, ...], codec: Choice) -> Group:
    return Group("buttons", at, [Field(name, n, codec) for n, name in enumerate(buttons)])


def _voice(name: str, at: int, buttons_at: int, buttons: tuple[str, ...]) -> Group:
    size = {_KEYBOARD_BUTTONS: 6, _LEAD_BUTTONS: 7, _PEDAL_BUTTONS: 5}[buttons]
    vibrato = [
        Field("vibrato_speed", 5, _LEVEL, 0x38),
        Field("vibrato_delay", 5, _LEVEL, 0x07),
    ]
    return Group(name, at, [
        Field("button", 0, Choice(buttons, range(len(buttons))), 0x0F),
        Field("volume", 1, _VOLUME, 0x7F),
        Field("feet", 2, Choice(("preset", "16'", "8'", "4'")), 0x03),
        Field("effect", 2, Choice(("preset", "off", "tremolo", "celeste"), range(16)), 0x3C),
        Field("tone", 4, Choice({5: -3, 6: -2, 7: -1, 0: 0, 1: 1, 2: 2, 3: 3}), 0x07),
        Field("to_lower", 3, SWITCH, 0x40),
        Field("touch_vibrato", 0, SWITCH, 0x80),
        Field("user_vibrato", 3, SWITCH, 0x80),
        Field("vibrato_depth", 3, _LEVEL, 0x07),
        *(vibrato if buttons is not _PEDAL_BUTTONS else ()),
        _buttons(buttons_at - at, buttons, _VOICE),
    ], size)  # fmt: skip


_FLUTE_BYTES = 8
_FLUTES: FieldTable = (
    Field("on", 0, SWITCH, 0x40),
    *(Field(name, n // 2, _LEVEL, 0x38 if n % 2 else 0x07) for n, name in enumerate(FOOTAGES)),
    Field("attack4", 4, _LEVEL, 0x07),
    Field("attack2_2_3", 4, _LEVEL, 0x38),
    Field("attack2", 5, _LEVEL, 0x07),
    Field("click", 5, _LEVEL, 0x38),
    Field("length", 6, _LEVEL, 0x07),
    Field("response", 6, Choice({6 - n: n for n in range(7)}), 0x38),
    Field("tremolo", 7, SWITCH, 0x80),
    Field("volume", 7, _VOLUME, 0x7F),
)

_REGISTRATION_FIELDS: FieldTable = (
    Field("tempo", 46, Number(40, 240, add=40)),
    _voice("upper1", 0, 97, _KEYBOARD_BUTTONS),
    _voice("upper2", 12, 125, _KEYBOARD_BUTTONS),
    _voice("lower1", 6, 111, _KEYBOARD_BUTTONS),
    _voice("lower2", 18, 139, _KEYBOARD_BUTTONS),
    _voice("lead", 24, 153, _LEAD_BUTTONS),
    _voice("pedal1", 31, 158, _PEDAL_BUTTONS),
    _voice("pedal2", 36, 163, _PEDAL_BUTTONS),
    Group("rhythm", 41, (
        Field("button", 0, Choice(_RHYTHM_BUTTONS, range(12)), 0x0F),
        Field("volume", 1, _VOLUME, 0x7F),
        Field("auto_variation", 2, SWITCH, 0x80),
        Field("accompaniment_volume", 2, _VOLUME, 0x7F),
        Field("accompaniment_type", 4, Number(1, 4, add=1), 0x30),
        Field("lower_percussion", 0, SWITCH, 0x40),
        Field("pedal_percussion", 0, SWITCH, 0x80),
        Field("solo_style", 6, SWITCH, 0x80),
        Field("knee_lever", 7, SWITCH, 0x80),
        Field("melody_on_chord", 7, Choice(("off", "1", "2", "3")), 0x30),
        Field("auto_bass_chord", 7, Choice(("off", "single", "fingered", "custom")), 0x0C),
        Field("pedal_memory", 7, SWITCH, 0x02),
        Field("lower_memory", 7, SWITCH, 0x01),
        _buttons(168 - 41, _RHYTHM_BUTTONS, _RHYTHM),
    ), 8),
    Group("sustain", 49, (
        Field("upper", 0, SWITCH, 0x80),
        Field("upper_length", 0, Number(0, 15), 0x0F),
        Field("lower", 0, SWITCH, 0x40),
        Field("lower_length", 1, Number(0, 15), 0x0F),
        Field("pedal", 0, SWITCH, 0x20),
        Field("pedal_length", 1, Number(0, 15), 0xF0),
    ), 3),
    Group("foot_switch", 52, (
        Field("mode", 0, Choice(("off", "rhythm", "glide")), 0x03),
        Field("rhythm_action", 0, Choice({1: "stop", 2: "ending", 3: "fill-in"}), 0x18),
        Field("glide_upper", 1, SWITCH, 0x01),
        Field("glide_lower", 1, SWITCH, 0x04),
        Field("glide_lead", 1, SWITCH, 0x10),
    ), 3),
    Field("reverb", 55, _VOLUME, 0x7F),
    Field("tremolo", 56, Choice(("slow", "fast")), 0x80),
    Group("upper_flutes", 81, _FLUTES, _FLUTE_BYTES),
    Group("lower_flutes", 89, _FLUTES, _FLUTE_BYTES),
)  # fmt: skip

_USER_VOICE_FIELDS = (Field("name", 1, Text(16, b" "), size=16), Field("voice", 0, _VOICE))
_SEQUENCE = Field("", 0, b00_rhythm.SequenceCodec(), size=b00_rhythm.SEQUENCE_BYTES)


def _pattern(pattern: b00_rhythm.Pattern) -> Group:
    bars = [
        Field(str(number), start, b00_rhythm.BarCodec(), size=end - start)
        for number, (start, end) in enumerate(pattern.spans, 1)
    ]
    return Group(pattern.name, 0, (
        Field("beats", pattern.at, Number(1, 5, add=1)),
        repeat("track", pattern.at + 1, b00_rhythm.TRACKS, 1, Field("", 0, _DRUM)),
        Group("bar", 0, bars),
    ))  # fmt: skip


def _block_layout(file: b00.B00, block: b00.B00Block, user_voices: int) -> FieldTable:
    """As many fields as the block is long enough for."""
    at, size = block.start, block.end - block.start
    if block.kind == b00.REGISTRATIONS:
        count = min(16, size // _REGISTRATION)
        order = Field("shift_order", at + _SHIFT_AT, _ShiftOrder(), size=_SHIFTS)
        registrations = repeat("registration", at, count, _REGISTRATION, _REGISTRATION_FIELDS)
        return [registrations, order] if size >= _SHIFT_AT + _SHIFTS else [registrations]
    if block.kind == b00.USER_VOICES:
        count = min(user_voices, size // _USER_VOICE)
        return [repeat("user_voice", at, count, _USER_VOICE, _USER_VOICE_FIELDS)]
    if block.kind == b00.USER_FLUTES:
        places = [place for n in range(16) if (place := n // 8 * 0x80 + n % 8 * 8) + 8 <= size]
        flutes = [Group(str(n), place, _FLUTES, _FLUTE_BYTES) for n, place in enumerate(places, 1)]
        return [Group("user_flute", at, flutes)]
    if block.kind == b00.SEQUENCES:
        return [repeat("sequence", at, min(4, size // _SEQUENCE.size), _SEQUENCE.size, _SEQUENCE)]
    if block.kind == b00.PATTERNS:
        return [Group("pattern", 0, [_pattern(pattern) for pattern in b00_rhythm.patterns(file)])]
    return []


def record(file: b00.B00) -> FieldMap:
    if file.model is None:
        raise FormatError("b00-not-decoded", model=file.model_name)
    layout: list[Field | Group] = []
    regions = [Region("frame", 0, b00.MODEL_AT + 1)]
    for block in file.blocks:
        if block is not file.block(block.kind):
            continue
        members = _block_layout(file, block, file.model.user_voices)
        layout += (member for member in members if isinstance(member, Field) or member.members)
        if block.kind == b00.PATTERNS and b00_rhythm.patterns(file):
            spans = b00_rhythm.fixed_spans(block)
            regions += (Region(block.name, start, end) for start, end in spans)
        else:
            regions.append(Region(block.name, block.start, block.end))
    return FieldMap(
        file.data, layout, regions, file.sealed, framing=[Region(*span) for span in file.framing()]
    )


def sounding(part: Value) -> Value:
    """The voice or rhythm behind a decoded part's selected button."""
    return part["buttons"].get(part["button"], f"button {part['button']}")
