"""Removing the silence before and after a song.

What is sent during that silence stays, in its order. Of each wait there, only as much is kept as
the instrument may need for what it was just sent. Those needs are assumed.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from mdrdisk.basics import report
from mdrdisk.midi import gm
from mdrdisk.midi.adjusting.routing import RHYTHM_START, RHYTHM_STOP, Routing
from mdrdisk.midi.arranging.notes import played
from mdrdisk.midi.editable import CLOCK
from mdrdisk.midi.events import Event, Midi, TempoMap, Track, as_track

# In seconds.
_RESET, _PEDAL, _SETTING = 0.2, 0.2, 0.1
_BYTE = 1 / 3125  # on a MIDI cable
_FADING = 0.5  # of the last sound, which a closing reset or a lowered volume would cut off


def trimmed(song: Midi, routing: Routing) -> Midi:
    if not (span := _sounding(song, routing)):
        return song
    (first, last), tempo = span, TempoMap(song)
    events = as_track(song.events())
    set_up = _sent(events[: bisect_left(events.ticks, first)])
    closing = _sent(events[bisect_right(events.ticks, last) :])
    before = list(_spare([(0, b""), *set_up, (first, b"")], tempo, 0))
    after = list(
        _spare([(last, b""), *closing, (song.length, b"")], tempo, _FADING * bool(closing))
    )
    if not (before or after):
        return song
    report.note("trimmed", before=_seconds(before, tempo), after=_seconds(after, tempo))
    # Clocks that went on through the silence would otherwise pile up where it was cut.
    clocked = range(
        before[-1].stop if before else 0, (after[0].start if after else song.length) + 1
    )
    cuts = [*before, *after]
    starts, removed = [cut.start for cut in cuts], [0, *accumulate(map(len, cuts))]

    def moved(tick: int) -> int:
        if not (count := bisect_right(starts, tick)):
            return tick
        return max(tick - removed[count], starts[count - 1] - removed[count - 1])

    def cut(track: Track) -> Track:
        """All that lies between the two silences moves by the same number of ticks."""
        start, stop = bisect_left(track.ticks, first), bisect_right(track.ticks, last)
        kept = Track((moved(t), m) for t, m in track[:start] if m != CLOCK or t in clocked)
        sooner = removed[len(before)]
        kept.extend(
            Track.of([t - sooner for t in track.ticks[start:stop]], track.messages[start:stop])
        )
        kept.extend((moved(t), m) for t, m in track[stop:] if m != CLOCK or t in clocked)
        return kept

    return replace(song, tracks=[cut(as_track(track)) for track in song.tracks])


def _sent(events: Sequence[Event]) -> list[Event]:
    return [(tick, message) for tick, message in events if message[0] != 0xFF and message != CLOCK]


def _sounding(song: Midi, routing: Routing) -> tuple[int, int] | None:
    """Return the ticks between which it sounds, by its notes, its pedals or an organ's rhythm."""
    notes, drums = played(song.events(), range(16), kits=range(16)), gm.drum_channels_of(song)
    drums |= routing.channels_at("drums")
    for note in notes.stuck:
        if notes.channels[note] in drums:  # which need no release
            notes.ends[note] = notes.starts[note]
    ticks = [notes.starts[0], max(notes.ends)] if notes else []
    meanings = {m: sent for m in song.messages if m[0] >= 0xF0 and (sent := routing.on_cable(m))}
    is_running = False
    for tick, message in song.events_among(meanings):
        if meanings[message] == RHYTHM_START or (is_running and meanings[message] == RHYTHM_STOP):
            ticks.append(tick)
            is_running = meanings[message] == RHYTHM_START
    return (min(ticks), song.length if is_running else max(ticks)) if ticks else None


def _spare(events: Sequence[Event], tempo: TempoMap, owed: float) -> Iterator[range]:
    """Yield the ticks between these events that are not needed. `owed` is needed at the start."""
    for (tick, message), (following, _) in pairwise(events):
        owed = max(owed, _needed_after(message)) + len(message) * _BYTE
        if following > tick:
            ready = math.ceil(tempo.tick(tempo.seconds(tick) + owed) - 1e-6) if owed else tick
            if ready < following:
                yield range(ready, following)
            owed = max(0, owed - tempo.seconds(following) + tempo.seconds(tick))


def _needed_after(message: bytes) -> float:
    if not message:
        return 0
    if gm.is_reset(message):
        return _RESET
    if message[0] >> 4 == 0xB and message[1] in gm.PEDALS:
        return _PEDAL  # a piano really moves it
    return _SETTING if message[0] >> 4 in (0xC, 0xF) else 0


def _seconds(cuts: list[range], tempo: TempoMap) -> float:
    return round(sum(tempo.seconds(cut.stop) - tempo.seconds(cut.start) for cut in cuts), 3)
