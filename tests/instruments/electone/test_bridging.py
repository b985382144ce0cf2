"""Performances with unreadable sectors, judged against the undamaged ones."""

import random
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.basics.sector_filler import MARK
from mdrdisk.instruments.electone import evt
from mdrdisk.instruments.electone.handlers import EvtHandler
from tests.support import songs
from tests.support.damage import spoiled

MOST_LOST = 70  # strokes in one sector
BAR_SIGNAL = b"\xf0\x43\x70\x70\x78\0\0\xf7"


def bridged(data, unreadable):
    found = EvtHandler().bridged(data, unreadable)
    condition = evt.condition(found.data)
    assert (condition.damage, condition.proven) == ("", True)
    assert evt.parse(found.data).stated_size == len(found.data)
    assert MARK not in found.data
    return found


def strokes(data):
    """Each stroke, with the count of the clocks before it. No key is left down."""
    found, down, clocks = {}, set(), 0
    for _, message in songs.read_evt(data)[0]:
        clocks += message == songs.CLOCK
        if message[0] >> 4 == 9 and message[2]:
            found[message] = clocks
            down.add((message[0] & 15, message[1]))
        elif message[0] < 0xA0:
            down.discard((message[0] & 15, message[1]))
    assert not down
    return found


def waltz(*, clocked=True, signals=False, beats=120):
    """Each stroke has its own key and force."""
    times = songs.clocks([117] * beats)
    events = [(0, songs.START), *((ms, songs.CLOCK) for ms in times)] if clocked else []
    events += [(ms, BAR_SIGNAL) for ms in times[::72] if signals]
    for n, ms in enumerate(times[:-24:24]):
        for channel in range(3):
            events += songs.note(ms, ms + 400, 40 + n % 50, channel, velocity=1 + n)
    return songs.evt(events, b"Waltz")


@pytest.mark.parametrize("sectors", [(3,), (2, 7, 12)])
def test_a_performance_is_taken_up_after_each_gap(sectors):
    data = songs.performance("Tango", 8000, 1)
    found = bridged(*spoiled(data, *sectors))
    assert strokes(found.data).keys() <= strokes(data).keys()
    (before, _), (after, title) = songs.read_evt(data), songs.read_evt(found.data)
    assert title == b"Tango"
    assert [m for _, m in after[-40:]] == [m for _, m in before[-40:]]
    first = [event for event in before if event[0] < found.gaps[0].seconds * 1000]
    assert after[: len(first)] == first
    assert len(first) > 150
    assert [(gap.offset, gap.is_resumed) for gap in found.gaps] == [
        (n * 512, True) for n in sectors
    ]
    clocks = [ms for ms, message in after if message == songs.CLOCK]
    assert {b - a for a, b in pairwise(clocks)} <= {20, 21, 22, 23}  # 21.4 ms, rounded twice


@pytest.mark.parametrize("sector", [3, 8, 15])
@pytest.mark.parametrize("signals", [False, True])
def test_the_clocks_stay_in_step(sector, signals):
    data = waltz(signals=signals)
    before, after = strokes(data), strokes(bridged(*spoiled(data, sector)).data)
    assert len(before) - len(after) <= MOST_LOST
    step = 72 if signals else 24
    assert {(clocks - before[stroke]) % step for stroke, clocks in after.items()} == {0}


def test_a_song_with_no_clocks_gets_none():
    data = waltz(clocked=False)
    found = bridged(*spoiled(data, 2))
    assert strokes(found.data).items() <= strokes(data).items()
    assert evt.parse(found.data).milliseconds == pytest.approx(evt.parse(data).milliseconds, 0.03)


def test_running_status_is_carried_over():
    notes = [bytes((30 + n % 60, 1 + n // 60)) for n in range(500)]
    stream = b"\x90" + b"".join(note + b"\xf3\x50" + note[:1] + b"\0\xf3\5" for note in notes)
    after = strokes(bridged(*spoiled(songs.evt_file(stream), 2)).data)
    assert after.keys() <= {b"\x90" + note for note in notes}
    assert len(after) >= len(notes) - MOST_LOST


def test_a_lost_header_is_replaced_only_if_there_are_clocks():
    found = bridged(*spoiled(waltz(), 0))
    assert (found.gaps[0].seconds, songs.read_evt(found.data)[1]) == (0, b"Waltz")
    assert EvtHandler().bridged(*spoiled(waltz(clocked=False), 0)) is None


def test_a_gap_may_take_the_end():
    data = waltz()
    last = data.index(b"\xf2\1Waltz") // 512
    found = bridged(*spoiled(data + songs.performance("Next", 2000, 0), 2, last))
    assert strokes(found.data).keys() <= strokes(data).keys()
    assert [gap.is_resumed for gap in found.gaps] == [True, False]
    assert songs.read_evt(found.data)[1] == b""


@pytest.mark.parametrize("behind", [b"", bytes(2000), random.Random(0).randbytes(2000)], ids=len)
def test_a_song_that_is_cut_off_gets_an_end(behind):
    found = bridged(*spoiled(waltz()[:4096] + behind, 2))
    assert strokes(found.data).keys() <= strokes(waltz()).keys()
    assert songs.read_evt(found.data)[1] == b""


def test_nothing_is_won():
    data = waltz(beats=20)
    last = data.index(b"\xf2\1Waltz") // 512
    for sectors in ((), (last,), (last + 1,)):
        assert EvtHandler().bridged(*spoiled(data, *sectors)) is None


@given(
    st.lists(st.tuples(st.integers(0, 4000), st.binary(max_size=8))),
    st.sets(st.sampled_from([0, 2, 4, 7, 11]), min_size=1),
    st.integers(0, 4000),
)
def test_no_bytes_make_it_raise(changes, sectors, cut):
    data = bytearray(waltz(signals=cut % 2, beats=30))
    for at, new in changes:
        data[at : at + len(new)] = new
    found = EvtHandler().bridged(*spoiled(bytes(data[: len(data) - cut]), *sorted(sectors)))
    assert found is None or evt.condition(found.data).code != "evt-cut-off"
