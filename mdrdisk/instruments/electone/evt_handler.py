from mdrdisk.basics import report
from mdrdisk.contracts.disk import ascii_title
from mdrdisk.formats.handler import Handler
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electone import evt, evt_text, evt_to_midi, markers, midi_to_evt
from mdrdisk.midi.events import Midi


def load(file: SongFile) -> evt.Evt:
    """From an EVT file or its listing, with a warning if it is damaged."""
    data = evt_text.read(file.data).to_bytes() if evt.is_listing(file.data) else file.data
    song = evt.parse(data)
    if song.damage:
        report.note("plays-up-to-damage", damage=song.damage)
    return song


class EvtHandler(Handler):
    def to_midi(self, file: SongFile) -> Midi:
        return evt_to_midi.convert(load(file))

    def from_midi(self, song: Midi, title: str, extension: str) -> bytes:
        fitted = ascii_title(title, evt.TITLE_LENGTH) if evt.fit_title(title) else ""
        data = midi_to_evt.convert(song, fitted)
        return evt_text.write(evt.parse(data)) if extension == ".txt" else data

    def tell_silent_parts(self, song: Midi) -> None:
        if not markers.is_electone(song):
            report.note("only-with-xg")

    def recode(self, file: SongFile, extension: str) -> bytes:
        song = load(file)
        return evt_text.write(song) if extension == ".txt" else song.to_bytes()

    def can_retitle(self, file: SongFile) -> bool:
        return not evt.is_listing(file.data)

    def retitled(self, data: bytes, title: str) -> bytes:
        return evt.parse(data).titled(ascii_title(title, evt.TITLE_LENGTH)).to_bytes()
