"""The measures of an arrangement can tell a bad one."""

from tests.support import musical
from tests.support.playable import Note


def test_the_tune_is_known_by_its_own_key():
    source = [Note(0, 1, 1, 72, 90), Note(0, 1, 3, 60, 60), Note(1, 2, 1, 100, 90)]
    arranged = [Note(0, 1, 1, 60, 60), Note(0, 1, 2, 72, 90), Note(1, 2, 1, 88, 90)]
    counts = musical.upper_keyboard(source, arranged, tune=[1])
    assert counts == {"tune": 2, "tune on upper": 1, "upper": 2, "accompaniment": 1}


def test_the_tunes_loudness_is_compared_with_what_goes_with_it():
    notes = [Note(0, 1, 1, 72, 70), Note(0, 1, 3, 60, 90), Note(1, 2, 3, 60, 20)]
    assert musical.louder_by(notes, notes, tune=[1]) == -20


def test_each_fault_of_an_organs_arrangement_is_counted():
    source = [Note(n, n + 1, 1, 48 + n, 60) for n in range(10)]
    piled_up = [note._replace(channel=2, end=10) for note in source]
    pedals = [Note(0, 1, 3, 36, 60), Note(1, 2, 3, 60, 60)]
    assert musical.organ(source, piled_up + pedals) == (0.9, 2, 2, 1, 1, 1)
