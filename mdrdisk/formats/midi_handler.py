"""The handler of plain MIDI files, which belong to no instrument."""

from mdrdisk.formats.handler import Handler
from mdrdisk.formats.song_file import SongFile
from mdrdisk.midi import coding, smf, summary
from mdrdisk.midi.events import Midi


class MidiHandler(Handler):
    def to_midi(self, file: SongFile) -> Midi:
        return coding.read(self.recode(file, ".mid"))

    def from_midi(self, song: Midi, title: str, extension: str) -> bytes:
        return coding.write(song)

    def recode(self, file: SongFile, extension: str) -> bytes:
        data = smf.unwrap(file.data)
        summary.inspect(data)
        return data


HANDLER = MidiHandler()
