"""The pedals play a bass, below the lower keyboard."""

import pytest

from tests.support import bands, musical, songs
from tests.support.bands import BASS, Band
from tests.support.musical import LOWER, PEDALS
from tests.support.organ import on_the_organ


def keys(notes, channel):
    return [note.key for note in notes if note.channel == channel]


def under_a_tune(*figure, voice=0, step=480, length=None, pedal=False):
    """Eight bars in which each item of `figure` is a key or a chord on channel 2."""
    events = [(0, b"\xc0\x49"), (0, bytes((0xC1, voice)))]
    for n, at in enumerate(range(0, 8 * 1920, 480)):
        events += songs.note(at, at + 470, 79 + bands.TUNE[n % 16])
        if pedal and n % 4 == 0:
            events += [(at, b"\xb1\x40\0"), (at + 20, b"\xb1\x40\x7f")]
    for n, at in enumerate(range(0, 8 * 1920, step)):
        chord = figure[n % len(figure)]
        for key in chord if isinstance(chord, tuple) else [chord]:
            events += songs.note(at, at + (length or step - 10), key, 1, 60)
    return on_the_organ(songs.smf(events))


@pytest.mark.parametrize(
    ("figure", "manner", "bass"),
    [
        ((36, (52, 55, 60), 43, (52, 55, 60)), {}, [36, 43] * 8),
        ((48, 55, 52, 55), {"step": 240}, [48] * 16),
        ((36, 43, 52, 55), {"pedal": True}, [36] * 8),
        ((48, 50, 52, 53), {}, [48, 50, 52, 53] * 8),
        (((57, 60, 64), (59, 62, 67)), {}, []),
        ((55, 60, 64, 60), {"step": 240}, []),
        ((58, 60, 62, 60), {"voice": 41}, []),
    ],
    ids=[
        "oom-pah",
        "Alberti",
        "pedalled arpeggio",
        "walking",
        "high chords",
        "high figure",
        "viola",
    ],
)
def test_which_notes_are_the_bass(figure, manner, bass):
    assert keys(under_a_tune(*figure, **manner), PEDALS) == bass


@pytest.mark.parametrize("low", [28, 52])
def test_a_bass_line_moves_whole_onto_the_pedals(low):
    figure = [low + step for step in (0, 4, 7, 9)]
    assert keys(under_a_tune(*figure, voice=BASS), PEDALS) == [40, 44, 47, 49] * 8


@pytest.mark.parametrize("octave", [0, 12])
def test_the_bass_is_not_doubled(octave):
    band = Band()
    left_hand = [e for at, key in band.bass for e in songs.note(at + 9, at + 400, key + octave, 2)]
    notes = on_the_organ(songs.smf(band.events + left_hand))
    assert (len(keys(notes, LOWER)), len(keys(notes, PEDALS))) == (len(band.chords), len(band.bass))


def test_a_note_that_is_heard_after_the_bass_is_no_double():
    band = Band()
    late = [e for at, key in band.bass for e in songs.note(at + 38, at + 400, key + 12, 2)]
    notes = on_the_organ(songs.smf(band.events + late))
    assert len(keys(notes, LOWER)) == len(band.chords) + len(band.bass)


def test_the_lower_keyboard_stays_above_the_pedals():
    band = Band()
    low_fifths = [e for at, key in band.bass for e in songs.note(at + 120, at + 400, key - 5, 2)]
    data = songs.smf(band.events + low_fifths)
    notes = on_the_organ(data)
    pedals = [note for note in notes if note.channel == PEDALS]
    lower = [note for note in notes if note.channel == LOWER]
    assert len(lower) == len(band.chords) + len(band.bass)
    assert all(n.key > p.key for n in lower for p in pedals if p.start < n.start < p.end)


def test_a_folded_bass_makes_no_clash():
    """The bass's low E comes up to lie beside the chord's F."""
    events = [(0, b"\xc1\x21"), *songs.note(0, 1900, 28, 1), *songs.note(0, 1900, 41, 2)]
    notes = on_the_organ(songs.smf([*events, *songs.note(0, 1900, 72)]), {"upper": [1]})
    assert (keys(notes, PEDALS), keys(notes, LOWER)) == ([40], [53])


def test_a_lower_part_that_was_assigned_keeps_its_notes():
    band = Band()
    double = [e for at, key in band.bass for e in songs.note(at, at + 400, key, 7)]
    notes = on_the_organ(songs.smf(band.events + double), {"lower": [8]})
    assert len(keys(notes, LOWER)) == len(band.chords) + len(band.bass)


@pytest.mark.parametrize("name", bands.CLASSICS)
def test_real_songs(shared, name):
    data = (shared / f"songs/{name}.mid").read_bytes()
    found = musical.organ(musical.fingered(data), on_the_organ(data))
    assert found.pedal_notes > 50
    assert (found.extra_keys, found.too_high) == (0, 0)
    assert found.not_lowest + found.doubled <= 0.02 * found.pedal_notes
    assert found.more_clashes <= 0.01
