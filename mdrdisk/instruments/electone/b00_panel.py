"""What an organist sets for one registration, section by section of the panel.

The names that stand on the organ and in its display stay English in every language.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from mdrdisk.formats.field_values import Value
from mdrdisk.instruments.electone import b00_fields

FLUTE_PARTS = {"upper_flutes": "Upper Flute Voices", "lower_flutes": "Lower Flute Voices"}

_VOICE_PARTS = {
    "upper1": "Upper Voice 1",
    "upper2": "Upper Voice 2",
    "lead": "Lead Voice",
    "lower1": "Lower Voice 1",
    "lower2": "Lower Voice 2",
    "pedal1": "Pedal Voice 1",
    "pedal2": "Pedal Voice 2",
}
# These names are inferred from the voices that real files have behind the buttons.
_UPPER_BUTTONS = {
    "b12": "Brass", "b11": "Clarinet", "b10": "Saxophone", "b9": "Chorus", "b8": "Harmonica",
    "b7": "Organ", "b6": "Piano", "b5": "Guitar", "b4": "Vibraphone", "b3": "Cosmic", "b2": "Tutti",
}  # fmt: skip
_LOWER_BUTTONS = _UPPER_BUTTONS | {"b8": "Horn"}
_BUTTONS = {
    "upper1": _UPPER_BUTTONS,
    "upper2": _UPPER_BUTTONS,
    "lower1": _LOWER_BUTTONS,
    "lower2": _LOWER_BUTTONS,
}
_VIBRATO = {"vibrato_delay": "Delay", "vibrato_depth": "Depth", "vibrato_speed": "Speed"}
_ATTACK = {
    "attack4": "Attack 4′",
    "attack2_2_3": "Attack 2⅔′",
    "attack2": "Attack 2′",
    "length": "Length",
    "click": "Click",
    "response": "Response",
}
_TYPESET = {" 1/3": "⅓", " 2/3": "⅔", " 3/5": "⅗", "'": "′"}


class PanelSetting(NamedTuple):
    """One control and its position, both in the reader's words."""

    kind: Literal["sound", "button", "volume", "drawbar", "row", "condition"]
    label: str
    value: str
    at_rest: bool = False  # at its preset or off, which a condition need not mention


class PanelSection(NamedTuple):
    name: str
    heading: str
    settings: tuple[PanelSetting, ...]
    silent: bool = False


Panel = tuple[PanelSection, ...]


