"""An Electone performance as a MIDI song, and a MIDI song as a performance."""

from array import array
from collections.abc import Iterator, Sequence
from itertools import chain

from mdrdisk.basics import limits, report
from mdrdisk.basics.errors import FormatError
from mdrdisk.instruments.electone import backing, beatgrid, clock_marks, evt, markers
from mdrdisk.instruments.electone.beatgrid import CLOCKS_PER_BEAT
from mdrdisk.instruments.electone.clock_marks import RhythmSwitch
from mdrdisk.instruments.electone.markers import CLOCK_OFF
from mdrdisk.midi import gm, score, smf, sysex
from mdrdisk.midi.events import (
    END,
    Event,
    Midi,
    TempoMap,
    Track,
    in_order,
    is_meta,
    meta,
    meter_event,
    require_length,
    tempo_event,
)


def to_midi(song: evt.Evt) -> Midi:
    """Lay the performance on the beats of its own clock, with a track for each part."""
    clocks, timed = array("q"), Track()
    switches: list[tuple[int, int]] = []  # the clocks before each, and its place among the events
    end = 0
    for end, _, message in evt.tokens(song.stream):
        if message == evt.CLOCK:
            clocks.append(end)
        elif message:
            if message in clock_marks.SWITCHES:
                switches.append((len(clocks), len(timed)))
            timed.append((end, message))
    require_length(end / 1000)
    own = [event for event in timed if event[1][0] >= 0xF0]
    starts = [time for time, message in own if message == evt.RHYTHM_START]
    bars = [time for time, message in own if message.startswith(evt.BAR_SIGNAL)]
    grid = beatgrid.Grid(clocks, starts, bars)
    timed.append((end, END))
    ticks = array("q", grid.ticks(timed.ticks))

    # The control track comes first, so that a registration precedes notes at the same tick.
    parts = {channel: Track() for channel in (evt.CONTROL, *range(15))}
    marked: list[Event] = [] if own and own[0][1] == evt.START else [(0, markers.mark(evt.START))]
    for tick, message in zip(ticks, timed.messages, strict=True):
        if 0x80 <= message[0] < 0xF0:
            parts[message[0] & 15].append((tick, message))
        elif message[0] == 0xF0 or message == END:
            marked.append((tick, message))
        elif message not in clock_marks.SWITCHES:
            marked.append((tick, markers.mark(message)))
    placed = [RhythmSwitch(count, ticks[index], timed.messages[index]) for count, index in switches]
    clock = clock_marks.marks(*grid.clock_ticks(clocks), placed, ticks[-1])
    marked += ((tick, markers.mark(event)) for tick, event in clock)

    conductor = [(0, meta(smf.TRACK_NAME, _title(song)))] if song.title else []
    conductor += ((tick, meter_event(*meter)) for tick, meter in grid.meters.items())
    conductor += ((tick, tempo_event(tempo)) for tick, _, tempo in grid.tempos)
    marked = in_order(marked)
    if key := _key(parts, marked):
        conductor.append((0, key.event))
    tracks = [Track(in_order([*conductor, *marked]))]
    for channel, events in parts.items():
        if events:
            events.ticks.insert(0, 0)
            events.messages.insert(0, meta(smf.TRACK_NAME, evt.PARTS[channel]))
            tracks.append(events)
    return Midi(beatgrid.DIVISION, tracks)


def _title(song: evt.Evt) -> bytes:
    return (song.name or b"").strip(b" \0")


def _key(parts: dict[int, Track], sysex: list[Event]) -> score.Key | None:
    pitched = [
        events
        for channel, events in parts.items()
        if channel < evt.PERCUSSION and channel not in gm.drum_channels(chain(sysex, events))
    ]
    notes = (note for events in pitched for note in score.sounded(events))
    return score.estimate_key(notes, 4 * beatgrid.DIVISION)


def to_evt(song: Midi, title: str) -> bytes:
    """Time a song in milliseconds and add its clocks. An ordinary song goes to the XG parts."""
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
