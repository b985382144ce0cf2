"""MIDI files with unreadable sectors, judged by mido against the undamaged files."""

import io
import random
import struct
from collections import Counter

import mido
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdrdisk.basics.sector_filler import MARK
from mdrdisk.formats.handler import Handler, MidiHandler
from mdrdisk.midi import summary
from tests.support import bands, songs
from tests.support.damage import spoiled

OPENMSX = (bands.GAMES / "openttd/baseset/openmsx").absolute()  # or Windows would seek it on C:
MOST_LOST = 100  # strokes in one sector, with the few after it that are not sure


def bridged(data, unreadable):
    found = MidiHandler().bridged(data, unreadable)
    assert not summary.condition(found.data).damage
    assert MARK not in found.data
    return found


def tracks(data):
    found = []
    for track in mido.MidiFile(file=io.BytesIO(data)).tracks:
        tick = 0
        found.append([(tick := tick + m.time, m.copy(time=0)) for m in track])
    return found


def strokes(data):
    return [[(t, m.channel, m.note, m.velocity) for t, m in songs.strikes(x)] for x in tracks(data)]


def unplaced(data):
    return Counter(stroke[1:] for track in strokes(data) for stroke in track)


def lost_from(original, data):
    """How many strokes are missing. None is new, and nothing sounds at the end."""
    down = set()
    for _, m in songs.ticked(data)[0]:
        if m.type in ("note_on", "note_off"):
            (down.add if m.type == "note_on" and m.velocity else down.discard)((m.channel, m.note))
    assert not down
    before, after = unplaced(original), unplaced(data)
    assert not after - before
    return (before - after).total()


def line(channel, count, *, running=False, seed=0):
    """Quavers and crotchets, some of whose delta times look like status bytes."""
    chance, body = random.Random(seed + channel), b""
    for index in range(count):
        key, status = chance.randint(40, 90), bytes([0x90 | channel])
        body += b"\0" + status * (not (running and index)) + bytes((key, chance.randint(1, 127)))
        body += songs.number(chance.choice((120, 240, 480))) + status * (not running)
        body += bytes((key, 0))
    return body + b"\0\xff\x2f\0"


def padded_to(size, body):
    """A track of exactly this size."""
    text = songs.meta(1, b"x" * (size - len(body) - 5))
    assert len(text) > 131
    return b"\0" + text + body


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("sectors", [(3,), (1, 3, 8)])
def test_a_song_is_taken_up_after_each_gap(seed, sectors):
    data = songs.band("Suite", 6000, seed)
    found = bridged(*spoiled(data, *sectors))
    assert lost_from(data, found.data) <= MOST_LOST * len(sectors)
    assert [(gap.offset, gap.size, gap.is_resumed) for gap in found.gaps] == [
        (at * 512, 512, True) for at in sectors
    ]
    assert summary.condition(found.data).title == "Suite"


def test_garbage_in_a_gap_is_not_read():
    data = songs.band("Suite", 4000, 1)
    garbage = b"MTrk\0\0\1\0" + random.Random(0).randbytes(504)
    assert bridged(*spoiled(data, 3, filler=garbage)) == bridged(*spoiled(data, 3))


@pytest.mark.parametrize("seed", range(6))
def test_running_status_is_carried_over(seed):
    data = songs.smf(line(0, 500, running=True, seed=seed))
    found = bridged(*spoiled(data, 2))
    assert lost_from(data, found.data) <= MOST_LOST
    assert all(tick % 120 == 0 for tick, *_ in strokes(found.data)[0])


def test_a_tracks_settings_give_the_channel_if_its_first_note_is_lost():
    data = songs.smf(b"\0\xc3\5\0" + songs.meta(1, b"x" * 600) + line(3, 300, running=True))
    assert lost_from(data, bridged(*spoiled(data, 1)).data) <= MOST_LOST


def test_a_track_whose_channel_is_nowhere_to_be_read_is_not_guessed():
    data = songs.smf(padded_to(1200, line(0, 100)), line(1, 200, running=True), line(2, 200))
    after = strokes(bridged(*spoiled(data, 2)).data)
    assert {stroke[1] for track in after for stroke in track} == {0, 2}


def test_controllers_under_running_status_do_not_become_notes():
    swell = b"\0\xb0\x0b\0" + b"".join(bytes((5, 11, n % 128)) for n in range(700))
    data = songs.smf(line(0, 110)[:-4] + swell + line(0, 100))
    assert lost_from(data, bridged(*spoiled(data, 2)).data) <= 2


def test_no_status_is_carried_over_where_the_channel_is_in_doubt():
    data = songs.smf(line(0, 118)[:-4] + line(1, 300, running=True)[:-4] + line(2, 50))
    assert lost_from(data, bridged(*spoiled(data, 2)).data) <= 310


def test_the_tail_of_a_sysex_gives_no_notes():
    dump = songs.sysex(b"\xf0" + b"\x10\x3c\x40\x10\x3c\0" * 200 + b"\xf7")
    data = songs.smf(line(0, 100)[:-4] + b"\0" + dump + line(0, 100, seed=1))
    assert lost_from(data, bridged(*spoiled(data, 2)).data) <= 2


def test_what_is_held_at_a_gap_is_let_go_there():
    held = b"\0\x90\x14\x40\0\xb0\x40\x7f\0\xb0\x42\x7f\0\xb0\x43\x7f\0\xe0\0\x60"
    data = songs.smf(held + line(0, 400))
    found = bridged(*spoiled(data, 2))
    (before,), (after,) = tracks(data), tracks(found.data)
    kept = next(n for n, event in enumerate(after) if event != before[n])
    assert kept > 230
    tick = after[kept - 1][0]
    let_go = {m.hex() for at, m in after[kept:] if at == tick}
    assert let_go >= {"90 14 00", "B0 40 00", "B0 42 00", "B0 43 00", "E0 00 40"}
    assert found.gaps[0].seconds == pytest.approx(tick / 960)


