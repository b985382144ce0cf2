"""A tone generator may drop what it is sent just after a GM, GS or XG reset."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, count

from mdrdisk.midi import gm, smf
from mdrdisk.midi.events import Event, Midi, TempoMap, Track, in_order, is_meta, is_note_on, meta

PAUSE_MS = 50
SET_UP_BAR = meta(smf.TEXT, b"Set-up bar")


def with_pauses(timed: Iterable[Event]) -> Iterator[Event]:
    """For events timed in ms. Settings wait for the pause's end; a note delays all that follows."""
    delay = ready = 0
    waiting: list[Event] = []
    for time, message in timed:
        if waiting and message and is_note_on(message):
            delay = max(delay, ready - time)
        time += delay
        if waiting and time >= ready:
            yield from in_order(waiting)
            waiting = []
        if message and gm.is_reset(message):
            ready = max(time, ready) + PAUSE_MS
            waiting.append((ready - PAUSE_MS, message))
        elif waiting:
            waiting.append((ready if message[:1] <= b"\xf0" else time, message))
        else:
            yield time, message
    yield from in_order(waiting)


def after_reset(song: Midi) -> Midi:
    """For a song that we made. If its notes come too soon after its reset, it gains a bar."""
    opening = [message for tick, message in song.tracks[0] if tick == 0]
    if not any(map(gm.is_reset, opening)):
        return song
    tempo = TempoMap(song)
    ready = next(tick for tick in count(1) if tempo.seconds(tick) * 1000 >= PAUSE_MS)
    firsts = (next((t for t, m in track if is_note_on(m)), ready) for track in song.tracks)
    lead = 0
    if min(firsts) < ready:
        meters = [m for m in opening if is_meta(m, smf.METER) and len(m) > 3]
        bar = 4 * song.division
        if meters:
            bar = max(1, bar * meters[-1][2] >> meters[-1][3])
        ready = -(-PAUSE_MS * 1000 * song.division // tempo.tempos[0])
        lead = -(-ready // bar) * bar

    def placed(tick: int, message: bytes) -> int:
        is_heading = message[0] == 0xFF and message[1] != smf.MARKER
        if tick == 0 and (is_heading or gm.is_reset(message)):
            return 0
        return tick + lead if message[0] == 0xFF else max(ready, tick + lead)

    tracks: list[Track] = []
    for track in song.tracks:
        early = in_order((placed(t, m), m) for t, m in track if t <= ready)
        label = [(0, SET_UP_BAR)] if lead and not tracks else []
        tracks.append(Track(chain(label, early, ((t + lead, m) for t, m in track if t > ready))))
    return replace(song, tracks=tracks)
