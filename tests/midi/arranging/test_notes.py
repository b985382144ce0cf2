"""The ways of keeping many notes in little memory, against plain lists."""

from unittest import mock

from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.midi import midifile
from mdrdisk.midi.arranging import keyboard, loudness
from mdrdisk.midi.arranging.notes import played
from tests.support import songs

TICKS = st.integers(0, 30)
NOTES = st.lists(st.tuples(TICKS, TICKS, st.integers(0, 3)), min_size=1, max_size=25)


def notes_of(drawn, offset=0):
    events = []
    for key, (start, length, volume) in enumerate(drawn):
        start += offset
        events += [(start, bytes((0xB0, 7, 40 * volume))), *songs.note(start, start + length, key)]
    return played(midifile.in_order(events), [0])


@given(NOTES, st.sampled_from([0, 1 << 40]))
def test_sorting_a_stretch_at_a_time(drawn, offset):
    notes = notes_of(drawn, offset)
    line = range(len(notes))
    with mock.patch.object(keyboard, "_SORTED_AT_ONCE", 3):
        assert list(keyboard.by_end(notes, line)) == sorted(line, key=notes.ends.__getitem__)


@given(NOTES)
def test_the_usual_gain_and_a_union(drawn):
    notes = notes_of(drawn)
    line = range(len(notes))
    assert loudness.usual_gain(notes, line) == sorted(map(notes.gain, line))[3 * len(line) // 4]
    assert list(notes.union(line[1::3], line[::3])) == sorted([*line[1::3], *line[::3]])
