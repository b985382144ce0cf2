"""Disks of the PSR-2000 and the CVP-201/203: subfolders, long names and icon codes."""

import os

import pytest

from tests.support import songs

LATER = {
    "My first tune.S713.MID": songs.tune(key=60),
    "Ballads/Slow one.s671.mid": songs.tune(key=61),
    "Ballads/FEELINGS.MID": songs.tune(key=62),
    "Ballads/words.txt": b"la la",
}


@pytest.fixture(params=["psr2000.img", "F"])
def later(request, write, mtools):
    mtools.make("psr2000.img", LATER, 1440)
    for name, data in LATER.items():
        write(f"F/{name}", data)
    return request.param


def test_every_song_is_listed_and_converted_without_its_icon_code(cli, later):
    assert sorted(cli.titles(later)) == ["FEELINGS.MID", "My first tune", "Slow one"]
    cli("check", later)
    cli("convert", later, "out/*.mid")
    names = sorted(name[3:] for name in os.listdir("out"))
    assert names == ["FEELINGS.mid", "My first tune.mid", "Slow one.mid"]


@pytest.mark.parametrize("kind", ["psr8000", "electone", "disklavier", "stagea"])
def test_their_titles_travel(cli, later, kind):
    cli("add", "-i", "new/", later, "--for", kind)
    assert {"My first tune", "Slow one"} < set(cli.titles("new"))


def test_a_song_in_a_subfolder_can_be_fetched_and_removed_but_has_no_place(cli, later):
    cli.refuses("rename", "-i", later, "Slow one", "New", saying=["no catalogue can name"])
    cli.refuses("mv", "-i", later, "Slow one", 1, saying=["no catalogue can name"])
    cli("get", "-i", later, "Ballads", "-o", "out")
    assert len(os.listdir("out/Ballads")) == 3
    cli("rm", "-i", later, "Slow one")
    assert sorted(cli.titles(later)) == ["FEELINGS.MID", "My first tune"]


def test_adding_says_which_songs_are_no_longer_listed(cli, write, later):
    assert "does not list" in cli("add", "-i", later, write("a.mid", songs.tune("A"))).err
