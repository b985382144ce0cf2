"""A MIDI file as an Electone performance."""

from collections.abc import Iterator
from itertools import pairwise

from mdrdisk import limits, report, text
from mdrdisk.errors import FormatError
from mdrdisk.formats import evt, midi
from mdrdisk.formats.midi import Event, Midi
from mdrdisk.music import backing, electone_marks
from mdrdisk.music.beatgrid import CLOCKS_PER_BEAT
from mdrdisk.music.electone_marks import CLOCK_OFF, CLOCK_ON


def convert(song: Midi, title: str) -> evt.Evt:
    tempo = midi.TempoMap(song)
    midi.require_length(tempo.seconds(song.length))
    if song.length / song.division * CLOCKS_PER_BEAT * 4 > limits.FILE_BYTES:
        raise FormatError("it has too many beats for an EVT file")
    events = midi.in_order(e for track in song.tracks for e in whole_sysex(track))
    if electone_marks.is_electone(song):
        events = [(t, m if m[0] <= 0xF0 else electone_marks.unmark(m)) for t, m in events]
    else:
        events = backing.move(events)
    clocks = [(tick, evt.CLOCK) for tick in _clocks(events, song)]
    opening = next((event for event in events if event[1] == evt.START), None)
    kept = [e for e in events if e is not opening and e[1] not in (CLOCK_ON, CLOCK_OFF)]
    # Each time is rounded from the start of the song, never from the event before.
    timed = (
        (int(tempo.seconds(t) * 1000 + 0.5), m) for t, m in (*kept, *clocks, (song.length, b""))
    )
    return evt.build(midi.in_order(timed), title)


def whole_sysex(track: list[Event]) -> Iterator[Event]:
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
        report.note(f"left out {text.count(broken, 'malformed SysEx message')}")


def _clocks(events: list[Event], song: Midi) -> Iterator[float]:
    """24 to a beat while the clock runs, counted afresh from each rhythm start."""
    changes = [(0, True)]
    for tick, message in events:
        if message in (CLOCK_ON, CLOCK_OFF, evt.RHYTHM_START):
            running = changes[-1][1] if message == evt.RHYTHM_START else message == CLOCK_ON
            changes.append((tick, running))
    for (start, running), (end, _) in pairwise([*changes, (song.length, False)]):
        if running:
            count = -(-(end - start) * CLOCKS_PER_BEAT // song.division)
            yield from (start + n * song.division / CLOCKS_PER_BEAT for n in range(count))
