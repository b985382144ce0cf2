"""SysEx as a cable carries it, and the pause that a tone generator needs after a reset."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, count

from mdrdisk.basics import report
from mdrdisk.midi import gm, smf
from mdrdisk.midi.events import Event, Midi, TempoMap, Track, in_order, is_meta, is_note_on, meta

PAUSE_MS = 50  # what is sent sooner after a GM, GS or XG reset may be dropped
SET_UP_BAR = meta(smf.TEXT, b"Set-up bar")


def is_whole(message: bytes) -> bool:
    return message[0] == 0xF0 and message.endswith(b"\xf7") and message[1:-1].isascii()


def made_whole(song: Midi) -> Midi:
    """Each track as `whole_sysex` gives it. Most songs are so already."""
    begun = (m for track in song.asides for _, m in track if m.startswith((b"\xf0", b"\xf7\xf0")))
    if all(map(is_whole, begun)):
        return song
    return replace(song, tracks=[Track(whole_sysex(track)) for track in song.tracks])


def whole_sysex(track: Sequence[Event]) -> Iterator[Event]:
    """Join a SysEx that was sent in packets, and leave out one that no cable could carry."""
    begun, broken = b"", 0
    for tick, message in track:
        if message[0] == 0xF7 and (begun or message[1:2] == b"\xf0"):
            message, begun = begun + message[1:], b""
        elif begun and message[0] != 0xFF:
            yield tick, begun + b"\xf7"
            begun = b""
        if message[0] != 0xF0:
            yield tick, message
        elif not message[1:].removesuffix(b"\xf7").isascii():
            broken += 1
        elif message.endswith(b"\xf7"):
            yield tick, message
        else:
            begun = message
    if begun:
        yield track[-1][0], begun + b"\xf7"
    if broken:
        report.note("left-out-sysex", messages=broken)


def with_reset_pauses(timed: Iterable[Event]) -> Iterator[Event]:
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
