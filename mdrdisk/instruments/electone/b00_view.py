"""`show` of an Electone's settings."""

from collections.abc import Iterator

from rich.text import Text

from mdrdisk.basics import text
from mdrdisk.basics.errors import NotFoundError, UsageError
from mdrdisk.display import console
from mdrdisk.display.console import Details, View
from mdrdisk.formats import field_values, fields
from mdrdisk.formats.field_values import Value
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electone import b00, b00_fields, b00_rhythm, drums
from mdrdisk.instruments.electone.b00_fields import FOOTAGES, VOICE_PARTS
from mdrdisk.instruments.electone.b00_rhythm import TICKS_PER_BEAT, Pattern

BLOCKS = ("registrations", "voices", "flutes", "patterns", "sequences")


def view(song_file: SongFile, details: Details) -> View:
    file = b00.parse(song_file.data)
    file.note_faults()
    decoded = fields.decode(b00_fields.record(file).layout, song_file.data) if file.model else {}
    _add_names(decoded)
    settings = _Settings(file, decoded)
    patterns = [
        {"name": p.name, "hits": p.hits, **decoded["pattern"][p.name]} for p in settings.patterns
    ]
    json = {
        "model": file.model.name if file.model else None,
        "model_byte": song_file.data[b00.MODEL_AT],
        "registrations": settings.registrations,
        "shift_order": decoded.get("shift_order", []),
        "user_voices": decoded.get("user_voice", []),
        "user_flutes": decoded.get("user_flute", []),
        "patterns": patterns,
        "sequences": decoded.get("sequence", []),
        "bad_blocks": [block.name for block in file.blocks if not block.sound],
    }
    chosen = list(settings.parts(song_file.name, details))
    return View(json, lambda: chosen)


def _add_names(decoded: Value) -> None:
    for registration in decoded.get("registration", ()):
        for part in map(registration.get, VOICE_PARTS):
            part["button_names"] = {b: b00_fields.voice_name(v) for b, v in part["buttons"].items()}
            part["voice_name"] = part["button_names"].get(part["button"])
    for voice in decoded.get("user_voice", ()):
        voice["voice_name"] = b00_fields.voice_name(voice["voice"])


def _name(value: Value) -> str:
    return f"#{value}" if isinstance(value, int) else str(value)


def _voice(value: Value) -> str:
    return b00_fields.voice_name(value) or _name(value)


def _words(group: Value, skip: Value = ()) -> str:
    shown = (item for item in group.items() if item[0] != "buttons" and item[0] not in skip)
    return "  ".join(f"{name}={field_values.show(value)}" for name, value in shown)


def _buttons(part: str, registration: Value) -> str:
    name = _name if part == "rhythm" else _voice
    return _words({button: name(value) for button, value in registration[part]["buttons"].items()})


