"""What an ep piano in omni mode would make of a song that was not arranged for it."""

from collections import Counter
from typing import NamedTuple

from mdrdisk.formats import registry
from mdrdisk.instruments.roland_ep import ep
from mdrdisk.midi import gm
from mdrdisk.midi.events import Midi, TempoMap, is_note_on


class ProgramChange(NamedTuple):
    seconds: float
    channel: int
    program: int
    meant: str
    tone: str | None  # None where the piano ignores it


class Preview(NamedTuple):
    changes: list[ProgramChange]
    folded: Counter[int]
    drum_notes: Counter[int]  # by channel
    ignored: Counter[str]


def preview(song: Midi, model: str) -> Preview:
    drums = gm.drum_channels_of(song)
    drums |= dialect.unpitched if (dialect := registry.dialect_of(song)) else set()
    piano, tempo = ep.EpSimulation(model), TempoMap(song)
    result = Preview([], piano.folded, Counter(), piano.ignored)
    for tick, message in song.events():
        if message[0] > 0xF0:
            continue
        ignored, channel = piano.ignored.total(), message[0] & 15
        piano.receive(message)
        heard = piano.ignored.total() == ignored
        if message[0] >> 4 == 0xC:
            meant = "drum kit" if channel in drums else gm.NAMES[message[1]]
            tone = ep.TONES[piano.tone] if heard else None
            result.changes.append(
                ProgramChange(tempo.seconds(tick), channel + 1, message[1] + 1, meant, tone)
            )
        elif is_note_on(message) and channel in drums and heard:
            result.drum_notes[channel + 1] += 1
    return result
