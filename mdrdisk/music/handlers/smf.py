from typing import TYPE_CHECKING

from mdrdisk import report
from mdrdisk.errors import FormatError
from mdrdisk.formats import smf, smf_summary
from mdrdisk.formats.condition import Condition
from mdrdisk.music.handlers import Handler
from mdrdisk.music.item import Item

if TYPE_CHECKING:
    from mdrdisk.formats.midi import Midi


def inspect(data: bytes) -> smf_summary.Summary:
    """Warn of damage, and refuse a file that has nothing to play before it."""
    summary = smf_summary.Summary(data, timed=False)
    if summary.damage and not summary.channels:
        raise FormatError(f"a MIDI file that {summary.damage}, before its first note")
    if summary.damage:
        report.note(f"the file {summary.damage}, and plays only up to there")
    return summary


class SmfHandler(Handler):
    signature = "'MThd'"

    def to_midi(self, item: Item) -> "Midi":
        from mdrdisk.formats import midi

        data = smf.unwrap(item.data)
        inspect(data)
        return midi.read(data)

    def from_midi(self, song: "Midi", title: str, extension: str) -> bytes:
        from mdrdisk.formats import midi

        return midi.write(song)

    def recode(self, item: Item, extension: str) -> bytes:
        data = smf.unwrap(item.data)
        inspect(data)
        return data

    def condition(self, data: bytes, *, timed: bool = False) -> Condition:
        return smf_summary.condition(data, timed=timed)


HANDLER = SmfHandler()
