"""An Electone performance as a MIDI file on a beat grid, with every event kept."""

from itertools import pairwise

from mdrdisk.formats import evt, midi, smf
from mdrdisk.formats.midi import Event, Midi
from mdrdisk.music import beatgrid, electone_marks, gm, score


def convert(song: evt.Evt) -> Midi:
    clocks: list[int] = []
    timed: list[Event] = []
    shared: dict[bytes, bytes] = {}  # one object for each distinct message
    end = 0
    for end, _, message in evt.tokens(song.stream):
        if message == evt.CLOCK:
            clocks.append(end)
        elif message:
            timed.append((end, shared.setdefault(message, message)))
    midi.require_length(end / 1000)
    own = [event for event in timed if event[1][0] >= 0xF0]
    starts = [time for time, message in own if message == evt.RHYTHM_START]
    bars = [time for time, message in own if message.startswith(evt.BAR_SIGNAL)]
    grid = beatgrid.Grid(clocks, starts, bars)
    if not (own and own[0][1] == evt.START):
        timed.insert(0, (0, evt.START))
    timed = midi.in_order([*timed, *_clock_marks(clocks, end), (end, midi.END)])

    # The control track comes first, so that a registration precedes notes at the same tick.
    parts: dict[int, list[Event]] = {channel: [] for channel in (evt.CONTROL, *range(15))}
    marked: list[Event] = []
    for tick, (_, message) in zip(grid.ticks(time for time, _ in timed), timed, strict=True):
        if 0x80 <= message[0] < 0xF0:
            parts[message[0] & 15].append((tick, message))
        elif message[0] == 0xF0 or message == midi.END:
            marked.append((tick, message))
        else:
            marked.append((tick, electone_marks.mark(message)))
    del timed, clocks
    conductor = [(0, midi.meta(smf.TRACK_NAME, _title(song)))] if song.title else []
    conductor += ((tick, midi.meter_event(*meter)) for tick, meter in grid.meters.items())
    conductor += ((tick, midi.tempo_event(tempo)) for tick, _, tempo in grid.tempos)
    if key := _key(parts, marked):
        conductor.append((0, key.event))
    tracks = [midi.in_order([*conductor, *marked])]
    for channel, events in parts.items():
        if events:
            tracks.append([(0, midi.meta(smf.TRACK_NAME, evt.PARTS[channel])), *events])
    return Midi(beatgrid.DIVISION, tracks)


def _title(song: evt.Evt) -> bytes:
    return (song.name or b"").strip(b" \0")


def _clock_marks(clocks: list[int], end: int) -> list[Event]:
    """Where the clock was not running, so that the way back adds none there."""
    on, off = electone_marks.CLOCK_ON, electone_marks.CLOCK_OFF
    if not clocks:
        return [(0, off)]
    marks = [(0, off), (clocks[0], on)] if clocks[0] > beatgrid.GAP else []
    for last, following in pairwise(clocks):
        if following - last > beatgrid.GAP:
            marks += (last + 4, off), (following, on)
    if end - clocks[-1] > beatgrid.GAP:
        marks.append((clocks[-1] + 4, off))
    return marks


def _key(parts: dict[int, list[Event]], sysex: list[Event]) -> score.Key | None:
    pitched = [
        events
        for channel, events in parts.items()
        if channel < evt.PERCUSSION and channel not in gm.drum_channels([*sysex, *events])
    ]
    notes = (note for events in pitched for note in score.notes_of(events))
    return score.estimate_key(notes, 4 * beatgrid.DIVISION)
