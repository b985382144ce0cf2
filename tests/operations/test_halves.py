"""Joining and parting an organ's songs, judged by what mtools finds."""

from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.operations.halves import join_halves, part_halves
from tests.support import songs

WALTZ, SETTINGS, OTHER = songs.performance("Waltz", 3000, 1), songs.b00(1), songs.b00(2)


@pytest.mark.parametrize("ending", ["EVT", "MID"])
def test_a_wrong_pair_is_put_right_and_no_byte_changes(mtools, ending):
    played = WALTZ if ending == "EVT" else songs.tune("Waltz")
    files = {"MDR_03.B00": OTHER, f"MDR_03.{ending}": played, "MDR_04.B00": SETTINGS}
    before = mtools.make("a.img", files | {"MDR_03.BAK": b"its own"}).read_bytes()
    assert part_halves("a.img", 4).song.number == 6
    joined = join_halves("a.img", [5, 4])
    assert (joined.song.number, joined.song.title, joined.notes) == (4, "Waltz", ())
    wanted = {"MDR_03.B00": SETTINGS, f"MDR_03.{ending}": played, "MDR_05.B00": OTHER}
    assert mtools.files("a.img") == wanted | {"MDR_03.BAK": b"its own"}
    assert [mdrdisk.undo("a.img").action for _ in "12"] == ["join", "part"]
    assert Path("a.img").read_bytes() == before


def test_on_a_disk_with_no_free_byte(mtools):
    files = {"MDR_00.B00": SETTINGS, "MDR_00.EVT": WALTZ}
    mtools.make("a.img", files)
    mtools.put("a.img", rest := {"REST.BIN": b"x" * mdrdisk.open("a.img").free_bytes})
    part_halves("a.img", 1)
    join_halves("a.img", [1, 2])
    assert (mtools.files("a.img"), mtools.complaints("a.img")) == (files | rest, [])


def test_a_title_that_only_the_settings_had_stays(mtools):
    mtools.make("a.img", {"MDR_00.B00": SETTINGS, "MDR_01.EVT": songs.evt([(0, b"\x90<@")])})
    mdrdisk.rename("a.img", 1, "Tango")
    assert join_halves("a.img", [1, 2]).song.title == "Tango"
    assert [song.title for song in mdrdisk.open("a.img").songs] == ["Tango"]


def test_anything_else_is_refused(mtools):
    files = {f"MDR_{n:02}.B00": SETTINGS for n in range(40)} | {"MDR_00.EVT": WALTZ}
    before = mtools.make("a.img", files).read_bytes()
    attempts = [(join_halves, numbers) for numbers in ([1, 2], [2, 3], [2], [2, 2])]
    for work, songs_meant in (*attempts, (part_halves, 2), (part_halves, 1)):
        with pytest.raises(mdrdisk.MdrError):
            work("a.img", songs_meant)
    assert Path("a.img").read_bytes() == before
