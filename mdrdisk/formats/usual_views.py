"""What `show` tells of a song, a catalogue or an arrangement, if no instrument has a view."""

from mdrdisk.basics import report, text
from mdrdisk.basics.messages import Message
from mdrdisk.display import console
from mdrdisk.display.console import Details, View
from mdrdisk.display.performance import Performance, colour
from mdrdisk.formats.file_format import SMF
from mdrdisk.formats.piece import Piece
from mdrdisk.midi import coding, smf
from mdrdisk.midi.arranging.arrangement import Arrangement, Route
from mdrdisk.midi.events import Midi, is_meta
from mdrdisk.midi.summary import Summary


def song_view(piece: Piece, details: Details, kind: str = "") -> View:
    """`kind` words the format, for a song that is shown by way of MIDI."""
    song_file, format, song = piece.file, piece.format, piece.as_read
    report.forward(piece.told)
    summary = Summary(
        smf.unwrap(song_file.data) if format is SMF else coding.write(song), timed=False
    )
    dialect = piece.dialect
    own_parts = dialect.part_names if dialect else {}
    music = Performance(song, dialect.unpitched if dialect else set())
    title = song_file.title or song.title
    meters = (m for _, m in music.events if is_meta(m, smf.METER) and len(m) > 3)
    meter = ", ".join(dict.fromkeys(f"{m[2]}/{2 ** min(m[3], 8)}" for m in meters))
    instruments = {
        n: [own_parts[n]] if n in own_parts else music.instruments(n) for n in music.channels
    }
    is_xg = summary.standard == "XG"
    voices = {
        n: music.xg_voices(n) if is_xg and n not in own_parts else instruments[n]
        for n in instruments
    }
    if format is SMF:
        kind = f"MIDI type {summary.format}, {text.count(summary.tracks, 'track')}"

    def parts() -> console.Parts:
        yield console.plain(title or song_file.name, "bold")
        standard = f", {summary.standard}" if summary.standard else ""
        yield console.facts(
            ("Format", (kind or format.noun) + standard),
            ("Length", f"{text.clock(music.seconds)}, {text.count(music.notes, 'note')}"),
            ("Tempo", music.tempo),
            ("Meter", meter),
            ("Key", music.estimated_key),
        )
        most = None if details.all else 3
        cells = {n: [text.first_few(names, most)] for n, names in voices.items()}
        yield from music.parts(["Instrument"], cells)

    described = [
        {"channel": n + 1, "instruments": names, "voices": voices[n], **music.part_json(n)}
        for n, names in instruments.items()
    ]
    header = {
        "title": title,
        "smf": summary.format,
        "tracks": summary.tracks,
        "standard": summary.standard,
        "meter": meter or None,
    }
    return View({**header, **music.json(), "parts": described}, parts)


def catalogue_view(piece: Piece) -> View:
    file, format = piece.file, piece.format
    songs = [(n, song) for n, song in enumerate(format.listed(file.data), 1) if song.title]

    def parts() -> console.Parts:
        yield console.plain(f"{file.name}: {format.noun}", "bold")
        rows = [(number, song.title, ", ".join(song.files)) for number, song in songs]
        yield console.table(("No", "Title", "Files"), rows, right=[0], wrap=(1, 2))

    return View(
        {"songs": [{"number": n, "title": s.title, "files": s.files} for n, s in songs]}, parts
    )


def voices_of(made: Arrangement, source: Midi) -> dict[Route, str]:
    """A part that only seemed to be drums shows its own voice, so that a mistake can be seen."""
    voices = Performance(source, set())
    return {
        route: "Drums"
        if route.part == "drums" and route.why != "why.one-key"
        else voices.instruments(route.channel)[0]
        for route in made.routes
    }


def arrangement_view(made: Arrangement, source: Midi, title: str, model: str) -> View:
    voices = voices_of(made, source)
    unpitched = {route.new_channel for route in made.routes if route.part == "drums"}
    silent = {route.channel for route in made.routes if route.place == "nowhere"}
    hidden = {n for n in unpitched if n is not None} | (set() if made.is_changed else silent)
    total, sounding = sum(route.notes for route in made.routes), made.sounding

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
        merged = f", after merging {made.doubled:,} with others" if made.doubled else ""
        yield f"\n{sounding:,} of {text.count(total, 'note')} will sound{merged}."

    described = {
        "model": model,
        "changed": made.is_changed,
        "parts": [_json(route) for route in made.routes],
        "notes": total,
        "sounding": sounding,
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
