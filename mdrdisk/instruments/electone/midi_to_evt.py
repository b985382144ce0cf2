"""A MIDI file as an Electone performance."""

from collections.abc import Iterator, Sequence
from itertools import chain

from mdrdisk.basics import limits, report
from mdrdisk.basics.errors import FormatError
from mdrdisk.instruments.electone import backing, clock_marks, evt, markers
from mdrdisk.instruments.electone.beatgrid import CLOCKS_PER_BEAT
from mdrdisk.instruments.electone.markers import CLOCK_OFF
from mdrdisk.midi import smf, sysex
from mdrdisk.midi.events import Event, Midi, TempoMap, is_meta, require_length


def convert(song: Midi, title: str) -> bytes:
    tempo = TempoMap(song)
    require_length(tempo.seconds(song.length))
    if song.length / song.division * CLOCKS_PER_BEAT * 4 > limits.FILE_BYTES:
        raise FormatError("too-many-beats")
    events = sysex.made_whole(song).events()
    own: list[Event] = []
    is_own = markers.is_electone(song)
    if any(is_meta(message, smf.LYRIC) for message in song.messages):
        report.note("left-out-lyrics")
    if is_own:
        own = [(t, event) for t, m in events if m[0] >= 0xF0 and (event := markers.unmark(m))]
        kept = _unmarked(events)
    else:
        kept = backing.move(events)
    if sum(markers.count_of(event) or 0 for _, event in own) * 2 > limits.FILE_BYTES:
        raise FormatError("too-many-clocks")
    offs = [tick for tick, event in own if event == CLOCK_OFF]
    clocked = clock_marks.with_clocks(kept, offs, song.division, song.length)
    # Each time is rounded from the start of the song, never from the event before.
    timed = (
        (int(tempo.seconds(t) * 1000 + 0.5), m) for t, m in chain(clocked, [(song.length, b"")])
    )
    return evt.build(timed if is_own else sysex.with_reset_pauses(timed), title)


def _unmarked(events: Sequence[Event]) -> Iterator[Event]:
    """With markers turned into what they stand for. A new file brings its own start."""
    started = False
    for tick, message in events:
        event = markers.unmark(message) if message[0] >= 0xF0 else b""
        event = event or (message if message[0] <= 0xF0 else b"")
        if event != evt.START or started:
            yield tick, event
        started |= event == evt.START
