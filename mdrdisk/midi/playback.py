"""Sending a song in time, and leaving the instrument silent however that ends."""

import time
from collections.abc import Callable
from contextlib import suppress

from mdrdisk.basics.errors import MdrError
from mdrdisk.midi import gm
from mdrdisk.midi.events import Midi, TempoMap, in_order, is_note_off, is_note_on
from mdrdisk.midi.sysex import whole_sysex

_START, _STOP = b"\xfa", b"\xfc"
_ESCAPED = {b"\xf7" + message: message for message in (_START, _STOP)}
_LONGEST_SLEEP = 0.1

Schedule = list[tuple[float, bytes]]


def schedule(song: Midi, on_cable: Callable[[bytes], bytes] | None = None) -> Schedule:
    """(seconds, message), ending with an empty message at the song's end.

    `on_cable` says what is sent for a meta event or an escape.
    """
    tempo = TempoMap(song)
    events = in_order(e for track in song.tracks for e in whole_sysex(track))
    translate = on_cable or _ESCAPED.get
    cable = ((tick, m if m[0] <= 0xF0 else translate(m)) for tick, m in events)
    timed = [(tempo.seconds(tick), message) for tick, message in cable if message]
    return [*timed, (tempo.seconds(song.length), b"")]


def play(
    messages: Schedule,
    send: Callable[[bytes], None],
    progress: Callable[[float], None],
    clock: Callable[[], float] = time.perf_counter,  # monotonic, and fine-grained on Windows too
    sleep: Callable[[float], None] = time.sleep,
) -> None:
    """Every wait is measured from the start, so a late message does not delay the rest."""
    held: set[tuple[int, int]] = set()
    started = False
    start = clock()
    try:
        for due, message in messages:
            while (early := start + due - clock()) > 0:
                progress(due - early)
                sleep(min(early, _LONGEST_SLEEP))
            if not message:
                continue
            if is_note_on(message):
                held.add((message[0] & 15, message[1]))
            started |= message == _START
            send(message)
            if is_note_off(message):
                held.discard((message[0] & 15, message[1]))
    finally:
        channels = sorted({m[0] & 15 for _, m in messages if m and m[0] < 0xF0})
        # The pedals go first, because All Notes Off spares what they hold.
        closing = [gm.control(n, pedal, 0) for n in channels for pedal in gm.PEDALS]
        closing += (bytes((0x80 | channel, key, 64)) for channel, key in sorted(held))
        closing += (gm.control(channel, gm.NOTES_OFF, 0) for channel in channels)
        if started:
            closing.append(_STOP)
        while closing:
            with suppress(KeyboardInterrupt):  # a second Ctrl-C must not leave notes sounding
                with suppress(MdrError):
                    send(closing[0])
                del closing[0]
