"""`show` of an Electribe 2 pattern, or of a file of 250."""

from collections.abc import Iterator

from rich.text import Text

from mdrdisk.basics import text
from mdrdisk.display import console
from mdrdisk.display.console import Details, View
from mdrdisk.formats import field_values, fields
from mdrdisk.formats.field_values import Value
from mdrdisk.formats.piece import Piece
from mdrdisk.instruments.electribe import e2pat, e2pat_fields
from mdrdisk.instruments.electribe.e2pat_fields import STEPS_PER_BAR

_COLUMNS = {
    "Osc": "oscillator",
    "Filter": "filter_type",
    "Cut": "cutoff",
    "Res": "resonance",
    "Pitch": "pitch",
    "Level": "level",
    "Pan": "pan",
    "Voice": "voice_assign",
    "Last": "last_step",
    "Mute": "mute",
    "On": "steps_on",
}


def view(piece: Piece, details: Details) -> View:
    container = e2pat.parse(piece.file.data)
    if container.count > 1 and piece.file.part is None:
        return _overview(container)
    pattern = fields.decode(e2pat_fields.LAYOUT, container.pattern(piece.file.part))
    parts, slots = pattern.pop("part"), enumerate(pattern.pop("motion"), 1)
    motions = [{"slot": n, **motion} for n, motion in slots if motion["part"] != "unused"]
    for part in parts:
        part["steps_on"] = sum(step["on"] for step in part["step"])
        part |= e2pat_fields.named(part, e2pat_fields.PART, container.sampler)
    pattern |= e2pat_fields.named(pattern, e2pat_fields.GLOBALS, container.sampler)
    played = min(4, pattern["length"]) * STEPS_PER_BAR

    def render() -> console.Parts:
        model = "Electribe Sampler" if container.sampler else "Electribe 2"
        yield console.plain(f"{pattern['name']}: {model} pattern, {pattern['tempo']} BPM", "bold")
        yield console.plain(_words(pattern, ("name", "tempo")))
        if details.part is None:
            yield ""
            rows = [
                (str(n), *(_shown(p, f) for f in _COLUMNS.values())) for n, p in enumerate(parts, 1)
            ]
            yield console.table(
                ("No", *_COLUMNS), rows, right={*range(12)} - {1, 2, 8, 10}, wrap=(1, 2), tight=True
            )
            yield console.heading("Steps")
            yield from _grid(parts, played)
            yield from _curves(motions)
        for number, part in enumerate(parts, 1):
            if details.all or number == details.part:
                yield from _part(number, part)

    numbered = [m | {"part": 17} if m["part"] == "master FX" else m for m in motions]
    return View(
        {**pattern, "sampler": container.sampler, "parts": parts, "motions": numbered}, render
    )


def _shown(group: Value, field: str) -> str:
    return group.get(f"{field}_name") or field_values.show(group[field])


def _words(group: Value, skip: tuple[str, ...]) -> str:
    names = (name for name in group if name not in skip and not name.endswith("_name"))
    return "  ".join(f"{name}={_shown(group, name)}" for name in names)


def _part(number: int, part: Value) -> console.Parts:
    yield console.heading(f"Part {number}")
    yield console.plain(_words(part, ("step", "steps_on")))
    names = ("notes", "gate", "velocity", "trigger")
    rows = [
        (str(n), *(field_values.show(s[f]) for f in names))
        for n, s in enumerate(part["step"], 1)
        if s["on"]
    ]
    if rows:
        yield console.table(("step", *names), rows, right=(0, 2, 3))


def _grid(parts: Value, played: int) -> Iterator[Text]:
    on, tie, off = tuple(console.glyphs("■═·", "#=."))
    for number, part in enumerate(parts, 1):
        line = Text(f"{number:>4} ")
        for index, step in enumerate(part["step"][:played]):
            if index % STEPS_PER_BAR == 0:
                line.append(" ")
            sounding = tie if step["gate"] == "tie" else on
            mark = sounding if step["on"] else off
            line.append(mark, "dim" if part["mute"] or mark == off else "yellow")
        yield line


def _curves(motions: Value) -> Iterator[Text]:
    """Two steps to a character. A zero is a step where nothing was recorded."""
    levels = console.glyphs("▁▂▃▄▅▆▇█", "_.-~=+*#")
    if motions:
        yield console.heading("Motion sequences")
    for motion in motions:
        pairs = [max(motion["values"][at : at + 2]) for at in range(0, len(motion["values"]), 2)]
        curve = "".join(levels[min(7, value // 16)] if value else " " for value in pairs)
        owner = f"part {motion['part']}" if isinstance(motion["part"], int) else motion["part"]
        label = f"{motion['slot']:>4}  {owner:10} {motion['destination']!s:17} "
        yield Text.assemble(label, (curve.rstrip(), "cyan"))


def _overview(container: e2pat.Container) -> View:
    layout = e2pat_fields.GLOBALS[:4]
    patterns = [
        {"number": n, **fields.decode(layout, container.data, container.offset(n))}
        for n in range(1, container.count + 1)
    ]

    def render() -> console.Parts:
        yield console.plain(
            f"{text.count(len(patterns), 'Electribe pattern')}; name one as FILE:12", "bold"
        )
        cells = [
            f"{p['number']:>3} {text.printable(p['name']):16.16} {p['tempo']:5}" for p in patterns
        ]
        rows = -(-len(cells) // 3)
        yield Text("\n".join(" ".join(cells[row::rows]) for row in range(rows)))

    return View({"patterns": patterns}, render)
