"""The ways of keeping many notes in little memory, against plain lists."""

from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.midi.arranging import loudness
from mdrdisk.midi.arranging.notes import played
from mdrdisk.midi.events import Track, in_order, merge
from tests.support import songs

TICKS = st.integers(0, 30)
NOTES = st.lists(st.tuples(TICKS, TICKS, st.integers(0, 3)), min_size=1, max_size=25)


def notes_of(drawn):
    events = []
    for key, (start, length, volume) in enumerate(drawn):
        events += [(start, bytes((0xB0, 7, 40 * volume))), *songs.note(start, start + length, key)]
    return played(in_order(events), [0])


EVENTS = st.tuples(st.sampled_from([0, 1, 2, 9, 1 << 40]), st.binary(min_size=1, max_size=2))


@given(st.lists(st.lists(EVENTS, max_size=8).map(in_order), max_size=4))
def test_merging_is_a_stable_sort(tracks):
    expected = in_order(event for track in tracks for event in track)
    merged = merge([*tracks[:2], *map(Track, tracks[2:])])
    assert (list(merged), len(merged), merged[1:3]) == (expected, len(expected), expected[1:3])


@given(NOTES)
def test_the_usual_gain_and_a_union(drawn):
    notes = notes_of(drawn)
    line = range(len(notes))
    assert loudness.usual_gain(notes, line) == sorted(map(notes.gain, line))[3 * len(line) // 4]
    assert list(notes.union(line[1::3], line[::3])) == sorted([*line[1::3], *line[::3]])
