"""`show` of a song by way of MIDI, and of a catalogue, for formats with no view of their own."""

from mdrdisk.basics import report, text
from mdrdisk.display import console
from mdrdisk.display.performance import Performance
from mdrdisk.display.view import Details, View
from mdrdisk.formats.file_format import SMF
from mdrdisk.formats.piece import Piece
from mdrdisk.midi import coding, smf
from mdrdisk.midi.events import is_meta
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
