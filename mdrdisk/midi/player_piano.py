"""A player piano's songs may name its hands, mute them, and have its pedals on another channel."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from mdrdisk.basics import report
from mdrdisk.midi import gm
from mdrdisk.midi.events import Event, Midi, is_note_on

KEYS = (0, 1)  # the channels that move the keys, unless the song names others
DEPTH = 2  # the channel on which a Disklavier records how far its pedals are down
_PART_EVENT = b"\xff\x7f\x43\x7b\x0c"
_VOLUME_ZERO, _XG_VOLUME_ZERO = b"\x07\0", b"\x0b\0\xf7"
_USUAL_VOLUME = 100  # that a MIDI instrument starts with
_VOLUME = re.compile(rb"(?s)([\xb0-\xbf])\x07(.)|\xf0\x43[\x10-\x1f]\x4c\x08([\0-\x0f])\x0b(.)\xf7")


class Hands(NamedTuple):
    """Their channels, from 0. A Disklavier names only the left for a piano on one channel."""

    left: int | None
    right: int | None

    @property
    def channels(self) -> set[int]:
        return {channel for channel in self if channel is not None}

    @property
    def event(self) -> bytes:
        """Yamaha's part event. A later Disklavier treats a file without one as foreign."""
        numbers = (0 if channel is None else channel + 1 for channel in (self.right, self.left))
        return _PART_EVENT + bytes(numbers)


def named_hands(events: Iterable[Event]) -> Hands | None:
    for _, message in events:
        if message.startswith(_PART_EVENT) and len(message) == len(_PART_EVENT) + 2:
            right, left = (number - 1 if 0 < number <= 16 else None for number in message[-2:])
            return Hands(left, right)
    return None


def _volume(message: bytes) -> tuple[int, int] | None:
    """The channel and the level that a controller or XG's own message sets."""
    found = _VOLUME.fullmatch(message)
    return ((found[1] or found[3])[0] & 15, (found[2] or found[4])[0]) if found else None


def silences(message: bytes, channels: Collection[int]) -> bool:
    volume = _volume(message)
    return volume is not None and volume[0] in channels and not volume[1]


def piano_channels(events: Sequence[Event]) -> set[int]:
    named = named_hands(events)
    hands = named.channels if named else set()
    others = {m[0] & 15 for _, m in events if m[0] >> 4 == 0xC and m[1] not in gm.PIANOS}
    return hands | (set(KEYS) - others)


def is_pedal(message: bytes, channel: int) -> bool:
    return message[0] == 0xB0 | channel and message[1] in gm.PEDALS


def pedals_pressed(song: Midi) -> set[tuple[int, int]]:
    """Return the channel and the controller of each pedal that ever goes at least halfway down."""
    return {(m[0] & 15, m[1]) for m in song.messages if is_pedal(m, m[0] & 15) and m[2] >= 64}


def with_pedals_on_keys(song: Midi, keys: Collection[int] = ()) -> Midi:
    """Move each pedal that has only its depth on channel 3 to the piano's own channels.

    Those are found, unless `keys` names them.
    """
    pressed = pedals_pressed(song)
    pedals = {number for channel, number in pressed if channel == DEPTH}
    playing = {message[0] & 15 for message in song.messages if pedals and is_note_on(message)}
    if not pedals or DEPTH in playing:
        return song
    channels = sorted(playing.intersection(keys or piano_channels(song.events())))
    pedals -= {number for channel, number in pressed if channel in channels}
    if not (pedals and channels):
        return song
    report.note("pedal-given-to-keys")

    def moved(track: Sequence[Event]) -> Iterator[Event]:
        for tick, message in track:
            if message[0] == 0xB0 | DEPTH and message[1] in pedals:
                yield from ((tick, gm.on_channel(message, channel)) for channel in channels)
            else:
                yield tick, message

    return song.with_each_track(moved)


def never_heard(events: Sequence[Event]) -> set[int]:
    """The channels whose every note is played at volume 0, as against faded in or out."""
    muted: set[int] = set()
    played: set[int] = set()
    heard: set[int] = set()
    for _, message in events:
        if is_note_on(message):
            notes = played if message[0] & 15 in muted else heard
            notes.add(message[0] & 15)
        elif volume := _volume(message):
            channel, level = volume
            muted = muted - {channel} if level else muted | {channel}
    return played - heard


def unmuted(song: Midi) -> Midi:
    """For a synthesizer, which has no strings."""
    volumes = filter(_VOLUME.fullmatch, song.messages)
    if not any(silences(message, range(16)) for message in volumes):
        return song
    events = song.events()
    if not (channels := piano_channels(events) & never_heard(events)):
        return song
    numbers = sorted(channel + 1 for channel in channels)
    report.note("piano-unmuted", numbers=numbers)
    return song.with_each_track(lambda track: (e for e in track if not silences(e[1], channels)))


def may_be_muted(file: bytes) -> bool:
    """A quick look at a MIDI file's bytes, for any volume of 0."""
    return _VOLUME_ZERO in file or _XG_VOLUME_ZERO in file


def turned_up(song: Midi) -> Midi:
    """For a piano that heeds the volume, where a song starts with its keys at 0."""
    events = song.events()
    waiting, muted = piano_channels(events), set[int]()
    for _, message in events:
        if is_note_on(message):
            waiting.discard(message[0] & 15)
        elif (volume := _volume(message)) and volume[0] in waiting:
            muted = muted - {volume[0]} if volume[1] else muted | {volume[0]}
    if not (channels := muted - waiting):
        return song
    report.note("piano-unmuted", numbers=sorted(channel + 1 for channel in channels))

    def louder(message: bytes) -> bytes:
        if not silences(message, channels):
            return message
        return bytes(
            (*message[:-2], _USUAL_VOLUME, 0xF7)
            if message[0] == 0xF0
            else (*message[:2], _USUAL_VOLUME)
        )

    return song.with_each_track(lambda track: ((tick, louder(m)) for tick, m in track))
