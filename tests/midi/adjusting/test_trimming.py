from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import songs
from tests.support.adjusted import REAL, converted, counts, events, notes, real


def sent(path):
    return [(at, message) for at, message in events(path) if message[0] <= 0xF0]


@pytest.mark.parametrize("name", REAL)
def test_a_real_song_keeps_every_message_and_its_timing(shared, name):
    source = real(shared, name)
    out = converted(source, trim=True)[1]
    assert [m for _, m in sent(out)] == [m for _, m in sent(source)]
    sooner = notes(source)[0].start - notes(out)[0].start
    moved = [time - sooner for note in notes(source) for time in note[:2]]
    assert [time for note in notes(out) for time in note[:2]] == pytest.approx(moved, abs=1e-6)
    assert notes(out)[0].start < 1
    assert converted(out, "again", trim=True)[1].read_bytes() == out.read_bytes()


def test_the_set_up_keeps_the_time_that_it_needs(write):
    set_up = [(960, songs.sysex(songs.GM_ON)), (1008, songs.sysex(songs.XG_ON)), (2000, b"\xc0\5")]
    closing = [(9600, b"\xb0\7\0"), (19200, songs.meta(1, b"The end"))]
    write(
        "a.mid", songs.smf([*set_up, (3000, b"\xb0\7\x50"), *songs.note(4800, 5760, 60), *closing])
    )
    result, out = converted("a.mid", trim=True)
    times = [0, 0.05, 0.25, 0.35, 0.35, 1.35, 1.85, 1.85, 1.85]
    assert [at for at, _ in events(out)] == pytest.approx(times, abs=0.015)
    assert result.coded_notes[0].values == pytest.approx({"before": 4.65, "after": 13.5}, abs=0.02)


def test_a_note_that_the_pedal_holds_is_no_silence(write):
    pedal = [(960, b"\xb0\x40\x7f"), (4800, b"\xb0\x40\0"), (9600, songs.meta(1, b""))]
    write("a.mid", songs.smf([*pedal, *songs.note(1920, 2400, 60)]))
    assert events(converted("a.mid", trim=True)[1])[-1][0] == pytest.approx(3.2, abs=0.01)


@pytest.mark.parametrize("stop", [[(7000, songs.STOP)], []])
def test_an_organs_rhythm_is_sound_and_its_clocks_go_with_the_silence(write, stop):
    def recording(first, last):
        played = [(2000, songs.START), *songs.note(4000, 5000, 60), *stop]
        clocks = [(ms, songs.CLOCK) for ms in range(first, last + 1, 20)]
        return songs.evt([(ms - first, message) for ms, message in clocks + played], b"Air")

    out = converted(write("a.evt", recording(0, 9000)), trim=True)[1]
    assert out.read_bytes() == recording(2000, 7000 if stop else 9000)


def test_a_disklaviers_catalogue_learns_the_new_length(cli, shared, mtools):
    cli("add", "disk.img", shared / "eseq/whole.fil")
    cli("add", "copy.img", "disk.img:1", "--trim")
    before = cli.songs()[0]["seconds"]
    cli("adjust", "disk.img", "1", "--trim", "--force")
    files = mtools.files("disk.img")
    assert files == mtools.files("copy.img")
    song = files["WHOLE.FIL"]
    assert files["PIANODIR.FIL"][0x1B:0x60] == song[0x32:0x77]
    assert files["PIANODIR.FIL"][0x1310:0x1314] == song[0x37:0x3B]
    assert (cli.codes(), len(song) % 2048) == ([], 0)
    assert before - cli.songs()[0]["seconds"] > 3


def test_a_song_without_a_sound_stays_as_it_is(write):
    data = songs.smf([(960, b"\xc0\5")])
    result, out = converted(write("a.mid", data), trim=True)
    assert (out.read_bytes(), counts(result)) == (data, {})


_MESSAGES = [b"\xc0\5", b"\xb0\7\1", songs.sysex(songs.GM_ON), songs.tempo(40), songs.tempo(200)]


@given(st.lists(st.tuples(st.integers(0, 9000), st.sampled_from(_MESSAGES)), max_size=12))
def test_no_wait_grows_and_a_second_trim_finds_nothing(others):
    Path("a.mid").write_bytes(songs.smf([*others, *songs.note(4000, 5000, 60)]))
    out = converted("a.mid", trim=True)[1]
    old, new = ([b - a for (a, _), (b, _) in pairwise(sent(path))] for path in ("a.mid", out))
    assert all(now <= was + 1e-9 for was, now in zip(old, new, strict=True))
    again = converted(out, "again", trim=True)[1]
    assert events(again)[-1][0] == pytest.approx(events(out)[-1][0], abs=0.01)


def test_a_wait_inside_an_eseq_sysex_stays_and_the_notes_keep_their_rhythm(write):
    slow, played = b"\xf0\x43\xf4\0\x08\x10\xf7", b"\x90\x3c\x40\xf3\x50\x80\x3c\0"
    out = converted(write("a.fil", songs.fil(slow + b"\xf4\0\x10" + played)), trim=True)[1]
    assert out.read_bytes()[0x77:] == songs.fil(slow + played)[0x77:]