class _Settings:
    def __init__(self, file: b00.B00, decoded: Value) -> None:
        self.file, self.decoded = file, decoded
        self.registrations = decoded.get("registration", [])
        self.patterns = b00_rhythm.patterns(file)

    def parts(self, name: str, details: Details) -> console.Parts:
        yield console.plain(f"{name}: Electone settings, {self.file.model_name}", "bold")
        if not self.file.model:
            yield "This model's layout is not decoded. The file can be stored and copied as it is."
            return
        if details.block not in (None, *BLOCKS):
            raise UsageError("expected-block", blocks=BLOCKS, typed=details.block)
        blocks = [block for block in BLOCKS if details.all or block == details.block]
        numbers = list(details.registration)
        if not numbers and (BLOCKS[0] in blocks or details.buttons):
            numbers = list(range(1, len(self.registrations) + 1))
        if details.all or not (blocks or numbers or details.pattern):
            yield from self._summary()
        for number in numbers:
            yield from self._registration(number, details.buttons or details.all)
        methods = (self._shift_order, self._voices, self._flutes, self._patterns, self._sequences)
        views = dict(zip(BLOCKS, methods, strict=True))
        for block in blocks:
            found = list(views[block]())
            yield console.heading("Shift order" if block == BLOCKS[0] else f"User {block}")
            yield from found or ["None in this file."]
        if details.pattern:
            wanted = [p for p in self.patterns if p.name == details.pattern.upper()]
            if not wanted:
                remedy = "advice.pattern-names" if self.patterns else ""
                raise NotFoundError("pattern-absent", remedy, pattern=details.pattern)
            yield from _grid(wanted[0])

    def _summary(self) -> console.Parts:
        def voice(registration: Value, *parts: str) -> Text:
            part = max((registration[name] for name in parts), key=lambda p: p["volume"])
            name, button = _voice(b00_fields.sounding(part)), str(part["button"])
            if name.startswith("#") and button.replace("_", "").isalpha():
                name += f" {button}"  # the button's name is the only hint at an unknown voice
            return console.plain(name if part["volume"] else "-")

        rows = [
            (
                number,
                r["tempo"],
                _name(b00_fields.sounding(r["rhythm"])),
                voice(r, "upper1", "upper2"),
                voice(r, "lower1", "lower2"),
                voice(r, "lead"),
                voice(r, "pedal1", "pedal2"),
            )
            for number, r in enumerate(self.registrations, 1)
        ]
        headers = ("Reg", "Tempo", "Rhythm", "Upper", "Lower", "Lead", "Pedal")
        yield console.table(headers, rows, right=(0, 1), wrap=(3, 4, 5, 6), tight=True)
        used = [pattern for pattern in self.patterns if pattern.hits]
        hits = text.count(sum(pattern.hits for pattern in used), "hit")
        sequences = enumerate(self.decoded.get("sequence", ()), 1)
        bars = [f"{n}: {text.count(len(steps), 'bar')}" for n, steps in sequences if steps]
        voices, flutes = (len(self.decoded.get(name, ())) for name in ("user_voice", "user_flute"))
        yield console.facts(
            ("Shift order", field_values.show(self.decoded.get("shift_order", []))),
            ("User sounds", f"{text.count(voices, 'voice')}, {text.count(flutes, 'flute')}"),
            ("Patterns", f"{len(used)} in use, {hits}" if used else "none"),
            ("Sequences", ", ".join(bars) or "none"),
        )

    def _registration(self, number: int, buttons: bool) -> console.Parts:
        if not 1 <= number <= len(self.registrations):
            raise NotFoundError(
                "no-such-registration", count=len(self.registrations), number=number
            )
        registration = self.registrations[number - 1]
        yield console.heading(f"Registration {number}")
        parts = [registration[name] for name in VOICE_PARTS]
        rows = [["voice", *(_voice(b00_fields.sounding(part)) for part in parts)]]
        rows += (
            [field, *(field_values.show(part.get(field, "-")) for part in parts)]
            for field in parts[0]
            if field not in ("buttons", "button_names", "voice_name")
        )
        for first, last in ((0, 4), (4, 7)):
            cut = [[row[0], *row[first + 1 : last + 1]] for row in rows]
            yield console.table(("", *VOICE_PARTS[first:last]), cut)
            yield ""
        rhythm = registration["rhythm"]
        yield console.facts(
            *(
                (name, field_values.show(registration[name]))
                for name in ("tempo", "reverb", "tremolo")
            ),
            ("rhythm", f"{_name(b00_fields.sounding(rhythm))}  {_words(rhythm)}"),
            *((name, _words(registration[name])) for name in ("sustain", "foot_switch")),
        )
        for name in ("upper_flutes", "lower_flutes"):
            yield from _drawbars(name, registration[name])
        if buttons:
            yield console.heading(f"Behind the buttons of registration {number}")
            for_parts = ((part, _buttons(part, registration)) for part in (*VOICE_PARTS, "rhythm"))
            yield console.facts(*for_parts)

    def _shift_order(self) -> console.Parts:
        yield field_values.show(self.decoded.get("shift_order", []))

    def _voices(self) -> console.Parts:
        if voices := self.decoded.get("user_voice"):
            rows = [(n, v["name"], _voice(v["voice"])) for n, v in enumerate(voices, 1)]
            yield console.table(("No", "Name", "Made from"), rows, right=[0])

    def _flutes(self) -> console.Parts:
        for number, flutes in enumerate(self.decoded.get("user_flute", ()), 1):
            yield from _drawbars(f"user_flute.{number}", flutes)

    def _patterns(self) -> console.Parts:
        for pattern in self.patterns:
            yield from _grid(pattern) if pattern.hits else ()

    def _sequences(self) -> console.Parts:
        if sequences := self.decoded.get("sequence"):
            yield console.facts(
                *((str(n), " ".join(s) or "empty") for n, s in enumerate(sequences, 1))
            )


