"""Digits are a song's number only where they are its place."""

import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mdrdisk
from mdrdisk.sources import naming
from tests.support import songs
from tests.support.folders import tree

THEIRS = {
    "16TONS.MID": songs.tune("Sixteen Tons", key=40),
    "50ways.mid": songs.tune("Ways", key=41),
    "24HOURS.MID": songs.tune(key=42),
    "07BOND.MID": songs.tune(key=43),
}


@pytest.mark.parametrize("kind", [(), ("--for", "midi")])
@pytest.mark.parametrize("name", THEIRS)
def test_in_a_folder_the_owners_name_stays(cli, write, name, kind):
    write(f"Music/{name}", THEIRS[name])
    write("Music/TANGO.MID", songs.tune("Tango"))
    assert not naming.is_image("Music")
    cli("add", "-i", "Music", *(write(f"{t}.mid", songs.tune(t)) for t in ("One", "Two")), *kind)
    for command in ("rename Music Two Second", "mv Music Second 1", "rm Music One"):
        cli(*command.split())
        assert tree("Music")[name] == THEIRS[name]


@pytest.mark.parametrize("name", THEIRS)
def test_and_on_an_image(cli, write, mtools, name):
    cli("add", "disk.img", write("a.mid", songs.tune("One")), "--for", "midi")
    mtools.put("disk.img", {name: THEIRS[name]})
    cli("add", write("b.mid", songs.tune("Two")), "--at", 1)
    cli("rename", "One", "First")
    assert mtools.names("disk.img") == ["01TWO.MID", "02FIRST.MID", name]
    assert (mtools.files("disk.img")[name], mtools.complaints("disk.img")) == (THEIRS[name], [])


@pytest.mark.parametrize("name", ["16TONS.MID", "24HOURS.MID"])
def test_among_many_songs_the_digits_do_not_find_a_place(cli, write, name):
    for n in range(30):
        write(f"Music/TUNE{n}.MID", songs.tune(f"Tune {n}"))
    write(f"Music/{name}", THEIRS[name])
    assert not naming.is_image("Music")
    cli("add", "-i", "Music", write("a.mid", songs.tune("New")), "--for", "midi", "--at", 1)
    cli("rm", "Music", "Tune 0")
    assert tree("Music")[name] == THEIRS[name]


def test_nor_when_our_own_songs_grow_past_them(cli, write):
    write("F/16TONS.MID", THEIRS["16TONS.MID"])
    titles = [f"Tune {n}" for n in range(20)]
    for title in titles:
        mdrdisk.add("F", write("a.mid", songs.tune(title)), kind="midi", at=1)
    cli("rm", "F", 1)
    assert cli.titles("F") == [*reversed(titles[:-1]), "Sixteen Tons"]
    assert "16TONS.MID" in os.listdir("F")


def test_a_name_is_the_title_with_its_digits(cli, write):
    write("F/01A.MID", songs.tune())
    write("F/24HOURS.MID", THEIRS["24HOURS.MID"])
    added = cli("add", "-i", "F", write("a.mid", songs.tune("New")))
    assert cli.titles("F") == ["A", "New", "24HOURS"]
    assert added.says("changed.number", "24HOURS", 3)
    cli.refuses("mv", "F", 1, 3, because="place-held-by-name")
    assert cli("mv", "F", 3, 1).says("changed.name", "24HOURS.MID", "01_24HOU.MID")
    assert cli.titles("F") == ["24HOURS", "A", "New"]


@pytest.mark.parametrize(
    ("names", "new"), [(("24HOURS", "50WAYS"), "50BOLERO.MID"), (("03C", "04D"), "04BOLERO.MID")]
)
def test_a_renamed_song_stays_behind_one_whose_digits_are_not_its_place(cli, write, names, new):
    for key, name in enumerate(("01A", *names), 60):
        write(f"F/{name}.MID", songs.tune(key=key))
    cli("rename", "F", 3, "Bolero")
    assert [song["files"][0] for song in cli.songs("F")] == ["01A.MID", f"{names[0]}.MID", new]


def test_rebuild_says_that_it_moved_a_title_from_a_name_into_the_file(cli, write):
    write("F/01A.MID", songs.tune())
    write("F/24HOURS.MID", THEIRS["24HOURS.MID"])
    (note,) = cli("rebuild", "F").messages
    assert (note.code, note.values["path"]) == ("changed.contents", "24HOURS.MID")
    assert (cli.titles("F"), "02_24HOU.MID" in tree("F")) == (["A", "24HOURS"], True)


def test_a_source_keeps_its_digits_unless_they_are_its_place(cli, write):
    for name in ("11TANGO", "12WALTZ", "24HOURS"):
        write(f"in/{name}.MID", songs.tune())
    assert cli("add", "in", "--for", "midi").says("title-stored-as", "24HOURS")
    cli("add", "in/12WALTZ.MID")
    assert cli.titles() == ["TANGO", "WALTZ", "24HOU", "WALTZ"]


def test_another_programs_numbered_names_are_renumbered(cli, write):
    for n in range(1, 13):
        write(f"F/{n:02}TRACK.MID", songs.tune(f"Etude {n}"))
    cli("rm", "F", 1)
    assert sorted(os.listdir("F")) == [f"{n:02}TRACK.MID" for n in range(1, 12)]


def test_after_a_gap_the_order_stays_and_rebuild_closes_it(cli, write):
    for name in ("01A", "03C", "04D"):
        write(f"F/{name}.MID", songs.tune(name[2]))
    assert cli.titles("F") == ["A", "C", "D"]
    cli("rebuild", "F")
    assert sorted(os.listdir("F")) == ["01A.MID", "02C.MID", "03D.MID"]


@pytest.mark.parametrize(
    ("files", "is_disk"),
    [
        ({"01INTRO.MID": "Overture"}, True),
        ({"01INTRO.MID": "Overture", "Finale.mid": "Finale"}, False),
        ({"02NEW.MID": "New", "Finale.mid": "Finale"}, True),
        ({"16TONS.MID": "Tons", "50WAYS.MID": "Ways"}, False),
    ],
)
def test_which_folders_are_disks(write, files, is_disk):
    for name, title in files.items():
        write(f"F/{name}", songs.tune(title))
    assert naming.is_image("F") == is_disk


@given(st.sets(st.sampled_from(sorted(THEIRS)[1:])), st.lists(st.integers(0, 9), max_size=8))
def test_a_song_is_listed_where_it_was_said_to_go(write, theirs, places):
    disk = mdrdisk.create("disk.img", "midi")
    for name in sorted(theirs):
        disk.fs.writebytes(name, THEIRS[name])
    for n, place in enumerate(places):
        at = place % (n + 1) + 1 if place else None
        song = disk.add(write("a.mid", songs.tune(f"Tune {n}")), at=at)
        assert (song.title, song.files[0][:2]) == (f"Tune {n}", f"{at or song.number:02}")
    assert all(disk.read(name) == THEIRS[name] for name in theirs)
    disk.discard()
