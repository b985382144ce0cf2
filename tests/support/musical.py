"""What a musician would notice in an arrangement. It uses nothing of mdrdisk's.

Each measure compares a source's MIDI file with the arranged one, both as mido reads them.
"""

import io
import zipfile
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from statistics import fmean
from typing import NamedTuple

import mido

from tests.support import playable

UPPER, LOWER, PEDALS = 1, 2, 3
PEDAL_KEYS = range(36, 56)
TUNE, SECOND_LEAD, ACCOMPANIMENT = 1, 2, 3  # POP909's channels
FIRST_UNSEEN = 301  # POP909's songs from this one on had no part in fitting or tuning
_SAME_TIME = 0.002  # seconds
_TOGETHER = 0.035


def pop909(archive, numbers):
    with zipfile.ZipFile(archive) as songs:
        return [songs.read(f"{number:03}.mid") for number in numbers]


def on_channels(data, moves):
    """One track with no words. `moves` gives each channel's new number, from 0."""
    file = mido.MidiFile(file=io.BytesIO(data))
    track, wait = mido.MidiTrack(), 0
    for message in mido.merge_tracks(file.tracks, skip_checks=True):
        wait += message.time
        if message.is_meta and message.type not in ("set_tempo", "time_signature"):
            continue
        moved = {"channel": moves[message.channel]} if hasattr(message, "channel") else {}
        track.append(message.copy(skip_checks=True, time=wait, **moved))
        wait = 0
    out = io.BytesIO()
    mido.MidiFile(type=0, ticks_per_beat=file.ticks_per_beat, tracks=[track]).save(file=out)
    return out.getvalue()


def notes_in(data):
    return playable.notes_of(playable.events_of(data))


def fingered(data):
    """A source's pitched notes, for as long as their keys are down."""
    events = playable.events_of(data)
    pitched = {note._replace(end=0) for note in playable.pitched(events)}
    notes = (note for note in playable.notes_of(events) if note._replace(end=0) in pitched)
    return [note._replace(end=min(note.end, events[-1][0])) for note in notes]


class Onsets:
    def __init__(self, notes):
        self._notes = sorted(notes)
        self._starts = [note.start for note in self._notes]

    def at(self, start, within=_SAME_TIME):
        first = bisect_left(self._starts, start - within)
        return self._notes[first : bisect_right(self._starts, start + within)]


def upper_keyboard(source, arranged, tune, second_lead=()):
    """Count the notes of the channels in `tune`, and those of the upper keyboard, by kind.

    A note is known by its start and key. Only a key that the source lacks counts as another octave.
    """
    written, counts = Onsets(source), Counter()
    found = set()
    for note in (note for note in arranged if note.channel == UPPER):
        near = written.at(note.start)
        origins = [each for each in near if each.key == note.key]
        origins = origins or [each for each in near if (each.key - note.key) % 12 == 0]
        found.update(origins)
        counts["upper"] += 1
        counts["accompaniment"] += {each.channel for each in origins}.isdisjoint(
            {*tune, *second_lead}
        )
    counts["tune"] = sum(note.channel in tune for note in source)
    counts["tune on upper"] = sum(note.channel in tune for note in source if note in found)
    return counts


def louder_by(source, arranged, tune):
    """On a piano, how far the tune's mean velocity lies above that of the notes struck with it."""
    written, levels = Onsets(note for note in source if note.channel in tune), defaultdict(list)
    for note in arranged:
        if near := written.at(note.start):
            levels[any(each.key == note.key for each in near)].append(note.velocity)
    return fmean(levels[True] or [0]) - fmean(levels[False] or [0])


def _stretches(notes):
    """(seconds, the keys that are down), for each stretch in which no key moves."""
    moves = defaultdict(Counter)
    for note in notes:
        moves[round(note.start, 6)][note.key] += 1
        moves[round(note.end, 6)][note.key] -= 1
    down, since = Counter(), 0
    for now in sorted(moves):
        yield now - since, set(down)
        down.update(moves[now])
        down, since = +down, now


def clashing(notes, steps=(1,)):
    """For how many seconds two neighbouring keys sound together."""
    return sum(
        seconds
        for seconds, down in _stretches(notes)
        if any(key + step in down for key in down for step in steps)
    )


def most_keys(notes):
    return max((len(down) for _, down in _stretches(notes)), default=0)


class Organ(NamedTuple):
    more_clashes: float  # than the source has, as a share of the song's length
    extra_keys: int  # on the lower keyboard, beyond eight or the source's most
    pedal_notes: int
    too_high: int  # pedal notes outside their usual keys
    not_lowest: int  # pedal notes that start while the lower keyboard has their key or a lower one
    doubled: int  # pedal notes with which the lower keyboard's bottom strikes the same bass note


def organ(source, arranged):
    played = [note for note in arranged if note.channel in (UPPER, LOWER, PEDALS)]
    lower, pedals = ([note for note in played if note.channel == n] for n in (LOWER, PEDALS))
    struck, low = Onsets(lower), [note for note in lower if note.key <= PEDAL_KEYS[-1] + 12]

    def is_covered(pedal):
        now = pedal.start + _TOGETHER
        return any(each.start <= now < each.end and each.key <= pedal.key for each in low)

    def is_doubled(pedal):
        bottom = min((each.key for each in struck.at(pedal.start, _TOGETHER)), default=127)
        return bottom in PEDAL_KEYS and (bottom - pedal.key) % 12 == 0

    length = max(note.end for note in source)
    return Organ(
        more_clashes=(clashing(played) - clashing(source)) / length,
        extra_keys=max(0, most_keys(lower) - max(8, most_keys(source))),
        pedal_notes=len(pedals),
        too_high=sum(note.key not in PEDAL_KEYS for note in pedals),
        not_lowest=sum(map(is_covered, pedals)),
        doubled=sum(map(is_doubled, pedals)),
    )
