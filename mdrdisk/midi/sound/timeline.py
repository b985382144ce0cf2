"""A song on the renderer's clock and channels."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator

from mdrdisk.basics import limits
from mdrdisk.basics.errors import FormatError
from mdrdisk.midi import coding, gm, releases
from mdrdisk.midi.events import END, Event, Midi, TempoMap, Track
from mdrdisk.midi.sound import bends
from mdrdisk.midi.sound.renderer import SECOND

_RINGING_OUT = 3 * SECOND  # of a last note's release, and of the room's echo
_LETTING_GO = (gm.HOLD, gm.RESET, gm.NOTES_OFF)  # the controllers that can end a note


class Timeline:
    """Its events go by their numbers. Only those that are asked for are timed."""

    def __init__(self, song: Midi) -> None:
        self._tempo = TempoMap(song)
        if self._tempo.seconds(song.length) > 60 * limits.SOUND_MINUTES:
            raise FormatError("too-long-for-sound", minutes=limits.SOUND_MINUTES)
        self.length = max(1, self._block_at(song.length))
        events = Track(releases.at_the_end(song).events())
        self._ticks, self.messages = events.ticks, events.messages
        self.channels = _channels(song)  # by the song's own, the renderer's
        bends.limit(self.messages, self.channels)

    @property
    def length_with_ringing(self) -> int:
        """Its length if it goes on until the last note has died away."""
        for number in reversed(range(len(self.messages))):
            message = self.messages[number]
            if message[0] < 0xA0 or (message[0] >> 4 == 0xB and message[1] in _LETTING_GO):
                return max(self.length, self.block_of(number) + _RINGING_OUT)
        return self.length

    def _block_at(self, tick: int) -> int:
        """The nearest. Many beats fall halfway, and they all go to the later one."""
        return round(SECOND * self._tempo.seconds(tick) + 1e-6)

    def block_of(self, number: int) -> int:
        return self._block_at(self._ticks[number])

    def first_from(self, block: int) -> int:
        return bisect_left(self._ticks, block, key=self._block_at)

    def as_file(self, numbers: Iterable[int], origin: int, end: int) -> bytes:
        """These events, for the renderer to play from `origin`. Earlier ones are sent at once."""

        def events() -> Iterator[Event]:
            for number in numbers:
                message = self.messages[number]
                is_bank = message[0] >> 4 == 0xB and message[1] in (gm.BANK, gm.BANK_LOW)
                if message[0] < 0xF0 and not is_bank:
                    # Half a block early, so that no rounding in the renderer makes it a block late.
                    tick = max(0, 2 * (self.block_of(number) - origin) - 1)
                    yield tick, gm.on_channel(message, self.channels[message[0] & 15])
            yield 2 * (end - origin) + 1, END

        return coding.write(Midi(SECOND, [Track(events())]))  # so a tick is half a block


def _channels(song: Midi) -> list[int]:
    """The renderer has drums on channel 10 and nowhere else."""
    drums = gm.drum_channels_of(song)
    moves = [gm.DRUM_CHANNEL if channel in drums else channel for channel in range(16)]
    if gm.DRUM_CHANNEL not in drums:
        used = {message[0] & 15 for message in song.messages if message[0] < 0xF0} - drums
        moves[gm.DRUM_CHANNEL] = max(set(range(16)) - used - {gm.DRUM_CHANNEL}, default=15)
    return moves
