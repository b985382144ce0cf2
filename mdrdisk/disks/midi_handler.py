from typing import TYPE_CHECKING

from mdrdisk import report
from mdrdisk.condition import Condition
from mdrdisk.disks.handler import Handler
from mdrdisk.disks.song_file import Item
from mdrdisk.errors import FormatError
from mdrdisk.midi import smf, summary

if TYPE_CHECKING:
    from mdrdisk.midi.midifile import Midi


def inspect(data: bytes) -> summary.Summary:
    """Warn of damage, and refuse a file that has nothing to play before it."""
    found = summary.Summary(data, timed=False)
    if found.damage and not found.channels:
        raise FormatError(f"a MIDI file that {found.damage}, before its first note")
    if found.damage:
        report.note(f"the file {found.damage}, and plays only up to there")
    return found


class SmfHandler(Handler):
    signature = "'MThd'"

    def to_midi(self, item: Item) -> "Midi":
        from mdrdisk.midi import midifile

        data = smf.unwrap(item.data)
        inspect(data)
        return midifile.read(data)

    def from_midi(self, song: "Midi", title: str, extension: str) -> bytes:
        from mdrdisk.midi import midifile

        return midifile.write(song)

    def recode(self, item: Item, extension: str) -> bytes:
        data = smf.unwrap(item.data)
        inspect(data)
        return data

    def condition(self, data: bytes, *, timed: bool = False) -> Condition:
        return summary.condition(data, timed=timed)


HANDLER = SmfHandler()
