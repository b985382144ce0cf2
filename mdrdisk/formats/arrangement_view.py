"""`show --for MODEL`: which part goes where and why, with a piano roll of the result."""

from mdrdisk.basics import text
from mdrdisk.basics.messages import Message
from mdrdisk.display import console
from mdrdisk.display.performance import Performance, colour
from mdrdisk.display.view import View
from mdrdisk.midi.arranging.arrangement import Arrangement, Route
from mdrdisk.midi.events import Midi


def voices_of(made: Arrangement, source: Midi) -> dict[Route, str]:
    voices = Performance(source, set())
    return {
        route: "Drums" if route.part == "drums" else voices.instruments(route.channel)[0]
        for route in made.routes
    }


def view(made: Arrangement, source: Midi, title: str, model: str) -> View:
    voices = voices_of(made, source)
    unpitched = {route.new_channel for route in made.routes if route.part == "drums"}
    silent = {route.channel for route in made.routes if route.place == "nowhere"}
    hidden = {n for n in unpitched if n is not None} | (set() if made.is_changed else silent)

    def place(route: Route) -> console.Cell:
        if route.new_channel is None:
            return console.plain(route.place_in_words, "dim")
        moved = route.place == "synthesizer" and route.new_channel != route.channel
        words = f"channel {route.new_channel + 1}" if moved else route.place_in_words
        return console.plain(words, colour(route.new_channel))

    def parts() -> console.Parts:
        yield console.plain(f"{title} on the {model}", "bold")
        rows: list[list[console.Cell]] = [
            [route.channel + 1, voices[route], f"{route.notes:,}", place(route), _why(route)]
            for route in sorted(made.routes, key=lambda route: (route.channel, -route.notes))
        ]
        if rows:
            headers = ("Channel", "Voice", "Notes", "Goes to", "Why")
            yield console.table(headers, rows, right=(0, 2), wrap=[4], tight=True)
        yield from Performance(made.song, hidden).roll()
        total = sum(route.notes for route in made.routes)
        yield f"\n{total - made.dropped:,} of {text.count(total, 'note')} will sound."

    described = {
        "model": model,
        "changed": made.is_changed,
        "parts": [_json(route) for route in made.routes],
        "folded": made.folded,
        "doubled": made.doubled,
        "dropped": made.dropped,
    }
    return View({"arrangement": described}, parts)


def _why(route: Route) -> str:
    why = Message(route.why)
    return f"{route.part}: {why}" if route.part in ("melody", "bass", "harmony") else why


def _json(route: Route) -> dict[str, object]:
    return {
        "channel": route.channel + 1,
        "part": route.part,
        "place": route.place,
        "new_channel": None if route.new_channel is None else route.new_channel + 1,
        "notes": route.notes,
        "why": str(Message(route.why)),
    }
