"""Making a song slower or faster. Its ticks stay, so bars stay bars."""

from itertools import chain

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError
from mdrdisk.midi import smf
from mdrdisk.midi.adjusting.routing import RHYTHM_START, Routing
from mdrdisk.midi.events import Midi, TempoMap, is_meta, require_length, tempo_event

_SLOWEST = 0xFFFFFF  # microseconds to a beat


def scaled(song: Midi, factor: float, routing: Routing) -> Midi:
    """Change each tempo event. A song that starts without one gets one."""
    tempos = {message: _scaled(message, factor) for message in song.messages if _is_tempo(message)}
    asides = list(chain(*song.asides))
    changed = song.with_each_track(lambda track: ((t, tempos.get(m, m)) for t, m in track))
    if not any(message in tempos for tick, message in asides if tick == 0):
        changed = changed.starting_with(_scaled(tempo_event(smf.DEFAULT_TEMPO), factor))
    require_length(TempoMap(changed).seconds(changed.length))
    if RHYTHM_START in map(routing.on_cable, {message for _, message in asides}):
        report.note("rhythm-keeps-tempo")
    return changed


def _is_tempo(message: bytes) -> bool:
    return is_meta(message, smf.TEMPO) and len(message) == 5 and any(message[2:])


def _scaled(message: bytes, factor: float) -> bytes:
    microseconds = max(1, round(int.from_bytes(message[2:], "big") / factor))
    if microseconds > _SLOWEST:
        raise FormatError("tempo-too-slow")
    return tempo_event(microseconds)
