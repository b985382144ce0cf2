"""MIDI files whose channels are an Electone's."""

from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electone import evt, markers, to_gm
from mdrdisk.midi.events import Midi

_REAL_TIME = {evt.RHYTHM_START: b"\xfa", evt.RHYTHM_STOP: b"\xfc", evt.OTHER_STOP: b"\xfc"}


class ElectoneDialect:
    def __init__(self) -> None:
        self.part_names = {n: name for n, name in enumerate(evt.PARTS) if n not in evt.BACKING}
        self.unpitched = {evt.PERCUSSION}

    def recognises(self, song: Midi) -> bool:
        return markers.is_electone(song)

    def to_gm(self, song: Midi, file: SongFile) -> Midi:
        return to_gm.convert(song, file.settings)

    def on_cable(self, message: bytes) -> bytes:
        return _REAL_TIME.get(markers.unmark(message), b"")


DIALECT = ElectoneDialect()
