"""A player piano's songs may mute the piano's channels, so that only its strings sound."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from mdrdisk.basics import report
from mdrdisk.midi import gm, midifile
from mdrdisk.midi.midifile import Event, Midi, Track

KEYS = (0, 1)  # the channels that move the keys, unless the song names others
_HANDS = re.compile(rb"(?s)\xff\x7f\x43\x7b\x0c(.)(.)")  # their channels, from 1
_VOLUME = re.compile(rb"(?s)([\xb0-\xbf])\x07(.)|\xf0\x43[\x10-\x1f]\x4c\x08([\0-\x0f])\x0b(.)\xf7")


def _volume(message: bytes) -> tuple[int, int] | None:
    """The channel and the level that a controller or XG's own message sets."""
    found = _VOLUME.fullmatch(message)
    return ((found[1] or found[3])[0] & 15, (found[2] or found[4])[0]) if found else None


def silences(message: bytes, channels: Collection[int]) -> bool:
    volume = _volume(message)
    return volume is not None and volume[0] in channels and not volume[1]


def _piano_channels(events: Sequence[Event]) -> set[int]:
    named = (_HANDS.fullmatch(message) for _, message in events if message[0] == 0xFF)
    hands = {hand[0] - 1 for found in named if found for hand in found.groups() if hand[0]}
    others = {m[0] & 15 for _, m in events if m[0] >> 4 == 0xC and m[1] not in gm.PIANOS}
    return hands | (set(KEYS) - others)


def _never_heard(events: Sequence[Event]) -> set[int]:
    """The channels whose every note is played at volume 0, as against faded in or out."""
    muted: set[int] = set()
    played: set[int] = set()
    heard: set[int] = set()
    for _, message in events:
        if midifile.is_note_on(message):
            notes = played if message[0] & 15 in muted else heard
            notes.add(message[0] & 15)
        elif volume := _volume(message):
            channel, level = volume
            muted = muted - {channel} if level else muted | {channel}
    return played - heard


def unmuted(song: Midi) -> Midi:
    """For a synthesizer, which has no strings."""
    volumes = filter(_VOLUME.fullmatch, (message for track in song.tracks for _, message in track))
    if not any(silences(message, range(16)) for message in volumes):
        return song
    events = song.events()
    if not (channels := _piano_channels(events) & _never_heard(events)):
        return song
    numbers = sorted(channel + 1 for channel in channels)
    report.note("piano-unmuted", numbers=numbers)
    tracks = [Track(e for e in track if not silences(e[1], channels)) for track in song.tracks]
    return replace(song, tracks=tracks)
