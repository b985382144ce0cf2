from typing import TYPE_CHECKING

from mdrdisk import report
from mdrdisk.condition import Condition
from mdrdisk.disks.handler import Handler
from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import FormatError
from mdrdisk.midi import smf, summary
from mdrdisk.midi.summary import Summary

if TYPE_CHECKING:
    from mdrdisk.midi.midifile import Midi


def inspect(data: bytes) -> Summary:
    """Warn of damage, and refuse a file that has nothing to play before it."""
    found = Summary(data, timed=False)
    if found.damage and not found.channels:
        raise FormatError(f"a MIDI file that {found.damage}, before its first note")
    if found.damage:
        report.note(f"the file {found.damage}, and plays only up to there")
    return found


class SmfHandler(Handler):
    signature = "'MThd'"

    def to_midi(self, song_file: SongFile) -> "Midi":
        from mdrdisk.midi import midifile

        data = smf.unwrap(song_file.data)
        inspect(data)
        return midifile.read(data)

    def from_midi(self, song: "Midi", title: str, extension: str) -> bytes:
        from mdrdisk.midi import midifile

        return midifile.write(song)

    def recode(self, song_file: SongFile, extension: str) -> bytes:
        data = smf.unwrap(song_file.data)
        inspect(data)
        return data

    def condition(self, data: bytes, *, timed: bool = False) -> Condition:
        return summary.condition(data, timed=timed)


HANDLER = SmfHandler()
