"""The silence before and after a factory song, in which the piano gets ready and rings out."""

import math
from dataclasses import replace

from mdrdisk.midi import gm
from mdrdisk.midi.events import END, Midi, TempoMap, Track, as_track, is_note_on

_BEFORE, _AFTER = 2.5, 2.0  # seconds, checked on two factory songs


def added(song: Midi) -> Midi:
    """Lengthen the silence at either end, where it is shorter. The tempo stays first."""
    events, tempo = as_track(song.events()), TempoMap(song)
    first = next((tick for tick, message in events if is_note_on(message)), None)
    if first is None:
        return song
    played = zip(reversed(events.ticks), reversed(events.messages), strict=True)
    last = next(tick for tick, message in played if _moves_something(message))
    missing = max(0, _BEFORE - tempo.seconds(first))
    lead = math.ceil(missing * 1e6 * song.division / tempo.tempos[0])
    end = max(song.length, math.ceil(tempo.tick(tempo.seconds(last) + _AFTER)))
    is_heading = [not tick and message[0] == 0xFF for tick, message in events]
    rest = events.where(not each for each in is_heading)
    track = events.where(is_heading)
    track.extend(Track.of((tick + lead for tick in rest.ticks), rest.messages))
    track.append((end + lead, END))
    return replace(song, tracks=[track])


def _moves_something(message: bytes) -> bool:
    return message[0] < 0xA0 or (message[0] >> 4 == 0xB and message[1] in gm.PEDALS)
