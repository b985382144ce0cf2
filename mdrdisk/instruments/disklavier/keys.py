"""A song's parts on a player piano's keys, so that they are safe to play and every note sounds."""

from collections import Counter
from collections.abc import Sequence

from mdrdisk.basics import report
from mdrdisk.contracts.model import Model
from mdrdisk.contracts.request import Request
from mdrdisk.midi import player_piano
from mdrdisk.midi.arranging import folding, hands, keyboard, loudness, melody
from mdrdisk.midi.arranging.arrangement import Arrangement, Route
from mdrdisk.midi.arranging.ensemble import Ensemble
from mdrdisk.midi.arranging.notes import Line, line_of
from mdrdisk.midi.arranging.repeats import Repeats
from mdrdisk.midi.events import Event, TempoMap
from mdrdisk.midi.player_piano import Hands

COMPASS = range(21, 109)
VELOCITIES = range(20, 101)  # the floor is assumed
GAP = 0.050  # seconds, assumed
LEFT, RIGHT = player_piano.KEYS
SOLO, BOTH_HANDS = Hands(LEFT, None), Hands(LEFT, RIGHT)  # as a Disklavier's recordings have them


class Keys:
    """Which channels go on the keys, and to which hand."""

    def __init__(self, ensemble: Ensemble, model: Model, request: Request) -> None:
        self._ensemble, self._has_synthesizer = ensemble, model.has_synthesizer
        self.pianos, found = hands.find(ensemble)
        self.reasons = dict(self.pianos)
        if not model.has_synthesizer:
            self.reasons = dict.fromkeys(ensemble.pitched, "why.only-the-piano") | self.pianos
        self._left, self._right = request.channels("left"), request.channels("right")
        assigned = dict.fromkeys(sorted(request.channels("keys", "left", "right")), "why.assigned")
        if "keys" in request.assigned or {"left", "right"} <= set(request.assigned):
            self.reasons = {}
        self.reasons |= assigned
        if self._left or self._right:  # a hand that was not named gets all the rest
            rest = set(self.reasons) - self._left - self._right
            self._left, self._right = self._left or rest, self._right or rest
        elif found and found.channels <= set(self.reasons):
            self._left, self._right = ({channel} for channel in found if channel is not None)
        if model.key_channels is None or model.key_channels.value < 2:
            self._left, self._right = set(), set()
        self.hands = Hands(None, None)

    @property
    def with_own_pedals(self) -> set[int]:
        """Any other part's pedal is written into the lengths of its notes."""
        on_keys = set(self.reasons)
        return on_keys if len(on_keys) == 1 else on_keys & set(self.pianos)

    def channel_of(self, old: int) -> int:
        if self.hands != BOTH_HANDS or old in self._left:
            return LEFT
        is_low = old not in self._right and self._ensemble.pitched[old].height < hands.MIDDLE_C
        return LEFT if is_low else RIGHT

    def play(self, made: Arrangement) -> tuple[Sequence[Event], Sequence[Event]]:
        """The releases and the strikes. It sets `hands`, and adds to what `made` tells."""
        ensemble, notes = self._ensemble, self._ensemble.notes
        line = ensemble.notes_of(ensemble.pitched[channel] for channel in self.reasons)
        if not line:
            return (), ()
        self._set_lengths_and_velocities(line)
        made.folded += folding.each_part(ensemble, line, COMPASS)
        repeats = Repeats(notes, TempoMap(ensemble.song), GAP)
        made.folded += repeats.spread(line, COMPASS)
        shared = keyboard.share_keys(notes, line)
        kept = repeats.leave_gaps(shared)
        made.doubled += len(line) - len(shared) + repeats.doubled
        made.too_quick += repeats.lost
        if loudness.fit(notes, kept, VELOCITIES):
            report.note("velocities-scaled", low=VELOCITIES.start, high=VELOCITIES[-1])
        made.routes += self._give_to_hands(line, kept)
        return keyboard.releases_and_strikes(notes, kept)

    def _set_lengths_and_velocities(self, line: Line) -> None:
        """A pianist's solo, on one channel or with one for each hand, keeps its dynamics."""
        ensemble, notes = self._ensemble, self._ensemble.notes
        is_mixed = len(self.reasons) > 1 and not set(self.reasons) <= set(self.pianos)
        tune = self._tune() if is_mixed or len(self.reasons) > 2 else ()
        for channel in self.with_own_pedals:
            for note in ensemble.pitched[channel].line:
                notes.ends[note] = notes.releases[note]
        if is_mixed:
            loudness.apply_gains(notes, line, loudness.usual_gain(notes, line) or 1)
        loudness.bring_out(notes, tune, line, ensemble.bar, VELOCITIES)

    def _tune(self) -> Line:
        """Return what the keys have of the tune. A tone generator may have the rest of it."""
        ensemble, channels = self._ensemble, self._ensemble.notes.channels
        heard = ensemble.pitched if self._has_synthesizer else sorted(self.reasons)
        found = melody.find(ensemble, [ensemble.pitched[channel] for channel in heard])
        return line_of(note for note in found.line if channels[note] in self.reasons)

    def _give_to_hands(self, line: Line, kept: Line) -> list[Route]:
        notes, parts = self._ensemble.notes, self._ensemble.pitched
        self.hands = BOTH_HANDS if self._left or self._right else SOLO
        old = bytes(notes.channels)
        notes.channels = bytearray(old).translate(
            bytes(self.channel_of(n) if n in self.reasons else n for n in range(256))
        )
        for channel in self._left & self._right:
            for note in parts[channel].line:
                notes.channels[note] = RIGHT
            for note in hands.left_hand(notes, parts[channel].line, self._ensemble.beat):
                notes.channels[note] = LEFT
        if len(set(map(notes.channels.__getitem__, kept))) < 2:
            self.hands, notes.channels = SOLO, bytearray([LEFT]) * len(notes)
        places = ("left", "right") if self.hands == BOTH_HANDS else ("keys",)
        counts = Counter(
            zip(map(old.__getitem__, line), map(notes.channels.__getitem__, line), strict=True)
        )
        names = dict.fromkeys(self.reasons, "other") | dict.fromkeys(self.pianos, "piano")
        return [
            Route(channel, names[channel], places[new], new, count, self.reasons[channel])
            for (channel, new), count in counts.items()
        ]
