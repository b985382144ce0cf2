"""Any song, rewritten so that an ep piano plays it well on its one channel.

The piano has one pedal and one volume. A song of one part keeps its own. With several, each
part's pedal is written into its notes' lengths and its volume into their velocities.
"""

import heapq
from array import array
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from operator import itemgetter
from typing import TYPE_CHECKING, ClassVar

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError
from mdrdisk.contracts.arranger import Arranger
from mdrdisk.formats.piece import Piece
from mdrdisk.instruments.roland_ep import ep
from mdrdisk.midi import gm, player_piano, smf, sysex
from mdrdisk.midi.adjusting.routing import Limits
from mdrdisk.midi.arranging import folding, keyboard, loudness
from mdrdisk.midi.arranging.arrangement import Arrangement
from mdrdisk.midi.arranging.notes import Notes, line_of, played
from mdrdisk.midi.events import Event, Midi, Track, is_note_off, is_note_on, notes_by_channel

if TYPE_CHECKING:
    from mdrdisk.display.console import View

# The first GM program of each run, and the tone that the run gets.
_NEAREST = {
    0: "Piano 1", 1: "Piano 2", 2: "Piano 1 + E.Piano", 3: "Piano 1 + Piano 2", 4: "E.Piano",
    6: "Harpsichord", 8: "Vibraphone", 15: "Harpsichord", 16: "Organ", 24: "Piano 2",
    25: "Harpsichord", 26: "E.Piano", 32: "Piano 1", 33: "E.Piano", 40: "Strings", 45: "Piano 2",
    47: "Piano 1", 48: "Strings", 52: "Choir", 55: "Piano 1 + Strings", 56: "Organ", 85: "Choir",
    86: "Organ", 88: "Vibraphone + Strings", 89: "Strings", 91: "Choir", 92: "Strings + Choir",
    96: "Vibraphone + Strings", 104: "Harpsichord", 108: "Vibraphone", 109: "Organ",
    110: "Strings", 111: "Organ", 112: "Vibraphone",
}  # fmt: skip
_LEVELS = (gm.VOLUME, gm.EXPRESSION)


class EpArranger(Arranger):
    keyboards: ClassVar = {"keys": Limits(ep.COMPASS)}

    def places(self, song: Midi) -> dict[int, str]:
        return super().places(song) | {(self.request.channel or 1) - 1: "keys"}

    def check(self) -> None:
        if self.request.tone:
            ep.tone_named(self.request.tone)
        if self.request.tune is not None:
            ep.tuning_value(self.request.tune)

    def is_own(self, piece: Piece) -> bool:
        """Whoever asks for General MIDI voices has a recording that was made on the piano."""
        return self.request.gm

    def arrange(self, song: Midi) -> Arrangement:
        channel, tone, hertz = self.request.channel or 1, self.request.tone, self.request.tune
        return Arrangement(_arranged(player_piano.unmuted(song), channel - 1, tone, hertz))

    def leave(self, song: Midi, why: str) -> Arrangement:
        """A piano that is set to one channel hears no other, so every part goes there."""
        if self.request.channel is None or not self.request.as_is:
            return super().leave(song, why)
        channel, playing = self.request.channel - 1, notes_by_channel(*song.tracks)
        if len(playing) > 1 or playing.keys() & gm.drum_channels_of(song):
            report.note("parts-share-channel", channel=channel + 1)

        def moved(track: Sequence[Event]) -> Iterator[Event]:
            return ((t, gm.on_channel(m, channel) if m[0] < 0xF0 else m) for t, m in track)

        return Arrangement(song.with_each_track(moved))

    def heard(self, piece: Piece, song: Midi) -> Midi | None:
        """Only a song that was arranged for the piano, or recorded on it, has its tones."""
        if self.request.as_is or (self.request.gm and piece.has_own_voices):
            return None
        general = _recording_to_gm(song)
        return sysex.after_reset(general) if self.request.gm else general

    def view(self, piece: Piece, usual: "View", everything: bool) -> "View":
        from mdrdisk.instruments.roland_ep import view  # which loads Rich

        return view.with_preview(usual, piece, self.model.name, everything)