def _drawbars(name: str, flutes: Value) -> Iterator[Text]:
    """Pulled out downward, with the other settings beside them."""
    yield console.heading(name)
    others = [f"{k}={field_values.show(v)}" for k, v in flutes.items() if k not in FOOTAGES]
    yield Text("".join(f"{label:^7}" for label in FOOTAGES.values()) + f"  {others[0]}")
    rest = others[1:]
    for level in range(1, 9):
        cells = (_drawbar_cell(flutes[footage], level) for footage in FOOTAGES)
        beside = " ".join(rest[level - 1 :]) if level == 8 else rest[level - 1]
        yield Text.assemble(("".join(f"{cell:^7}" for cell in cells), "cyan"), f"  {beside}")


def _drawbar_cell(setting: int, level: int) -> str:
    """The bar, with its setting below its end."""
    if level <= setting:
        return console.glyphs("██", "##")
    return str(setting) if level == setting + 1 else ""


def _grid(pattern: Pattern) -> Iterator[Text]:
    """A row for each drum, as fine as the hits need. A hit is shown as its accent."""
    yield console.heading(
        f"Pattern {pattern.name}: {pattern.beats} beats, {text.count(pattern.hits, 'hit')}"
    )
    hits = [hit for bar in pattern.bars for hit in bar]
    step = next(n for n in (6, 4, 3, 2, 1) if all(hit.tick % n == 0 for hit in hits))
    beats = max([min(pattern.beats, 6), *(hit.tick // TICKS_PER_BEAT + 1 for hit in hits)])
    per_beat, dot = TICKS_PER_BEAT // step, console.glyphs("·", ".")
    struck = {(n, h.track, h.tick): h.accent for n, bar in enumerate(pattern.bars) for h in bar}
    places = [(bar, beat) for bar in (0, 1) for beat in range(beats)]
    fit = 61 // (per_beat + 1)
    per_line = len(places) if fit >= len(places) else min(fit, beats)
    for first in range(0, len(places), per_line):
        line = places[first : first + per_line]
        labels = (f"{bar + 1}.{beat + 1}".ljust(per_beat) for bar, beat in line)
        yield Text(f"{'':18}{' '.join(labels)}".rstrip(), "dim")
        for track in sorted({hit.track for hit in hits}):
            row = Text(f"{track + 1:>2} {drums.drum(pattern.instruments[track]).name:14}")
            for bar, beat in line:
                row.append(" ")
                for tick in range(beat * TICKS_PER_BEAT, (beat + 1) * TICKS_PER_BEAT, step):
                    accent = struck.get((bar, track, tick))
                    row.append(*((dot, "dim") if accent is None else (str(accent), "bold yellow")))
            yield row


def undecoded(file: SongFile, details: Details) -> View:
    """An R00's view has the keys of a B00's view, all empty."""

    def parts() -> console.Parts:
        yield console.plain(f"{file.name}: Electone settings, HS or HX series", "bold")
        yield console.plain("They are not decoded. The file can be stored and copied as it is.")

    keys = ("registrations", "shift_order", "user_voices", "user_flutes", "patterns", "sequences")
    model_byte = file.data[b00.MODEL_AT] if len(file.data) > b00.MODEL_AT else None
    empty: dict[str, object] = {key: [] for key in (*keys, "bad_blocks")}
    return View({"model": None, "model_byte": model_byte, **empty}, parts)
