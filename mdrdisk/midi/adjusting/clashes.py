"""Keeping apart the notes that an adjustment has brought too close on one key."""

from collections import Counter
from collections.abc import Iterator

from mdrdisk.basics import report
from mdrdisk.midi.adjusting.revision import Revision
from mdrdisk.midi.arranging.notes import Line
from mdrdisk.midi.arranging.repeats import Repeats
from mdrdisk.midi.events import TempoMap

_TOLERANCE = 0.004  # seconds, since E-SEQ's ticks are coarse


def mend(revision: Revision, folded: set[int], old_tempo: TempoMap) -> None:
    """Release a note sooner, or join it with the next, where a key could not otherwise play both.

    A folded note may land on a key that is down, and a faster tempo leaves a hammer less time.
    """
    routing, length = revision.routing, revision.source.length
    tempo = TempoMap(revision.source)
    is_faster = tempo.seconds(length) < old_tempo.seconds(length)
    piano = routing.channels_at("keys")  # whose hands share one keyboard
    counts: Counter[str] = Counter()
    for channels in (piano, *({n} for n in revision.channels if n not in piano)):
        gap = routing.limits(min(channels, default=0)).gap
        is_hurried = is_faster and gap > 0
        line = revision.notes_on(channels) if folded or is_hurried else ()
        if is_hurried or not folded.isdisjoint(line):
            counts += _Keyboard(revision, line, gap, old_tempo, tempo).mend()
    for code, count in counts.items():
        report.note(code, notes=count)


class _Keyboard:
    def __init__(
        self, revision: Revision, line: Line, gap: float, old_tempo: TempoMap, tempo: TempoMap
    ) -> None:
        self._revision, self._notes, self._line = revision, revision.notes, line
        self._gap, self._old_tempo, self._tempo = gap, old_tempo, tempo

    def mend(self) -> Counter[str]:
        """Return how many notes each message has to tell of.

        A song that never minded the gap, such as a pianist's own recording, is not made to now.
        """
        repetitions = list(self._repetitions())
        minds_gaps = all(self._had(*pair) >= self._gap - _TOLERANCE for pair in repetitions)
        keys, ends = self._revision.old_keys, self._revision.old_ends

        def may_stay(earlier: int, later: int) -> bool:
            is_same_key = keys[earlier] == keys[later]
            return is_same_key and not (minds_gaps and self._is_hurried(earlier, later))

        at_risk = 0 if minds_gaps else sum(self._is_hurried(*pair) for pair in repetitions)
        repeats = Repeats(self._notes, self._tempo, self._gap)
        kept = repeats.leave_gaps(self._line, may_stay)
        self._revision.leave_out(set(self._line).difference(kept))
        counts = {
            "notes-shortened": sum(self._notes.ends[note] < ends[note] for note in kept),
            "notes-doubled": repeats.doubled,
            "notes-too-quick": repeats.lost,
            "notes-may-be-missed": at_risk,
        }
        return +Counter(counts)

    def _repetitions(self) -> Iterator[tuple[int, int]]:
        """Yield each note with the next one on the key that it had."""
        latest: dict[int, int] = {}
        for note in self._line:
            if (key := self._revision.old_keys[note]) in latest:
                yield latest[key], note
            latest[key] = note

    def _had(self, earlier: int, later: int) -> float:
        """Return the seconds for which the key was up between two notes."""
        seconds = self._old_tempo.seconds
        return seconds(self._notes.starts[later]) - seconds(self._revision.old_ends[earlier])

    def _is_hurried(self, earlier: int, later: int) -> bool:
        """Whether the key had its time between two notes, and has it no longer."""
        seconds, had = self._tempo.seconds, self._had(earlier, later)
        has = seconds(self._notes.starts[later]) - seconds(self._notes.ends[earlier])
        return had >= self._gap - _TOLERANCE and has < min(had, self._gap)
