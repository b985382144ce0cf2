"""Making a song slower or faster. Its ticks stay, so bars stay bars."""

from dataclasses import replace

from mdrdisk.basics import report
from mdrdisk.midi import smf
from mdrdisk.midi.adjusting.routing import RHYTHM_START, Routing
from mdrdisk.midi.events import (
    Midi,
    TempoMap,
    Track,
    as_track,
    distinct,
    is_meta,
    require_length,
    require_tempo,
    tempo_event,
)


def scaled(song: Midi, factor: float, routing: Routing) -> Midi:
    """Change each tempo event. A song that starts without one gets one."""
    tempos = {message: _scaled(message, factor) for message in song.messages if _is_tempo(message)}
    tracks = map(as_track, song.tracks)
    changed = replace(
        song, tracks=[Track.of(t.ticks, map(tempos.get, t.messages, t.messages)) for t in tracks]
    )
    if not any(tick == 0 for tick, _ in song.events_among(tempos)[:1]):
        changed = changed.starting_with(_scaled(tempo_event(smf.DEFAULT_TEMPO), factor))
    require_length(TempoMap(changed).seconds(changed.length))
    if RHYTHM_START in map(routing.on_cable, distinct(*song.asides)):
        report.note("rhythm-keeps-tempo")
    return changed


def _is_tempo(message: bytes) -> bool:
    return is_meta(message, smf.TEMPO) and len(message) == 5 and any(message[2:])


def _scaled(message: bytes, factor: float) -> bytes:
    microseconds = max(1, round(int.from_bytes(message[2:], "big") / factor))
    require_tempo(microseconds)
    return tempo_event(microseconds)
