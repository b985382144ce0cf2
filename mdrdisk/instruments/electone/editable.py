"""A performance's stream as events to be edited, and the file with those edits."""

from collections.abc import Iterator
from functools import partial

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
    return Editable(Midi(_DIVISION, [Track(_events(song))]), partial(_rewritten, song))


def _events(song: evt.Evt) -> Iterator[Event]:
    yield 0, markers.mark(evt.START)  # which says that the channels are the organ's
    now = 0
    for now, stored, message in evt.tokens(song.stream):
        if message and message[0] < 0xF0:
            if stored != message:
                yield now, _RUNS_ON
            yield now, message
        elif stored[0] == 0xF0:
            yield now, stored
        elif not evt.is_wait(stored):
            yield now, _AS_EVENTS.get(stored) or kept(stored)
    yield now, END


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
    stretch = TempoMap(song).tempos[0]

    def stored() -> Iterator[Event]:
        running, previous = 0, b""
        for tick, message in song.tracks[0]:
            if message[0] < 0xF0:
                runs_on = previous == _RUNS_ON and message[0] == running and not plainly
                running, written = message[0], message[1:] if runs_on else message
            elif is_meta(message, KEPT):
                written = b"" if plainly and _is_scrap(message[2:]) else message[2:]
            else:
                written = message if message[0] == 0xF0 else _AS_STORED.get(message, b"")
            previous = message
            if written or message == END:
                yield (tick * stretch + smf.DEFAULT_TEMPO // 2) // smf.DEFAULT_TEMPO, written

    return b"".join(evt.timed(stored()))
