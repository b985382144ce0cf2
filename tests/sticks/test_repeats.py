"""`pack` counts the songs that have another's notes, and can leave them out."""

import os

import pytest

import mdrdisk
from tests.support import songs
from tests.support.sticks import titles


@pytest.fixture(autouse=True)
def music(write):
    write("Music/A/1.mid", songs.band("One", 900, 1))
    write("Music/A/2.mid", songs.band("Two", 900, 2))
    write("Music/B/3.mid", songs.band("One again", 900, 1))
    mdrdisk.convert("Music/A/2.mid", "Music/B/4.fil")
    write("Music/B/5.mid", songs.band("One", 900, 3))


@pytest.mark.parametrize("model", ["PSR-8000", "MX100B", "EL-90"])
def test_they_are_counted_or_left_out(cli, model):
    assert "2 duplicates" in cli("pack", "Music", "-o", "all", "--for", model).out
    assert sum(map(len, titles("all"))) == 5
    done = mdrdisk.pack("Music", "stick", model=model, unique=True)
    assert [(source[-5:], like[-5:]) for source, like in done.duplicates] == [
        ("3.mid", "1.mid"),
        ("4.fil", "2.mid"),
    ]
    assert titles() == [["One", "Two"], ["One"]]
    cli("find", "--duplicates", "stick", code=1)


def test_they_stay_out_until_their_original_is_deleted(cli):
    cli("pack", "Music", "-o", "stick", "--unique")
    cli("rm", "stick/0001 A.img", 2)
    assert "Left out 2 duplicates" in cli("pack", "Music", "-o", "stick", "--update").out
    assert titles() == [["One"], ["One"]]
    os.remove("Music/A/1.mid")
    cli("pack", "Music", "-o", "stick", "--update")
    assert titles() == [[], ["One", "One again"]]
    assert not mdrdisk.pack("Music", "stick", unique=False).unique
    assert titles()[2] == ["Two"]


def test_a_song_that_came_on_the_stick_in_another_way_counts(cli):
    cli("add", "gig.img", "Music/A/1.mid", "--title", "At the gig")
    cli("put", "gig.img", "-o", "stick")
    done = mdrdisk.pack("Music/B", "stick", unique=True)
    assert [each.like for each in done.duplicates] == ["0001 gig.img:1"]


def test_a_playlist_stays_whole(write):
    write("list.m3u", b"Music/A/1.mid\nMusic/B/3.mid")
    mdrdisk.pack(["list.m3u", "Music/A"], "stick", unique=True)
    assert titles() == [["One", "One again"], ["One", "Two"]]