class PanelReader:
    """Puts the decoded registrations of one file into words."""

    def __init__(self, words: Mapping[str, str], user_voices: Sequence[Value]) -> None:
        self._words = words
        self._user_voices = {f"user {n}": voice["name"] for n, voice in enumerate(user_voices, 1)}

    def panel(self, registration: Value) -> Panel:
        """Return the sections row by row: upper keyboard, lower keyboard and pedals, the rest.

        The details of what is switched off, such as the drawbars of unused flutes, are left out.
        """
        rhythm = registration["rhythm"]
        return (
            *(self._voice(name, registration[name]) for name in ("upper1", "upper2", "lead")),
            self._effects(registration),
            self._flutes("upper_flutes", registration["upper_flutes"]),
            *(
                self._voice(name, registration[name])
                for name in ("lower1", "lower2", "pedal1", "pedal2")
            ),
            self._flutes("lower_flutes", registration["lower_flutes"]),
            self._rhythm(rhythm, registration["tempo"]),
            self._accompaniment(rhythm),
            self._chords(rhythm),
            self._sustain(registration["sustain"]),
            self._levers(registration["foot_switch"], rhythm["knee_lever"]),
        )

    def _voice(self, name: str, part: Value) -> PanelSection:
        tone = part["tone"]
        settings = [
            PanelSetting("sound", "", self._voice_name(part)),
            self._button(part["button"], _BUTTONS.get(name, {})),
            self._volume(part["volume"]),
            self._condition("Feet", _typeset(part["feet"]), "preset"),
            self._condition("Effect", _numbered(part["effect"]), "preset"),
            self._condition("Tone", f"{tone:+}" if isinstance(tone, int) and tone else tone, 0),
            self._condition("To Lower", part["to_lower"]),
            self._condition("Touch Vibrato", part["touch_vibrato"]),
            self._condition("User Vibrato", part["user_vibrato"]),
        ]
        if part["user_vibrato"]:
            settings += (
                PanelSetting("condition", label, str(part[field]))
                for field, label in _VIBRATO.items()
                if field in part
            )
        return PanelSection(name, _VOICE_PARTS[name], tuple(settings), not part["volume"])

    def _voice_name(self, part: Value) -> str:
        if part["button"] not in part["buttons"]:
            return "?"
        voice = b00_fields.sounding(part)
        if str(voice).startswith("user "):
            return ": ".join(filter(None, (voice.capitalize(), self._user_voices.get(voice))))
        return b00_fields.voice_name(voice) or f"#{voice}"

    def _button(self, button: Value, names: Mapping[str, str]) -> PanelSetting:
        number = str(button).removeprefix("b")
        if button in names:
            name = names[button]
        elif number.isdigit():
            name = f"#{number}"
        elif button.startswith("dot"):
            name = f"• {button.removeprefix('dot')}"
        else:
            name = button.replace("_", " ").title()
        return PanelSetting("button", self._words["button"], name)

    def _flutes(self, name: str, flutes: Value) -> PanelSection:
        if not flutes["on"]:
            off = PanelSetting("sound", "", self._words["off"])
            return PanelSection(name, FLUTE_PARTS[name], (off,), silent=True)
        settings = (
            *(
                PanelSetting("drawbar", _typeset(footage), str(flutes[field]))
                for field, footage in b00_fields.FOOTAGES.items()
            ),
            self._volume(flutes["volume"]),
            *(self._condition(label, flutes[field], 0) for field, label in _ATTACK.items()),
            self._condition("Tremolo", flutes["tremolo"]),
        )
        return PanelSection(name, FLUTE_PARTS[name], settings, not flutes["volume"])

    def _effects(self, registration: Value) -> PanelSection:
        reverb = PanelSetting("volume", "Reverb", str(registration["reverb"]))
        tremolo = self._row("Tremolo", registration["tremolo"])
        return PanelSection("effects", "Reverb · Tremolo", (reverb, tremolo))

    def _rhythm(self, rhythm: Value, tempo: int) -> PanelSection:
        known = rhythm["button"] in rhythm["buttons"]
        pattern = _numbered(b00_fields.sounding(rhythm)) if known else "?"
        settings = (
            self._row(self._words["pattern"], pattern),
            self._button(rhythm["button"], {}),
            self._row(self._words["tempo"], tempo),
            self._volume(rhythm["volume"]),
            self._condition("Auto Variation", rhythm["auto_variation"]),
        )
        return PanelSection("rhythm", "Rhythm", settings)

    def _accompaniment(self, rhythm: Value) -> PanelSection:
        settings = (
            self._row(self._words["type"], rhythm["accompaniment_type"]),
            self._volume(rhythm["accompaniment_volume"]),
            self._condition("Solo Style", rhythm["solo_style"]),
            self._condition("Lower Percussion", rhythm["lower_percussion"]),
            self._condition("Pedal Percussion", rhythm["pedal_percussion"]),
        )
        return PanelSection("accompaniment", "Accompaniment", settings)

    def _chords(self, rhythm: Value) -> PanelSection:
        settings = (
            self._row("Auto Bass Chord", rhythm["auto_bass_chord"]),
            self._row("Melody On Chord", rhythm["melody_on_chord"]),
            self._condition("Lower Memory", rhythm["lower_memory"]),
            self._condition("Pedal Memory", rhythm["pedal_memory"]),
        )
        return PanelSection("chords", "A.B.C. · M.O.C.", settings)

    def _sustain(self, sustain: Value) -> PanelSection:
        def length(keyboard: str) -> str:
            return self._words["length"].format(length=sustain[f"{keyboard}_length"])

        settings = tuple(
            self._row(keyboard.title(), length(keyboard) if sustain[keyboard] else False)
            for keyboard in ("upper", "lower", "pedal")
        )
        return PanelSection("sustain", "Sustain", settings)

    def _levers(self, switch: Value, knee_lever: bool) -> PanelSection:
        settings = (
            self._row("Foot Switch", _numbered(switch["mode"])),
            *self._foot_switch_actions(switch),
            self._row("Knee Lever", knee_lever),
        )
        return PanelSection("levers", self._words["levers"], settings)

    def _foot_switch_actions(self, switch: Value) -> Iterator[PanelSetting]:
        if switch["mode"] == "rhythm":
            yield self._row(self._words["action"], _numbered(switch["rhythm_action"]))
        elif switch["mode"] == "glide":
            parts = [part.title() for part in ("upper", "lower", "lead") if switch[f"glide_{part}"]]
            yield self._row("Glide", ", ".join(parts) or False)

    def _volume(self, level: int) -> PanelSetting:
        return PanelSetting("volume", self._words["volume"], str(level))

    def _row(self, label: str, value: Value) -> PanelSetting:
        return PanelSetting("row", label, self._position(value))

    def _condition(self, label: str, value: Value, rest: Value = False) -> PanelSetting:
        return PanelSetting("condition", label, self._position(value), value == rest)

    def _position(self, value: Value) -> str:
        """Return a decoded value as the sheet prints it."""
        if isinstance(value, bool):
            value = "on" if value else "off"
        if value in ("on", "off"):
            return self._words[value]
        # The decoder says "code 4" where a bare number would be taken for a level.
        shown = str(value).replace("code ", "#")
        return shown[0].upper() + shown[1:]


def _numbered(choice: Value) -> str:
    """Return a choice's name, or its number after a sign that it has none."""
    return f"#{choice}" if isinstance(choice, int) else str(choice)


def _typeset(footage: str) -> str:
    for plain, sign in _TYPESET.items():
        footage = footage.replace(plain, sign)
    return footage
