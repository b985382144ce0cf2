"""`show` of an Electone performance."""

from mdrdisk.basics import text
from mdrdisk.display import console
from mdrdisk.display.performance import Performance, colour, first_few
from mdrdisk.display.view import Request, View
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electone import evt, evt_to_midi
from mdrdisk.instruments.electone.evt_handler import load


def view(song_file: SongFile, request: Request) -> View:
    song = load(song_file)
    music = Performance(evt_to_midi.convert(song), {evt.PERCUSSION, evt.CONTROL})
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
            ("Key", f"{music.key} (estimated)" if music.key else ""),
            ("Registrations", first_few(listed, request.all, 12)),
            ("Next Song", "loads the next song's settings" if leads_on else ""),
        )
        rows = [
            (
                console.plain(n + 1, colour(n)),
                evt.PARTS[n],
                first_few(names, request.all),
                f"{music.keys[n].total():,}",
                music.compass(n),
            )
            for n, names in xg.items()
        ]
        if rows:
            yield ""
            yield console.table(
                ("Channel", "Part", "Voice", "Notes", "Range"), rows, right=(0, 3), wrap=[2]
            )
        yield from music.roll()

    json = {"title": song.title, **music.json(), "seconds": seconds, "next_song": leads_on}
    json |= {} if has_clock else {"tempo": None, "tempo_range": None}
    json["parts"] = [
        {
            "channel": n + 1,
            "name": evt.PARTS[n],
            "instruments": names,
            "voices": xg[n],
            "notes": music.keys[n].total(),
            "range": music.compass(n),
        }
        for n, names in voices.items()
    ]
    json["registration_changes"] = [{"seconds": s, "registration": n} for s, n in changes]
    return View(json, parts)
