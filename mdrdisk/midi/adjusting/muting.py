"""Finding the notes of a part by its name or its channel, and leaving them out."""

from collections.abc import Iterable
from functools import cached_property

from mdrdisk.basics import report
from mdrdisk.midi.adjusting.adjustments import name_of_part
from mdrdisk.midi.adjusting.revision import Revision
from mdrdisk.midi.adjusting.routing import ORGAN
from mdrdisk.midi.arranging import bass, hands, melody
from mdrdisk.midi.arranging.ensemble import Ensemble
from mdrdisk.midi.arranging.notes import Line


def mute(revision: Revision, parts: Iterable[str]) -> None:
    """Leave out these parts' notes. Their voices, volumes and pedals stay."""
    finder, channels = PartFinder(revision), revision.notes.channels
    found = {part: finder.notes_of(part) for part in parts}
    for part, line in found.items():
        revision.leave_out(line)
        if not line:
            playing = [channel + 1 for channel in revision.channels]
            code = (
                "no-such-part.organ" if part in ORGAN and not finder.is_organs else "no-such-part"
            )
            report.note(code, part=name_of_part(part), playing=playing)
        elif part in finder.judged:
            numbers = sorted({channels[note] + 1 for note in line})
            report.note("part-judged", part=name_of_part(part), notes=len(line), channels=numbers)
        else:
            report.note("part-muted", part=name_of_part(part), notes=len(line))
    silent = {channel for channel in revision.channels if not revision.notes_on([channel])}
    for place, _ in revision.strays:
        if revision.messages[place][0] & 15 in silent:
            revision.messages[place] = b""
    if silent and len(silent) == len(revision.channels):
        report.note("all-muted")


class PartFinder:
    """An instrument's own channels say where its parts are. Elsewhere they have to be judged."""

    def __init__(self, revision: Revision) -> None:
        self._revision, self._routing = revision, revision.routing
        self.judged: set[str] = set()  # the parts whose notes the song itself does not name

    @cached_property
    def is_organs(self) -> bool:
        """Whether the song uses an organ's keyboards."""
        return not self._routing.channels_at(*ORGAN).isdisjoint(self._revision.channels)

    @property
    def likely_parts(self) -> set[str]:
        """The names that are worth offering for this song. No notes are judged for that."""
        revision = self._revision
        places = {self._routing.places.get(channel) for channel in revision.channels}
        parts = {place for place in ORGAN if place in places}
        parts |= {"drums"} if revision.drums.intersection(revision.voices) else set()
        parts |= {"left", "right"} if "keys" in places else set()
        return parts if self.is_organs else parts | {"melody", "bass"}

    def notes_of(self, part: str) -> Line:
        revision = self._revision
        if part.isdigit():
            return revision.notes_on([int(part) - 1])
        if part == "drums":
            self.judged |= {part} if revision.judged_drums else set()
            return [note for note, voice in enumerate(revision.voices) if voice in revision.drums]
        if self.is_organs or part in ORGAN:
            place = {"melody": "upper", "bass": "pedals"}.get(part, part)
            return revision.notes_on(self._routing.channels_at(place))
        if part == "keys":
            self.judged |= set() if self._routing.channels_at("keys") else {part}
            return revision.notes_on(self._piano)
        return self._line(part) if part in ("melody", "bass") else self._hand(part)

    @cached_property
    def _ensemble(self) -> Ensemble:
        drums = self._revision.drum_channels
        return Ensemble(self._revision.source, {channel: channel in drums for channel in range(16)})

    @cached_property
    def _piano(self) -> set[int]:
        found = self._routing.channels_at("keys") or hands.find(self._ensemble).reasons.keys()
        return set(found).intersection(self._revision.channels)

    def _hand(self, part: str) -> Line:
        revision, (reasons, found) = self._revision, hands.find(self._ensemble)
        has_two = found is not None and found.channels == self._piano
        if not (has_two and "why.part-event" in reasons.values()):
            self.judged.add(part)
        if has_two:
            return revision.notes_on([getattr(found, part)])
        both = revision.notes_on(self._piano)
        left = hands.left_hand(revision.notes, both, revision.source.division)
        return left if part == "left" else sorted(set(both).difference(left))

    @cached_property
    def _melody(self) -> Line:
        return melody.find(self._ensemble, list(self._ensemble.pitched.values())).line

    def _line(self, part: str) -> Line:
        """The ensemble numbers its notes in its own way, so each is known by what it is."""
        self.judged.add(part)
        ensemble, ours = self._ensemble, self._revision.notes
        line, theirs = self._melody, ensemble.notes
        if part == "bass":
            line = bass.find(ensemble, list(ensemble.pitched.values()), line).line
        wanted = {(theirs.starts[n], theirs.channels[n], theirs.keys[n]) for n in line}
        known = zip(ours.starts, ours.channels, ours.keys, strict=True)
        return [note for note, each in enumerate(known) if each in wanted]
