"""A folder's files are found under the names that its catalogue has for them."""

import os
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mdrdisk
from mdrdisk.floppy import short_names
from tests.support import cvp, songs
from tests.support.folders import tree

SONGS = [
    (b"01MORN~1MID", "Morning Song", "01MORNING.s718.MID", None),
    (b"AMAZIN~2MID", "Amazing Grace", "Amazing Grace.mid", None),
    (b"AMAZIN~1MID", "Other", "Amazing Day.mid", None),
    (b"TAKENU~1MID", "Second", "Take number b.mid", "Second"),
    (b"TAKENU~2MID", "First", "Take number a.mid", "First"),
    (b"TA3F0C~1MID", "Hashed", "Take number c.mid", None),
    (b"F\x9aRELI~1MID", "Elise", "Für Elise.mid", None),
    (b"A_B~1   MID", "Plus", "a+b.mid", None),
]
TITLES = [title for _, title, _, _ in SONGS]


@pytest.fixture
def copied(write):
    write("F/DISK.MNG", cvp.DISK)
    write("F/SONG_N.MNG", cvp.catalogue({raw: title.encode() for raw, title, _, _ in SONGS}))
    for key, (_, _, name, own) in enumerate(SONGS, 60):
        write(f"F/{name}", songs.tune(own, key=key))


def held(place):
    disk = mdrdisk.open(place)
    return [(song.title, disk.read(song.files[0])) for song in disk.songs]


def test_long_names_are_matched_to_short_ones(cli, copied):
    assert [(s["title"], *s["files"]) for s in cli.songs("F")] == [song[1:3] for song in SONGS]
    assert "song-missing" not in cli.codes("F")
    cli("check", "F", "--repair")
    assert cli.titles("F") == TITLES


@pytest.mark.parametrize("source", ["F", "F.zip"])
def test_their_titles_travel(cli, copied, source):
    shutil.make_archive("F", "zip", "F")
    cli("add", "disk.img", source)
    assert held("disk.img") == held("F")


def test_an_edit_keeps_a_long_name_while_the_catalogue_can_find_it(cli, copied):
    cli("rebuild", "F")
    before, files = held("F"), tree("F")
    cli("rename", "F", 1, "Dawn")
    assert cli("rename", "F", 2, "Hymn").says("renamed-for-catalogue", "AMAZIN~")
    assert held("F") == [("Dawn", before[0][1]), ("Hymn", before[1][1]), *before[2:]]
    assert os.path.exists("F/01MORNING.s718.MID")
    for _ in range(2):
        cli("undo", "F")
    assert tree("F") == files


def test_short_names_that_mtools_makes_are_recognised(cli, write, mtools):
    cli("new", "disk.img")
    write("data", b"x")

    @given(st.text("abcXY 19.+_-", min_size=1, max_size=14).map(lambda stem: f"a{stem}.mid"))
    def check(name):
        shutil.copy("disk.img", "copy.img")
        mtools.run("mcopy", "-i", "copy.img", "data", f"::{name}")
        short = mdrdisk.open("copy.img")._disk.store.find(name).short
        assert short_names.could_be(name, short) == ("~" in short)
        assert not short_names.could_be("b" + name, short)

    check()