def test_a_resumed_track_is_in_step_with_one_that_doubles_it():
    data = songs.smf(line(0, 400, seed=1), line(1, 450))
    before, after = strokes(data), strokes(bridged(*spoiled(data, 2)).data)
    assert set(after[0]) < set(before[0])
    assert after[0][-1] == before[0][-1]
    assert after[1] == before[1]


def test_a_gap_may_swallow_an_end_and_a_header():
    data = songs.smf(padded_to(1200, line(0, 100)), line(1, 200), line(2, 200))
    found = bridged(*spoiled(data, 2))
    assert lost_from(data, found.data) <= MOST_LOST
    assert [{stroke[1] for stroke in track} for track in strokes(found.data)] == [{0}, {1}, {2}]
    assert strokes(found.data)[2] == strokes(data)[2]


def test_two_gaps_may_each_swallow_a_header():
    first, second = padded_to(1200, line(0, 100)), padded_to(1500, line(1, 150))
    data = songs.smf(first, second, line(2, 200))
    found = bridged(*spoiled(data, 2, 5))
    assert lost_from(data, found.data) <= 2 * MOST_LOST
    assert [{stroke[1] for stroke in track} for track in strokes(found.data)] == [{0}, {1}, {2}]


@pytest.mark.parametrize("header_at", [1020, 1528, 1532, 1536])
def test_a_track_comes_back_whole_if_only_its_header_touches_the_gap(header_at):
    data = songs.smf(padded_to(header_at - 22, line(0, 90)), line(1, 200), line(2, 50))
    after = strokes(bridged(*spoiled(data, 2)).data)
    whole = slice(2 if header_at < 1024 else 1, None)
    assert after[whole] == strokes(data)[whole]


@pytest.mark.parametrize("wrapper", ["riff", "macbinary"])
def test_a_wrapper_is_left_behind_and_other_chunks_are_kept(wrapper):
    data = songs.smf(line(0, 400)) + b"XFKM\0\0\0\2hi"
    size = len(data)
    head = b"RIFF" + struct.pack("<I8sI", size + 12, b"RMIDdata", size)
    head = head if wrapper == "riff" else (bytes(83) + size.to_bytes(4, "big")).ljust(128, b"\0")
    found = bridged(*spoiled(head + data, 2))
    assert lost_from(data, found.data) <= MOST_LOST
    assert found.data.endswith(b"XFKM\0\0\0\2hi")
    assert found.gaps[0].offset == 1024


@pytest.mark.parametrize("cut", [None, 2000, 4000])
@pytest.mark.parametrize("behind", [b"", bytes(3000), random.Random(0).randbytes(3000)], ids=len)
def test_what_lies_behind_a_file_is_no_part_of_it(cut, behind):
    data = songs.smf(line(0, 400, running=True), line(1, 400, running=True))
    found = bridged(*spoiled(data[:cut] + behind, 1))
    assert lost_from(data, found.data) <= MOST_LOST + len(data[cut or len(data) :]) / 6


def test_another_song_behind_it_stays_out():
    data = songs.smf(padded_to(1100, line(0, 100)), line(1, 5))
    both = data.ljust(1536, b"\0") + songs.smf(line(2, 100), line(3, 100))
    assert MidiHandler().bridged(*spoiled(both, 2)) is None


def test_nothing_is_won():
    data = songs.smf(line(0, 200))
    last = len(data) // 512
    for sectors in ((), (0,), (last,), (last + 1,)):
        assert MidiHandler().bridged(*spoiled(data + bytes(2000), *sectors)) is None
    assert Handler().bridged(*spoiled(data, 1)) is None


def test_a_last_gap_is_not_resumed_and_one_in_padding_is_not_listed():
    data = songs.smf(line(0, 400))
    last = len(data) // 512
    found = bridged(*spoiled(data + bytes(2000), 1, last, last + 2))
    assert [gap.is_resumed for gap in found.gaps] == [True, False]
    assert 0 < found.gaps[0].seconds < found.gaps[1].seconds


def is_exact_again(path):
    data = path.read_bytes()
    found = bridged(*spoiled(data, len(data) // 1024))
    assert lost_from(data, found.data) <= 2 * MOST_LOST
    return set().union(*strokes(found.data)) <= set().union(*strokes(data))


@pytest.mark.skipif(not OPENMSX.is_dir(), reason="openttd-openmsx is not installed")
def test_real_bands_mostly_come_back_in_step():
    names = ("coconut_run2", "train_filled_with_cash", "ultimate_run", "5432gone_redfarn")
    assert sum(is_exact_again(OPENMSX / f"{name}.mid") for name in names) >= 3


def test_real_songs_come_back(shared):
    is_exact_again(shared / "songs/lindaamiga.mid")
    assert is_exact_again(shared / "songs/mozart_aveverum.mid")


@given(
    st.integers(0, 3),
    st.lists(st.tuples(st.integers(4, 40) | st.integers(0, 3000), st.binary(max_size=12))),
    st.sets(st.sampled_from([1, 3, 5, 9]), min_size=1),
    st.integers(0, 3000),
)
def test_no_bytes_make_it_raise(seed, changes, sectors, cut):
    data = bytearray(songs.band("Suite", 3000, seed))
    for at, new in changes:
        data[at : at + len(new)] = new
    found = MidiHandler().bridged(*spoiled(bytes(data[: len(data) - cut]), *sorted(sectors)))
    assert found is None or summary.condition(found.data).code != "midi-cut-off"
