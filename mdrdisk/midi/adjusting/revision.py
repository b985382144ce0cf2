"""A song whose notes are being changed, while every other event stays where it is."""

from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, chain, compress, pairwise

from mdrdisk.midi import gm
from mdrdisk.midi.adjusting.routing import Routing
from mdrdisk.midi.arranging import labels, parts
from mdrdisk.midi.arranging.notes import UNPITCHED, Line, Notes
from mdrdisk.midi.events import Midi, Track, as_track, in_order

_NEVER = -1


class Revision:
    """The steps change `notes` and leave some out. `song` then writes that into the events.

    An arranger makes new events from its notes. Here each note knows its own two events instead, so
    that they keep their tracks, their order and their way of saying "release".
    """

    def __init__(self, song: Midi, routing: Routing) -> None:
        self.source, self.routing = song, routing
        tracks = list(map(as_track, song.tracks))
        self._bounds = [0, *accumulate(map(len, tracks))]
        self._ticks = list(chain.from_iterable(track.ticks for track in tracks))
        self.messages = list(chain.from_iterable(track.messages for track in tracks))
        self.notes = Notes()  # their ends are their releases, whatever a pedal does
        self.strays: list[tuple[int, int]] = []  # other events on a key, each with its program
        self._strikes: list[int] = []  # for each note, the places of its events in `messages`
        self._releases: list[int] = []
        self._pair()
        self.old_keys, self.old_ends = bytes(self.notes.keys), self.notes.ends[:]
        self._left_out: set[int] = set()

    def _pair(self) -> None:
        """Each release ends the oldest note that is down on its key."""
        notes, ticks, messages = self.notes, self._ticks, self.messages
        strikes, releases = self._strikes, self._releases
        down: dict[int, deque[int]] = defaultdict(deque)
        programs = [0] * 16
        on_channels = compress(range(len(ticks)), map(b"\xd0".__gt__, messages))
        for place in sorted(on_channels, key=ticks.__getitem__):
            message = messages[place]
            kind, channel = message[0] >> 4, message[0] & 15
            if kind == 9 and message[2]:
                down[channel << 7 | message[1]].append(len(strikes))
                strikes.append(place)
                releases.append(_NEVER)
                notes.programs.append(programs[channel])
            elif kind <= 9 and (waiting := down[channel << 7 | message[1]]):
                releases[waiting.popleft()] = place
            elif kind <= 0xA:
                self.strays.append((place, programs[channel]))
            elif kind == 0xC:
                programs[channel] = message[1]
        struck, length = b"".join(map(messages.__getitem__, strikes)), self.source.length
        notes.channels += bytes(status & 15 for status in struck[::3])
        notes.keys += struck[1::3]
        notes.velocities += struck[2::3]
        notes.starts.extend(map(ticks.__getitem__, strikes))
        notes.ends.extend(length if place == _NEVER else ticks[place] for place in releases)

    @cached_property
    def _lines(self) -> dict[int, list[int]]:
        lines = defaultdict(list)
        for note, channel in enumerate(self.notes.channels):
            lines[channel].append(note)
        return dict(sorted(lines.items()))

    @property
    def channels(self) -> list[int]:
        """Those that had notes at the start."""
        return list(self._lines)

    def notes_on(self, channels: Iterable[int]) -> Line:
        """Return the notes that are still there."""
        line = sorted(chain.from_iterable(self._lines.get(channel, ()) for channel in channels))
        return [note for note in line if note not in self._left_out] if self._left_out else line

    @cached_property
    def drums(self) -> set[int]:
        """The channels that play drums. One that moves real keys never does."""
        routing, names = self.routing, labels.meanings(self.source)
        found = gm.drum_channels_of(self.source) | routing.channels_at("drums")
        for channel, line in self._lines.items():
            if parts.plays_drums(parts.Part(channel, line, self.notes, names.get(channel, set()))):
                found.add(channel)
        return {channel for channel in found if not routing.is_on_keys(channel)}

    def has_pitch(self, channel: int, program: int) -> bool:
        if channel in self.drums or channel in self.routing.unpitched:
            return False
        return program < UNPITCHED or self.routing.is_on_keys(channel)

    def leave_out(self, line: Iterable[int]) -> None:
        self._left_out.update(line)

    def song(self) -> Midi:
        notes, ticks, messages = self.notes, self._ticks[:], self.messages[:]
        columns = zip(self._strikes, self._releases, notes.keys, notes.velocities, strict=True)
        for strike, release, key, velocity in columns:
            if (old := messages[strike])[1] != key or old[2] != velocity:
                messages[strike] = bytes((old[0], key, velocity))
            if release != _NEVER and (old := messages[release])[1] != key:
                messages[release] = bytes((old[0], key, old[2]))
        has_moved = notes.ends != self.old_ends
        for release, end in zip(self._releases, notes.ends, strict=True) if has_moved else ():
            if release != _NEVER:
                ticks[release] = end
        for note in self._left_out:
            messages[self._strikes[note]] = b""
            if self._releases[note] != _NEVER:
                messages[self._releases[note]] = b""
        tracks = []
        for start, stop in pairwise(self._bounds):
            track = Track.of(ticks[start:stop], messages[start:stop])
            track = track if all(track.messages) else track.where(track.messages)
            tracks.append(Track(in_order(track)) if has_moved else track)
        return replace(self.source, tracks=tracks)
