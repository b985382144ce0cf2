"""Keeping apart the notes that an adjustment has brought too close on one key."""

from mdrdisk.basics import report
from mdrdisk.midi.adjusting.revision import Revision
from mdrdisk.midi.arranging.repeats import Repeats
from mdrdisk.midi.events import TempoMap

_TOLERANCE = 0.004  # seconds, since E-SEQ's ticks are coarse


def mend(revision: Revision, folded: set[int], old_tempo: TempoMap) -> None:
    """Release a note sooner, or join it with the next, where a key could not otherwise play both.

    A folded note may land on a key that is down, and a faster tempo leaves a hammer less time.
    Notes that were too close in the song already stay as they were played.
    """
    notes, routing, tempo = revision.notes, revision.routing, TempoMap(revision.source)
    is_faster = tempo.seconds(revision.source.length) < old_tempo.seconds(revision.source.length)
    piano = routing.channels_at("keys")  # whose hands share one keyboard
    shortened = doubled = too_quick = 0
    for channels in (piano, *({channel} for channel in revision.channels if channel not in piano)):
        gap = routing.limits(min(channels, default=0)).gap
        if not (folded or (gap and is_faster)):
            continue
        line = revision.notes_on(channels)
        if folded.isdisjoint(line) and not (gap and is_faster):
            continue

        def was_so(earlier: int, later: int, gap: float = gap) -> bool:
            start = notes.starts[later]
            had = old_tempo.seconds(start) - old_tempo.seconds(revision.old_ends[earlier])
            has = tempo.seconds(start) - tempo.seconds(notes.ends[earlier])
            is_same_key = revision.old_keys[earlier] == revision.old_keys[later]
            return is_same_key and (had < gap - _TOLERANCE or has >= had)

        repeats = Repeats(notes, tempo, gap)
        revision.leave_out(set(line).difference(repeats.leave_gaps(line, was_so)))
        shortened += sum(notes.ends[note] < revision.old_ends[note] for note in line)
        doubled, too_quick = doubled + repeats.doubled, too_quick + repeats.lost
    counts = {"notes-shortened": shortened, "notes-doubled": doubled, "notes-too-quick": too_quick}
    for code, count in counts.items():
        if count:
            report.note(code, notes=count)
