"""E-SEQ songs with unreadable sectors, judged against the undamaged songs."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.basics.sector_filler import MARK
from mdrdisk.instruments.disklavier import eseq, to_midi
from mdrdisk.instruments.disklavier.handler import EseqHandler
from mdrdisk.midi import coding
from tests.support import songs
from tests.support.damage import spoiled

MOST_LOST = 60  # strokes in one sector


def bridged(data, unreadable):
    found = EseqHandler().bridged(data, unreadable)
    condition = eseq.condition(found.data)
    assert (condition.damage, condition.proven, condition.padded) == ("", True, len(found.data))
    assert MARK not in found.data
    return found


def events(data):
    return songs.ticked(coding.write(to_midi.to_midi(eseq.Eseq(data), "")))[0]


def strokes(data):
    return [(tick, m.note, m.velocity) for tick, m in songs.strikes(events(data))]


def quavers(count, wait=b"\xf3\xc0"):
    """Each has its own key and force. The wait's number looks like a status byte."""
    notes = ((30 + n % 60, 1 + n // 60) for n in range(count))
    return b"".join(bytes((0x90, *note)) + wait + bytes((0x80, note[0], 0)) for note in notes)


def lost_from(original, data):
    before, after = ([stroke[1:] for stroke in strokes(each)] for each in (original, data))
    kept = set(after)
    assert after == [stroke for stroke in before if stroke in kept]
    return len(before) - len(after)


@pytest.mark.parametrize("sector", [1, 20, 50])
def test_the_header_of_a_factory_song_gives_one_gap_exactly(shared, sector):
    data = (shared / "eseq/whole.fil").read_bytes()
    found = bridged(*spoiled(data, sector))
    before, after = strokes(data), strokes(found.data)
    assert set(after) <= set(before)
    assert len(before) - len(after) <= MOST_LOST
    assert found.data[eseq.TICKS] == data[eseq.TICKS]
    assert found.data[eseq.TITLE] == data[eseq.TITLE]


def test_several_gaps_share_the_time_that_is_missing():
    data = eseq.with_field(songs.fil(quavers(500)), eseq.TICKS, (500 * 192).to_bytes(4, "little"))
    found = bridged(*spoiled(data, 1, 4))
    assert lost_from(data, found.data) <= 2 * MOST_LOST + 12
    assert strokes(found.data)[-1] == strokes(data)[-1]
    assert [(gap.offset, gap.is_resumed) for gap in found.gaps] == [(512, True), (2048, True)]


@pytest.mark.parametrize("shift", range(8))
def test_with_no_length_in_the_header_the_beat_is_kept(shift):
    data = songs.fil(b"\xf6" * shift + quavers(400))
    found = bridged(*spoiled(data, 2))
    assert lost_from(data, found.data) <= MOST_LOST + 6
    assert all(tick % 192 == 0 for tick, *_ in strokes(found.data))


def test_a_clavinova_song_is_taken_up():
    data = songs.mda(quavers(400), b"SONG    MDA")
    assert lost_from(data, bridged(*spoiled(data, 2)).data) <= MOST_LOST + 6


def test_what_is_held_at_a_gap_is_let_go_there():
    half_speed = b"\xfb" + eseq.pair(500)
    found = bridged(*spoiled(songs.fil(half_speed + b"\x90\x14\x40\xb0\x40\x7f" + quavers(400)), 2))
    ticks = {m.hex(): tick for tick, m in events(found.data)}
    assert ticks["90 14 00"] == ticks["B0 40 00"] == pytest.approx(found.gaps[0].seconds * 384)


@pytest.mark.parametrize("behind", [b"", bytes(900), random.Random(0).randbytes(900)], ids=len)
def test_a_song_that_is_cut_off_gets_an_end(behind):
    data = songs.fil(quavers(400))
    assert lost_from(data, bridged(*spoiled(data[:2500] + behind, 2)).data) < 180


def test_nothing_is_won():
    data = songs.fil(quavers(150))
    for sectors in ((), (0,), (2,), (3,)):
        assert EseqHandler().bridged(*spoiled(data, *sectors)) is None
    assert EseqHandler().bridged(*spoiled(data[:1536] + quavers(100), 2)) is None


@given(
    st.lists(st.tuples(st.integers(0x1F, 0x40) | st.integers(0, 3000), st.binary(max_size=8))),
    st.sets(st.sampled_from([1, 3, 5, 9]), min_size=1),
    st.integers(0, 4000),
)
def test_no_bytes_make_it_raise(changes, sectors, cut):
    data = bytearray(songs.fil(quavers(400)))
    for at, new in changes:
        data[at : at + len(new)] = new
    found = EseqHandler().bridged(*spoiled(bytes(data[: len(data) - cut]), *sorted(sectors)))
    assert found is None or not eseq.condition(found.data).damage
