"""Knowing a song on a stick that another release arranged otherwise than this one does.

An arranger may move a note to another channel or octave, or leave it out, but it invents none and
keeps their times. So the stored song has only the source's notes, and about as many as today's.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

from mdrdisk.basics import report
from mdrdisk.basics.errors import MdrError
from mdrdisk.contracts.request import Request
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import model_names
from mdrdisk.midi import gm
from mdrdisk.midi.events import Midi, TempoMap, is_note_on, notes_by_channel
from mdrdisk.pipeline import preparing
from mdrdisk.sources import song_notes

_KEPT = 0.9  # of today's onsets, the share that any arrangement has
_KEPT_IF_MUTED = 0.25  # since other notes may have been judged to be the melody or the bass
_FEWEST_PARTS = 10  # an Electone with XG used to get no more than these

_Onset = tuple[float, int]
"""Its time in seconds, and its key within the octave."""


def may_exist(request: Request) -> bool:
    """Whether the request's model has its songs' parts moved. Some move even with --as-is."""
    model = request.model
    return model is not None and model_names.arranger(model, request).tells_routes


def is_one(stored: list[bytes], todays: list[bytes], source: list[bytes], request: Request) -> bool:
    """Whether the stored song plays the source on the request's model. Each is a song's files."""
    old, new = _onsets(_heard(stored, request)), _heard(todays, request)
    parts = max(_FEWEST_PARTS, len(notes_by_channel(*new.tracks)))
    kept = _KEPT_IF_MUTED if request.adjustments.mute else _KEPT
    has_enough = len(old) >= kept * _FEWEST_PARTS / parts * len(_onsets(new))
    return bool(old) and has_enough and _lies_within(old, _times_by_key(source, request))


def _heard(files: list[bytes], request: Request) -> Midi:
    """A song that is silent on the model, because it was made for another, has no notes."""
    with suppress(MdrError), report.collecting():
        if found := song_notes.performance_among(files):
            as_stored = Request(model=request.model, as_is=True)
            return preparing.for_sound(SongFile("", "", found[1]), as_stored)
    return Midi(1, [[]])


def _onsets(song: Midi) -> list[_Onset]:
    """Drums are left out, since an organ has them on other keys."""
    tempo, drums = TempoMap(song), gm.drum_channels_of(song)
    struck = {(t, m[1] % 12) for t, m in song.events() if is_note_on(m) and m[0] & 15 not in drums}
    return [(tempo.seconds(tick), key) for tick, key in sorted(struck)]


def _times_by_key(source: list[bytes], request: Request) -> dict[int, list[float]]:
    notes, wanted = song_notes.notes_of(source), request.adjustments
    times = defaultdict(list)
    for seconds, key in sorted(zip(notes.seconds, notes.keys, strict=True)):
        times[(key + wanted.transpose) % 12].append(seconds / wanted.tempo)
    return times


def _lies_within(onsets: Sequence[_Onset], times: dict[int, list[float]]) -> bool:
    """The first onset may be any of its key's, since the source may begin with drums."""
    first, its_key = onsets[0]

    def is_there(seconds: float, key: int) -> bool:
        at = bisect_left(times[key], seconds)
        return any(
            song_notes.is_near(seconds, near) for near in times[key][max(0, at - 1) : at + 1]
        )

    # From the end, where a wrong start fails at once.
    return any(
        all(is_there(seconds - first + start, key) for seconds, key in reversed(onsets))
        for start in times[its_key]
    )
