"""`show` of a catalogue that has no view of its own."""

from mdrdisk.display import console
from mdrdisk.display.view import Details, View
from mdrdisk.formats import detection
from mdrdisk.formats.song_file import SongFile


def view(file: SongFile, details: Details) -> View:
    format = detection.identify(file)
    songs = [(n, song) for n, song in enumerate(format.listed(file.data), 1) if song.title]

    def parts() -> console.Parts:
        yield console.plain(f"{file.name}: {format.noun}", "bold")
        rows = [(number, song.title, ", ".join(song.files)) for number, song in songs]
        yield console.table(("No", "Title", "Files"), rows, right=[0], wrap=(1, 2))

    return View(
        {"songs": [{"number": n, "title": s.title, "files": s.files} for n, s in songs]}, parts
    )
