"""What the renderer must be given, for a window of a song to sound as it does in the whole.

The renderer cannot carry on where it stopped, so each window has a lead-in that is thrown away.
That has the earlier settings, the last few seconds' notes, and each older note that is still held.
"""

from collections import defaultdict, deque
from itertools import chain
from typing import NamedTuple

from mdrdisk.midi import gm
from mdrdisk.midi.events import is_note_on
from mdrdisk.midi.sound.renderer import CHORUS_CYCLE, SECOND
from mdrdisk.midi.sound.timeline import Timeline

_RINGING = 5 * SECOND  # by then the usual SoundFont's slowest voice has died away by 45 dB
_RINGING_AT_FIRST = SECOND // 2  # nobody misses the echo of what they did not hear
_LONGEST_LEAD = 60 * SECOND  # a note that is held for longer is struck late, to bound the memory
_LATE_STRIKES = 20 * SECOND  # and at a multiple of this, so that most neighbours agree on when
_MOST_HELD, _MOST_OF_ONE_KEY = 256, 32  # strikes and releases; the renderer has only 64 voices
# What these do depends on their order, so a later one does not stand in for an earlier.
_IN_ORDER = {gm.DATA_HIGH, gm.DATA_LOW, gm.RPN_LOW, gm.RPN_HIGH, 98, 99, gm.RESET}


class Excerpt(NamedTuple):
    midi_file: bytes
    start: int  # the window's, within that file
    end: int


class _HeldNotes:
    """Follows a song forwards. For each key that sounds, it has the strikes and the releases."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline, self._reached = timeline, 0
        self._keys: list[dict[int, deque[int]]] = [
            defaultdict(lambda: deque(maxlen=_MOST_OF_ONE_KEY)) for _ in range(16)
        ]
        self._lifted: dict[int, int] = dict.fromkeys(range(16), -1)  # when, if the pedal is up

    def at(self, block: int) -> set[int]:
        timeline = self._timeline
        stop = timeline.first_from(block)
        keys = [self._keys[channel] for channel in timeline.channels]
        for number, message in enumerate(timeline.messages[self._reached : stop], self._reached):
            if message[0] < 0xA0:
                keys[message[0] & 15][message[1]].append(number)
            elif message[0] >> 4 == 0xB and message[1] >= gm.HOLD:
                self._control(number, timeline.channels[message[0] & 15], message[1], message[2])
        self._reached = stop
        for channel in self._lifted:
            self._drop_released(channel, block)
        self._drop_oldest()
        return {n for keys in self._keys for events in keys.values() for n in events}

    def _drop_oldest(self) -> None:
        """A pedal that is never lifted holds thousands of notes. A key that is down stays."""
        every_key = [events for keys in self._keys for events in keys.values()]
        oldest = min(sorted(chain(*every_key))[-_MOST_HELD:], default=0)
        for events in every_key:
            is_down = is_note_on(self._timeline.messages[events[-1]])
            while len(events) > is_down and events[0] < oldest:
                events.popleft()
        for keys in self._keys:
            for key in [key for key, events in keys.items() if not events]:
                del keys[key]

    def _control(self, number: int, channel: int, control: int, value: int) -> None:
        if control == gm.SOUND_OFF:
            self._keys[channel].clear()
        elif control == gm.NOTES_OFF:
            for events in self._keys[channel].values():
                events.append(number)
        elif control == gm.RESET or (control == gm.HOLD and value < 64):
            self._lifted.setdefault(channel, self._timeline.block_of(number))
        elif control == gm.HOLD and channel in self._lifted:
            now = self._timeline.block_of(number)
            if self._lifted.pop(channel) < now:  # the renderer misses a lift within one block
                self._drop_released(channel, now)

    def _drop_released(self, channel: int, block: int) -> None:
        """A release ends every earlier strike of its key."""
        timeline, keys = self._timeline, self._keys[channel]
        stop = timeline.first_from(block)
        for key, events in list(keys.items()):
            releases = [n for n in events if n < stop and not is_note_on(timeline.messages[n])]
            while releases and events and events[0] <= releases[-1]:
                events.popleft()
            if not events:
                del keys[key]


class _Settings:
    """Follows a song forwards. It has the messages that bring a silent renderer up to date."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline, self._reached = timeline, 0
        self._latest: dict[bytes | int, int] = {}

    def at(self, block: int) -> set[int]:
        stop = self._timeline.first_from(block)
        earlier = self._timeline.messages[self._reached : stop]
        for number, message in enumerate(earlier, self._reached):
            if message[0] < 0xB0:
                continue
            kind = message[0] >> 4
            if kind == 0xE:
                self._latest[message[:1]] = number
            elif kind == 0xB:
                self._latest[number if message[1] in _IN_ORDER else message[:2]] = number
            elif kind == 0xC:  # each one, for a note that is struck late
                self._latest[number] = number
        self._reached = stop
        return set(self._latest.values())


class Excerpts:
    """For someone who starts to listen at `start`. Each window comes after the one before."""

    def __init__(self, timeline: Timeline, start: int) -> None:
        self._timeline, self._start = timeline, start
        self._held, self._settings = _HeldNotes(timeline), _Settings(timeline)

    def of(self, start: int, end: int) -> Excerpt:
        timeline = self._timeline
        whole_from = max(0, start - _RINGING, self._start - _RINGING_AT_FIRST)
        held = self._held.at(whole_from)
        earliest = (whole_from - _LONGEST_LEAD) // _LATE_STRIKES * _LATE_STRIKES
        origin = max(earliest, timeline.block_of(min(held)) if held else whole_from)
        origin -= origin % CHORUS_CYCLE
        first, whole, stop = map(timeline.first_from, (origin, whole_from, end))
        controls = (n for n in range(first, whole) if timeline.messages[n][0] >= 0xB0)
        lead_in = sorted(held.union(self._settings.at(origin), controls))
        file = timeline.as_file(chain(lead_in, range(whole, stop)), origin, end)
        return Excerpt(file, start - origin, end - origin)
