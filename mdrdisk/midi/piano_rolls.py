"""Scans of piano rolls, in which the holes that work the piano's bellows and pedals are notes too.

The layout is that of Stanford's roll-image-parser. It describes a roll in texts such as
"@ROLL_TYPE: welte-red". A reproducing roll has its music on channels 2 and 3, and the holes at each
edge of the paper on a channel of their own. An 88-note roll has all its holes on one channel.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from mdrdisk.basics import report
from mdrdisk.midi.events import Event, Midi, is_note_on

_FACT = re.compile(rb"\xff\x01@(ROLL_TYPE|MIDIFILE_TYPE|TRACKER_HOLES):\s*(\S*)")
_INTERPRETED = (b"MIDIFILE_TYPE", b"exp")  # its holes have been turned into dynamics and pedals
_MUSIC = {1, 2}  # among the channels
_EDGES = (range(25), range(104, 128))  # the keys that a reproducing roll's control holes can have
_PIANO = range(21, 109)


def without_control_holes(song: Midi) -> Midi:
    """Return the same song unless it says that it is a roll, and has such holes."""
    texts = (message for track in song.asides for message in track.messages)
    if not (facts := {found.groups() for found in map(_FACT.match, texts) if found}):
        return song
    keys: dict[int, set[int]] = defaultdict(set)
    for message in filter(is_note_on, song.messages):
        keys[message[0] & 15].add(message[1])
    controls = {n for n in keys.keys() - _MUSIC if _is_at_an_edge(keys[n]) and _MUSIC & keys.keys()}
    music = range(128) if _INTERPRETED in facts else _PIANO

    def is_control(message: bytes) -> bool:
        is_beyond = message[0] < 0xB0 and message[1] not in music
        return is_beyond or (message[0] < 0xF0 and message[0] & 15 in controls)

    def kept(track: Sequence[Event]) -> Iterator[Event]:
        return (event for event in track if not is_control(event[1]))

    if not (holes := sum(is_note_on(m) and is_control(m) for each in song.tracks for _, m in each)):
        return song
    report.note("left-out-control-holes", holes=holes)
    return song.with_each_track(kept)


def _is_at_an_edge(keys: set[int]) -> bool:
    return any(keys.issubset(edge) for edge in _EDGES)
