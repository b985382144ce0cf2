from typing import TYPE_CHECKING

from mdrdisk import limits, report
from mdrdisk.condition import Condition
from mdrdisk.disks.handler import Handler
from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import FormatError
from mdrdisk.instruments.electone import evt
from mdrdisk.midi import signatures

if TYPE_CHECKING:
    from mdrdisk.midi.midifile import Midi


def load(song_file: SongFile) -> evt.Evt:
    """From an EVT file or its listing, with a warning if it is damaged."""
    data = song_file.data
    if signatures.is_evt_text(data, ""):
        from mdrdisk.instruments.electone import evt_text

        data = evt_text.read(data).to_bytes()
    song = evt.parse(data)
    if song.damage:
        report.note(f"the file {song.damage}, and plays only up to there")
    return song


def _write(song: evt.Evt, extension: str) -> bytes:
    if extension != ".txt":
        return song.to_bytes()
    from mdrdisk.instruments.electone import evt_text

    listing = evt_text.write(song)
    if len(listing) > limits.LISTING_BYTES:
        raise FormatError(f"its listing would pass {limits.LISTING_BYTES // limits.MIB} MiB")
    return listing


class EvtHandler(Handler):
    signature = "FE and 'COM-ESEQ'"

    def to_midi(self, song_file: SongFile) -> "Midi":
        from mdrdisk.instruments.electone import evt_to_midi

        return evt_to_midi.convert(load(song_file))

    def from_midi(self, song: "Midi", title: str, extension: str) -> bytes:
        from mdrdisk.instruments.electone import midi_to_evt

        return _write(midi_to_evt.convert(song, title), extension)

    def recode(self, song_file: SongFile, extension: str) -> bytes:
        return _write(load(song_file), extension)

    def condition(self, data: bytes, *, timed: bool = False) -> Condition:
        seconds = evt.parse(data).milliseconds / 1000 if timed else None
        return evt.condition(data)._replace(seconds=seconds)


HANDLER = EvtHandler()
