"""`show` of a MIDI file."""

from mdrdisk.basics import text
from mdrdisk.display import console
from mdrdisk.display.performance import Performance
from mdrdisk.display.view import Details, View
from mdrdisk.formats import detection, registry
from mdrdisk.formats.song_file import SongFile
from mdrdisk.midi import coding, smf
from mdrdisk.midi.events import is_meta
from mdrdisk.midi.summary import Summary


def view(song_file: SongFile, details: Details, kind: str = "") -> View:
    """`kind` words the format, for a song that is shown by way of MIDI."""
    format = detection.identify(song_file)
    song = format.handler.to_midi(song_file)
    summary = Summary(
        smf.unwrap(song_file.data) if format is registry.SMF else coding.write(song), timed=False
    )
    dialect = registry.dialect_of(song)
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
    if format is registry.SMF:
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
