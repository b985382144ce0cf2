"""A performance's stream as events to be edited, and the file with those edits."""

from functools import cache, partial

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
    ticks, messages, now = [0], [markers.mark(evt.START)], 0
    known = dict(_AS_EVENTS)  # most of a stream is the same few bytes over and over
    for now, stored, message in evt.tokens(song.stream):
        if (event := known.get(stored)) is None:
            if message and stored[0] < 0x80:
                ticks.append(now)
                messages.append(_RUNS_ON)
                event = message
            elif stored[0] == 0xF0 or (message and message[0] < 0xF0):
                event = known[stored] = stored
            elif evt.is_wait(stored):
                event = known[stored] = b""
            else:
                event = kept(stored)
        if event:
            ticks.append(now)
            messages.append(event)
    return Track.of([*ticks, now], [*messages, END])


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
