"""`show` of an Electone's files. Settings have a module of their own."""

from mdrdisk.basics import text
from mdrdisk.display import console
from mdrdisk.display.console import Details, View
from mdrdisk.display.performance import Performance
from mdrdisk.formats.piece import Piece
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electone import b00_view, evt, evt_midi
from mdrdisk.instruments.electone.formats import B00, EVT, R00
from mdrdisk.instruments.electone.handlers import load


def view(piece: Piece, details: Details) -> View | None:
    views = {B00: b00_view.view, R00: b00_view.undecoded, EVT: _performance}
    return views[piece.format](piece.file, details) if piece.format in views else None


def _performance(song_file: SongFile, details: Details) -> View:
    song = load(song_file)
    music = Performance(evt_midi.to_midi(song), {evt.PERCUSSION, evt.CONTROL})
    seconds, has_clock = song.milliseconds / 1000, evt.CLOCK in song.stream
    changes = [
        (round(music.map.seconds(tick), 3), message[1] + 1)
        for tick, message in music.events
        if message[0] == 0xC0 | evt.CONTROL
    ]
    voices = {n: music.instruments(n) if n in evt.BACKING else [] for n in music.channels}
    xg = {n: music.xg_voices(n) if n in evt.BACKING else [] for n in music.channels}
    leads_on = evt.NEXT_SONG in song.stream

    def parts() -> console.Parts:
        yield console.plain(song.title or song_file.name, "bold")
        listed = [f"{number} at {text.clock(when)}" for when, number in changes]
        yield console.facts(
            ("Format", "Electone performance (EVT)"),
            ("Length", f"{text.clock(seconds)}, {text.count(music.notes, 'note')}"),
            ("Tempo", music.tempo if has_clock else "free (no clock was recorded)"),
            ("Key", music.estimated_key),
            ("Registrations", text.first_few(listed, None if details.all else 12)),
            ("Next Song", "loads the next song's settings" if leads_on else ""),
        )
        most = None if details.all else 3
        cells = {n: [evt.PARTS[n], text.first_few(names, most)] for n, names in xg.items()}
        yield from music.parts(["Part", "Voice"], cells)

    json = {"title": song.title, **music.json(), "seconds": seconds, "next_song": leads_on}
    if not has_clock:
        json |= {"tempo": None, "tempo_range": None}
    json["parts"] = [
        {"channel": n + 1, "name": evt.PARTS[n], "instruments": names, "voices": xg[n]}
        | music.part_json(n)
        for n, names in voices.items()
    ]
    json["registration_changes"] = [{"seconds": s, "registration": n} for s, n in changes]
    return View(json, parts)
