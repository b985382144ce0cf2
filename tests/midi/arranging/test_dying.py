"""What an organ holds of a piano's pedalled notes."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import musical, songs
from tests.support.organ import on_the_organ


def lower_keyboard(*keys, step=120, until=1920, under=()):
    """Each key's end, in ticks, when they are struck in turn under one pedal."""
    events = [(0, b"\xb1\x40\x7f"), (until, b"\xb1\x40\0"), *songs.note(0, until, 90), *under]
    for n, key in enumerate(keys):
        events += songs.note(n * step, n * step + 100, key, 1)
    notes = on_the_organ(songs.smf(events), {"upper": [1], "lower": [2]})
    return {note.key: round(note.end * 960) for note in notes if note.channel == musical.LOWER}


def test_a_broken_chord_is_held():
    assert lower_keyboard(60, 64, 67, 72) == dict.fromkeys((60, 64, 67, 72), 1920)


def test_a_passing_note_goes_when_the_next_comes():
    assert lower_keyboard(55, 60, 62, 64, 65) == {55: 1920, 60: 240, 62: 360, 64: 480, 65: 1920}


def test_the_oldest_of_a_long_arpeggio_go():
    ends = lower_keyboard(48, 52, 55, 60, 64, 67, 72, 76)
    assert (ends[48], ends[52], ends[55]) == (720, 840, 1920)


def test_a_pedal_that_is_never_lifted_holds_for_two_bars():
    assert lower_keyboard(60, 64, until=48_000) == {60: 3840, 64: 3960}


def test_a_new_bass_ends_the_old_harmony():
    bass = songs.note(0, 950, 36, 2) + songs.note(960, 1900, 41, 2)
    assert lower_keyboard(60, 64, 69, step=480, under=bass) == {60: 960, 64: 960, 69: 1920}


def test_a_scale_under_the_pedal(shared):
    notes = on_the_organ((shared / "arrivals/pedalled.mid").read_bytes())
    assert len(notes) == 56
    assert musical.clashing(notes, steps=(1, 2)) == 0


STRIKES = st.tuples(st.integers(0, 60), st.integers(1, 8), st.integers(56, 90))


@pytest.mark.parametrize("assign", [None, {"upper": [1]}])
@given(strikes=st.lists(STRIKES, min_size=1, max_size=50, unique_by=lambda each: each[2]))
def test_the_pedal_adds_no_clash_and_no_cluster(assign, strikes):
    events = [(0, b"\xb0\x40\x7f"), (9000, b"\xb0\x40\0")]
    events += [e for at, n, key in strikes for e in songs.note(120 * at, 120 * (at + n), key)]
    source, played = musical.fingered(songs.smf(events)), on_the_organ(songs.smf(events), assign)
    assert len(played) == len(source)
    assert musical.clashing(played, (1, 2)) <= musical.clashing(source, (1, 2)) + 1e-6
    lower = [note for note in played if note.channel == musical.LOWER]
    assert musical.most_keys(lower) <= max(6, musical.most_keys(source))