@cache
def nearest_tone(program: int) -> int:
    return ep.TONES.index(_NEAREST[max(first for first in _NEAREST if first <= program)])


def _share_one_pedal(events: Sequence[Event], channels: list[int]) -> bool:
    """A piano piece often has a channel for each hand, with the same pedalling on both."""
    pedalling = {0xB0 | channel: array("q") for channel in channels}
    for tick, message in events:
        if message[0] in pedalling and message[1] in gm.PEDALS:
            pedalling[message[0]].append(tick << 8 | message[1] << 1 | (message[2] >= 64))
    return all(each == pedalling[0xB0 | channels[0]] for each in pedalling.values())


def _arranged(song: Midi, channel: int, tone: str | None, hertz: float | None) -> Midi:
    """Put every pitched note on one channel, with the pedals and levels of the busiest part."""
    fixed = ep.tone_named(tone) if tone else None
    tuning = ep.tuning_value(hertz) if hertz is not None else None
    events = song.merged().tracks[0]
    drums = gm.drum_channels(events)
    counts = notes_by_channel(events)
    pitched = [n for n, _ in counts.most_common() if n not in drums]
    one_pedal, is_alone = _share_one_pedal(events, pitched), len(pitched) == 1
    notes = played(events, pitched, own_pedals=pitched if one_pedal else ())

    routing = (smf.CHANNEL_PREFIX, smf.PORT)
    metas = Track((t, m) for t, m in events if m[0] == 0xFF and m[1] not in routing)
    controls = Track()
    if tuning is not None:
        controls.extend((0, message) for message in ep.tuning_messages(channel, tuning))
    controls.extend((0, gm.control(channel, number, 127)) for number in _LEVELS)
    follower = ep.EpSimulation()
    for tick, message in events:
        if pitched and message[0] == 0xB0 | pitched[0]:
            sent = _control(message, follower, one_pedal, is_alone, tuning is None)
            controls.extend((tick, gm.on_channel(control, channel)) for control in sent)
    if not is_alone:
        loudness.apply_gains(notes, range(len(notes)))
    closing = [
        (song.length, gm.control(channel, n, 0)) for n in gm.PEDALS if n in follower.switches
    ]

    if dropped := sum(counts[n] for n in drums) + notes.effects.total():
        report.note("left-out-drums", notes=dropped)
    if folded := folding.each_note(notes, range(len(notes)), ep.COMPASS):
        report.note("notes-folded", notes=folded)
    keys = _keys(notes, channel, fixed)
    together = groupby(
        heapq.merge(metas, controls, keys, closing, key=itemgetter(0)), itemgetter(0)
    )
    return Midi(
        song.division, [Track(e for _, events in together for e in sorted(events, key=_turn))]
    )


def _turn(event: Event) -> tuple[int, int]:
    """Within a tick, hold must miss notes that end and sostenuto must catch those that start."""
    tick, message = event
    if is_note_off(message):
        return tick, 0
    if message[0] >> 4 == 0xB and message[1] == gm.SOSTENUTO and message[2]:
        return tick, 2
    return tick, 1


def _control(
    message: bytes, follower: ep.EpSimulation, pedals: bool, alone: bool, may_tune: bool
) -> list[bytes]:
    """What the piano is sent for a controller of the busiest part."""
    number, value = message[1:]
    tuning = follower.tuning
    follower.receive(message)
    if number == gm.CHORUS or (number in gm.PEDALS and pedals):
        return [gm.switch(0, number, value >= 64)]
    if number == gm.REVERB:  # GM's usual reverb of 40 would switch it off
        return [gm.switch(0, number, value > 0)]
    if (number in _LEVELS and alone) or (number == gm.RESET and pedals):
        return [message]
    if follower.tuning != tuning and alone and may_tune:
        return ep.tuning_messages(0, follower.tuning)
    return []


