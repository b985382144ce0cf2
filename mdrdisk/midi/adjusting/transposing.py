"""Moving a song to another key."""

from functools import cache

from mdrdisk.basics import report
from mdrdisk.midi import score, smf
from mdrdisk.midi.adjusting.revision import Revision
from mdrdisk.midi.arranging.folding import fold
from mdrdisk.midi.events import is_meta

_MIDI_KEYS = range(128)


def transpose(revision: Revision, semitones: int) -> set[int]:
    """Move the key signatures and each note that has a pitch. Return those that were folded."""
    notes, folded = revision.notes, set[int]()
    has_pitch = cache(revision.has_pitch)
    for channel in revision.channels:
        moves = _moves(semitones, revision.routing.limits(channel).compass)
        for note in revision.notes_on([channel]):
            if has_pitch(revision.voices[note]):
                key = notes.keys[note]
                notes.keys[note] = moves[key]
                if moves[key] != key + semitones:
                    folded.add(note)
    for place, voice in revision.strays:
        if (message := revision.messages[place]) and has_pitch(voice):
            key = _moved(message[1], semitones, revision.routing.limits(voice.channel).compass)
            revision.messages[place] = bytes((message[0], key, message[2]))
    signatures = {
        m: _signature(m, semitones) for m in revision.source.messages if is_meta(m, smf.KEY)
    }
    if signatures:
        revision.messages[:] = map(signatures.get, revision.messages, revision.messages)
    if judged := sorted(n + 1 for n in revision.judged_drums if revision.notes_on([n])):
        report.note("taken-for-drums", channels=judged)
    if folded:
        report.note("notes-folded-back", notes=len(folded))
    return folded


def _moved(key: int, semitones: int, compass: range) -> int:
    """A note that was outside the compass already is not ours to bring in."""
    return fold(key + semitones, compass if key in compass else _MIDI_KEYS)


def _moves(semitones: int, compass: range) -> list[int]:
    return [_moved(key, semitones, compass) for key in _MIDI_KEYS]


def _signature(message: bytes, semitones: int) -> bytes:
    """A semitone is seven steps round the circle of fifths."""
    if len(message) != 4 or not semitones % 12:
        return message
    sharps = int.from_bytes(message[2:3], signed=True)
    return score.Key((sharps + 7 * semitones + 5) % 12 - 5, bool(message[3])).event
