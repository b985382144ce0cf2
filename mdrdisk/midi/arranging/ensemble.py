"""A song as its parts, one for each channel."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from mdrdisk.midi import gm, player_piano, smf
from mdrdisk.midi.arranging import labels, percussion
from mdrdisk.midi.arranging.notes import UNPITCHED, Line, close_stuck_notes, line_of, played
from mdrdisk.midi.arranging.parts import Part
from mdrdisk.midi.events import Event, Midi, Track


class Ensemble:
    """One reading of a song, which all the steps share."""

    def __init__(
        self,
        song: Midi,
        is_drums: Mapping[int, bool] | None = None,
        *,
        has_percussion: bool = False,
    ) -> None:
        """`is_drums` overrules what is found, by channel.

        For an instrument that `has_percussion`, timpani and other drums' voices are drums too.
        """
        self.song, self.beat = song, song.division
        self.events = song.merged().tracks[0]
        self.controls = Track(event for event in self.events if event[1][0] >= 0xA0)
        self.marked_drums = gm.drum_channels(self.controls)
        self.notes = played(self.events, range(16), kits=range(16))
        self.pitched: dict[int, Part] = {}
        self.drums: dict[int, Part] = {}
        parts, told = list(self._parts()), is_drums or {}
        others = [part for part in parts if part.channel not in self.marked_drums]
        self._has_a_tune = any(len(part.keys) > 2 for part in others)
        self.guessed: set[int] = set()  # the drums that nothing but their one key gives away
        for part in parts:
            if told[part.channel] if part.channel in told else self._is_drums(part, has_percussion):
                self.drums[part.channel] = part
            elif line := self._without_effects(part, is_told=part.channel in told):
                self.pitched[part.channel] = part if line == part.line else replace(part, line=line)

    def _is_drums(self, part: Part, has_percussion: bool) -> bool:
        if part.channel in self.marked_drums or percussion.plays_drums(part):
            return True
        hands = player_piano.named_hands(self.metas)
        if not self._has_a_tune or (hands and part.channel in hands.channels):
            return False
        if percussion.has_a_drums_voice(part):
            return has_percussion
        if is_tapped := percussion.taps_one_key(part, self.beat):
            self.guessed.add(part.channel)
        return is_tapped

    def _without_effects(self, part: Part, is_told: bool) -> Line:
        """Return the notes that have a pitch, and count the others."""
        selects_bank = bytes((0xB0 | part.channel, gm.BANK))
        banks = {message[2] for message in self.song.messages if message.startswith(selects_bank)}
        is_xg_effect = banks == {gm.XG_EFFECTS} and any(map(smf.is_xg_on, self.song.messages))
        seems_one = self._has_a_tune and (is_xg_effect or percussion.is_an_effect(part))
        line, programs = line_of(), self.notes.programs
        if is_told or not seems_one:
            is_kit = part.channel in self.marked_drums
            line = line_of(note for note in part.line if is_kit or programs[note] < UNPITCHED)
        if effects := len(part.line) - len(line):
            self.notes.effects[part.channel] = effects
        return line

    def _parts(self) -> Iterator[Part]:
        meanings = labels.meanings(self.song)
        lines = [line_of() for _ in range(16)]
        for note, channel in enumerate(self.notes.channels):
            lines[channel].append(note)
        for channel, line in enumerate(lines):
            if line:
                close_stuck_notes(self.notes, line, longest=8 * self.beat)
                yield Part(channel, line, self.notes, meanings.get(channel, set()))

    @cached_property
    def unmarked_kits(self) -> dict[int, dict[int, int]]:
        """The channels that a synthesizer should turn into drums, each with its keys' drums."""
        judged = (part for n, part in self.drums.items() if n not in self.marked_drums)
        kits = filter(percussion.needs_a_kit, judged)
        return {part.channel: percussion.general_keys(part, self.beat) for part in kits}

    @cached_property
    def kits(self) -> set[int]:
        """All the channels that a synthesizer is to play as drums."""
        return (self.marked_drums & self.drums.keys()) | self.unmarked_kits.keys()

    def notes_of(self, parts: Iterable[Part]) -> Line:
        return self.notes.union(*(part.line for part in parts))

    @cached_property
    def bar(self) -> int:
        """In ticks, by the first meter. It is only the stretch in which parts are compared."""
        meters = (m for _, m in self.metas if m[1] == smf.METER and len(m) > 3)
        beats = next((4 * meter[2] / (1 << meter[3]) for meter in meters), 4)
        return round(self.beat * (beats if 3 <= beats <= 6 else 4))

    @cached_property
    def metas(self) -> list[Event]:
        """Those that still hold when the parts have moved."""
        routing = (smf.CHANNEL_PREFIX, smf.PORT, smf.END_OF_TRACK)
        return [(tick, m) for tick, m in self.controls if m[0] == 0xFF and m[1] not in routing]