def _keys(notes: Notes, channel: int, fixed: int | None) -> Iterator[Event]:
    by_key = [line_of() for _ in range(128)]
    for note in keyboard.share_keys(notes, range(len(notes))):
        by_key[notes.keys[note]].append(note)
    current = None
    for tick, tone, key, velocity in heapq.merge(*(_moves(notes, each, fixed) for each in by_key)):
        if tone >= 0 and tone != current:  # a change of tone affects only later notes
            yield 0 if current is None else tick, gm.program(channel, tone)
            current = tone
        yield tick, bytes(((0x80 if tone < 0 else 0x90) | channel, key, velocity))


def _moves(
    notes: Notes, of_one_key: Sequence[int], fixed: int | None
) -> Iterator[tuple[int, int, int, int]]:
    """Tick, tone (-1 for a release), key and velocity."""
    for note in of_one_key:
        tone = nearest_tone(notes.programs[note]) if fixed is None else fixed
        yield notes.starts[note], tone, notes.keys[note], notes.velocities[note]
        yield notes.ends[note], -1, notes.keys[note], 64


_NAMES = ("Grand Piano", "Bright Piano", "Electric Piano 1", "Vibraphone", "Harpsichord",
          "Church Organ", "Strings 1", "Choir Aahs")  # fmt: skip
_PROGRAMS = {voice: gm.NAMES.index(name) for voice, name in zip(ep.VOICES, _NAMES, strict=True)}
_DEPTHS = {gm.REVERB: 64, gm.CHORUS: 64}  # the piano has switches where GM has amounts


def _recording_to_gm(song: Midi) -> Midi:
    """Give a recording of the piano General MIDI voices. A layered tone gets two channels."""
    events = song.merged().tracks[0]
    used = sorted({message[0] & 15 for _, message in events if message[0] < 0xF0})
    free = [n for n in range(16) if n not in used and n != gm.DRUM_CHANNEL]
    changes = [m for _, m in events if m[0] >> 4 == 0xC and m[1] < len(ep.TONES)]
    layered = {message[0] & 15 for message in changes if len(ep.LAYERS[message[1]]) > 1}
    moved = [channel for channel in used if channel == gm.DRUM_CHANNEL]
    if len(layered) + len(moved) > len(free):
        raise FormatError("not-a-piano-recording")
    channels = {n: [free.pop(0) if n == gm.DRUM_CHANNEL else n] for n in used}
    for channel in sorted(layered):
        channels[channel].append(free.pop(0))
    layers = dict.fromkeys(used, 1)
    struck: dict[tuple[int, int], int] = {}
    out: list[Event] = [(0, smf.GM_ON)]
    out += ((0, gm.program(targets[0], _PROGRAMS[ep.VOICES[0]])) for targets in channels.values())
    for tick, message in events:
        kind, channel = message[0] >> 4, message[0] & 15
        if kind == 0xF:
            if message[0] == 0xFF:
                out.append((tick, message))
            continue
        targets = channels[channel]
        if kind == 0xC:
            if message[1] < len(ep.TONES):
                voices = ep.LAYERS[message[1]]
                layers[channel] = len(voices)
                pairs = zip(targets, voices, strict=False)
                out += ((tick, gm.program(target, _PROGRAMS[voice])) for target, voice in pairs)
            continue
        if is_note_on(message):
            targets = targets[: layers[channel]]
            struck[channel, message[1]] = max(len(targets), struck.get((channel, message[1]), 0))
        elif is_note_off(message):  # released where it began, whatever the tone is now
            targets = targets[: struck.pop((channel, message[1]), len(targets))]
        elif kind == 0xB and message[1] in _DEPTHS:
            depth = _DEPTHS[message[1]] if message[2] >= 64 else 0
            message = gm.control(channel, message[1], depth)
        out += ((tick, gm.on_channel(message, target)) for target in targets)
    return Midi(song.division, [out])
