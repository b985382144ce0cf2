"""All that happens to a song's events when it is adjusted."""

from mdrdisk.midi.adjusting import clashes, muting, pace, touch, transposing, trimming
from mdrdisk.midi.adjusting.adjustments import Adjustments
from mdrdisk.midi.adjusting.revision import Revision
from mdrdisk.midi.adjusting.routing import Routing
from mdrdisk.midi.events import Midi, TempoMap


def adjusted(song: Midi, wanted: Adjustments, routing: Routing) -> Midi:
    """Make each adjustment, within what the instrument can play. Every other event stays."""
    old_tempo = TempoMap(song)
    if wanted.tempo != 1:
        song = pace.scaled(song, wanted.tempo, routing)
    revision = Revision(song, routing)
    if wanted.mute:
        muting.mute(revision, wanted.mute)
    folded = transposing.transpose(revision, wanted.transpose) if wanted.transpose else set()
    if wanted.loudness != 1:
        touch.scale(revision, wanted.loudness)
    clashes.mend(revision, folded, old_tempo)
    song = revision.song()
    return trimming.trimmed(song, routing) if wanted.trim else song
