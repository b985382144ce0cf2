"""A song whose notes are being changed, while every other event stays where it is."""

from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, chain, compress, pairwise
from operator import attrgetter
from typing import NamedTuple

from mdrdisk.midi import gm, smf
from mdrdisk.midi.adjusting.routing import Routing
from mdrdisk.midi.arranging import labels, percussion
from mdrdisk.midi.arranging.notes import UNPITCHED, Line, Notes
from mdrdisk.midi.arranging.parts import Part
from mdrdisk.midi.events import Midi, Track, as_track, in_order

_NEVER = -1


class Voice(NamedTuple):
    """What a channel was set to when a key was struck."""

    channel: int
    bank: int | None = None
    program: int = 0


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
        self.voices: list[Voice] = []  # that of each note
        self.strays: list[tuple[int, Voice]] = []  # the places of other events on a key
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
        voices = list(map(Voice, range(16)))
        on_channels = compress(range(len(ticks)), map(b"\xd0".__gt__, messages))
        for place in sorted(on_channels, key=ticks.__getitem__):
            message = messages[place]
            kind, channel = message[0] >> 4, message[0] & 15
            if kind == 9 and message[2]:
                down[channel << 7 | message[1]].append(len(strikes))
                strikes.append(place)
                releases.append(_NEVER)
                self.voices.append(voices[channel])
            elif kind <= 9 and (waiting := down[channel << 7 | message[1]]):
                releases[waiting.popleft()] = place
            elif kind <= 0xA:
                self.strays.append((place, voices[channel]))
            elif kind == 0xC:
                voices[channel] = voices[channel]._replace(program=message[1])
            elif message[1] == gm.BANK:
                voices[channel] = voices[channel]._replace(bank=message[2])
        struck, length = b"".join(map(messages.__getitem__, strikes)), self.source.length
        notes.channels += bytes(status & 15 for status in struck[::3])
        notes.programs += bytes(map(attrgetter("program"), self.voices))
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
    def drums(self) -> set[Voice]:
        """The voices that are drums. A channel that moves real keys never has any."""
        routing, source = self.routing, self.source
        always = gm.drum_channels_of(source)
        marked = always | {gm.DRUM_CHANNEL}
        if any(map(gm.selects_drums, source.messages)):
            always = gm.drum_channels(e for e in source.events() if not gm.selects_drums(e[1]))
        always = always | routing.channels_at("drums") | self.judged_drums

        def is_drums(voice: Voice) -> bool:
            is_on_drums = voice.bank in gm.DRUM_BANKS
            return voice.channel in always or (voice.channel in marked and is_on_drums)

        voices = {*self.voices, *(voice for _, voice in self.strays)}
        return {each for each in voices if is_drums(each) and not routing.is_on_keys(each.channel)}

    @cached_property
    def judged_drums(self) -> set[int]:
        """The channels that only their names or their beat give away as drums."""
        routing, names = self.routing, labels.meanings(self.source)
        known = gm.drum_channels_of(self.source) | routing.unpitched
        return {
            channel
            for channel, line in self._lines.items()
            if channel not in known and not routing.is_on_keys(channel)
            if percussion.plays_drums(Part(channel, line, self.notes, names.get(channel, set())))
        }

    @cached_property
    def drum_channels(self) -> set[int]:
        """Those that play nothing else."""
        others = {voice.channel for voice in set(self.voices) - self.drums}
        return set(self.channels) - others

    def has_pitch(self, voice: Voice) -> bool:
        if voice in self.drums or voice.channel in self.routing.unpitched:
            return False
        is_xg_effect = voice.bank == gm.XG_EFFECTS and any(map(smf.is_xg_on, self.source.messages))
        is_effect = voice.program >= UNPITCHED or is_xg_effect
        return not is_effect or self.routing.is_on_keys(voice.channel)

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
