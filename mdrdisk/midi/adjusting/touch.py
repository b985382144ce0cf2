"""Making a song softer or louder, by how hard its keys are struck."""

from collections import Counter

from mdrdisk.basics import report
from mdrdisk.midi.adjusting.revision import Revision
from mdrdisk.midi.adjusting.routing import ORGAN


def scale(revision: Revision, factor: float) -> None:
    """Scale every note's velocity, within what its keyboard can play."""
    velocities, routing = revision.notes.velocities, revision.routing
    held_back: Counter[range] = Counter()
    for channel in revision.channels:
        allowed = routing.limits(channel).velocities
        wanted = [round(velocity * factor) for velocity in range(128)]
        given = [_within(new, old, allowed) for old, new in enumerate(wanted)]
        for note in revision.notes_on([channel]):
            old = velocities[note]
            velocities[note] = given[old]
            held_back[allowed] += given[old] != wanted[old]
    for allowed, count in (+held_back).items():
        report.note("velocities-held-back", notes=count, low=allowed.start, high=allowed[-1])
    if revision.notes_on(routing.channels_at(*ORGAN)):
        report.note("organ-heeds-touch")


def _within(new: int, old: int, allowed: range) -> int:
    """A key that was pressed too softly to sound may be meant so, and is not raised for that."""
    return max(min(old, allowed.start), min(new, allowed[-1]))
