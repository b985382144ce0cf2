"""A performance's stream as events to be edited, and the file with those edits."""

from collections.abc import Iterator
from functools import cache, partial
from itertools import accumulate

from mdrdisk.instruments.electone import evt, markers
from mdrdisk.instruments.electone.clock_marks import SWITCHES
from mdrdisk.midi import editable, smf
from mdrdisk.midi.editable import KEPT, Editable, kept
from mdrdisk.midi.events import END, Event, Midi, TempoMap, Track, is_meta

_DIVISION = smf.DEFAULT_TEMPO // 1000  # so that a tick is a millisecond
_RUNS_ON = kept(b"")  # the next message has no status byte of its own
_AS_EVENTS = {evt.CLOCK: editable.CLOCK} | {switch: markers.mark(switch) for switch in SWITCHES}
_AS_STORED = {event: stored for stored, event in _AS_EVENTS.items()}


def of(song: evt.Evt) -> Editable:
    return Editable(Midi(_DIVISION, [_events(song)]), partial(_rewritten, song))


def _events(song: evt.Evt) -> Track:
    """The first is a marker, which says that the channels are the organ's."""
    events = Track([(0, markers.mark(evt.START))])
    events.extend(_of_whole_messages(song.stream) or _of_any_stream(song.stream))
    return events


def _of_any_stream(stream: bytes) -> Iterator[Event]:
    now = 0
    for now, stored, message in evt.tokens(stream):
        if message and stored[0] < 0x80:
            yield from ((now, _RUNS_ON), (now, message))
        elif event := _as_event(stored, message):
            yield now, event
    yield now, END


def _of_whole_messages(stream: bytes) -> Track | None:
    """Give the same several times as fast, unless some bytes mean nothing without those before."""
    pieces = evt.pieces(stream)
    alone = {piece: next(evt.tokens(piece)) for piece in set(pieces)}
    if any(piece[0] < 0x80 for piece in alone):
        return None
    waits = {piece: wait for piece, (wait, _, _) in alone.items()}
    events = {piece: _as_event(piece, message) for piece, (_, _, message) in alone.items()}
    ticks = accumulate([*map(waits.__getitem__, pieces), 0])
    track = Track.of(ticks, [*map(events.__getitem__, pieces), END])
    return track.where(track.messages)


def _as_event(stored: bytes, message: bytes) -> bytes:
    """A wait is no event."""
    if stored[0] == 0xF0 or (message and message[0] < 0xF0):
        return stored
    return b"" if evt.is_wait(stored) else _AS_EVENTS.get(stored) or kept(stored)


def _rewritten(old: evt.Evt, song: Midi) -> bytes:
    """Filler and running status stay, unless an edit beside them would change their meaning."""
    stream = _stream(song, plainly=False)
    is_plain = not any(is_meta(m, KEPT) and _is_scrap(m[2:]) for m in song.messages)
    if not is_plain and _meaning(stream) != _meaning(plain := _stream(song, plainly=True)):
        stream = plain
    return old.with_stream(stream).to_bytes()


def _is_scrap(stored: bytes) -> bool:
    return stored < b"\xf0"


def _meaning(stream: bytes) -> list[Event]:
    return [(now, message) for now, _, message in evt.tokens(stream) if message]


def _stream(song: Midi, *, plainly: bool) -> bytes:
    """An EVT has no tempo, so a tempo event stretches its time."""
    stretch, usual = TempoMap(song).tempos[0], smf.DEFAULT_TEMPO
    stored = {message: _as_stored(message, plainly) for message in song.messages}
    stream, wait = bytearray(), cache(evt.wait_bytes)
    running, previous, last = 0, b"", 0
    for tick, message in song.tracks[0]:
        if (written := stored[message]) or message == END:
            if (now := (tick * stretch + usual // 2) // usual) > last:
                stream += wait(now - last)
                last = now
            if previous == _RUNS_ON and message[0] == running and not plainly:
                written = written[1:]
            elif message[0] < 0xF0:
                running = message[0]
            stream += written
        previous = message
    return bytes(stream)


def _as_stored(message: bytes, plainly: bool) -> bytes:
    if is_meta(message, KEPT):
        return b"" if plainly and _is_scrap(message[2:]) else message[2:]
    return message if message[0] <= 0xF0 else _AS_STORED.get(message, b"")
