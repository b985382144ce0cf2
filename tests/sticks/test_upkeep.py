"""The index is true after every change to a stick's disks."""

import os
from pathlib import Path

import fs
import pytest

import mdrdisk
from mdrdisk.operations import stick_care
from mdrdisk.sticks import sightings
from tests.support import songs
from tests.support.folders import tree
from tests.support.sticks import indexed, listed

JAZZ, POP = "stick/0001 Jazz.img", "stick/0002 Pop.img"


@pytest.fixture(autouse=True)
def music(write):
    for n in range(6):
        write(f"Music/{'Jazz' if n < 3 else 'Pop'}/{n}.mid", songs.band(f"Song {n}", 400, n))
    write("mine.mid", songs.tune("Mine"))


@pytest.mark.parametrize("emulator", ["flashfloppy", "folders"])
@pytest.mark.parametrize(
    "change",
    ["rm D 1", "mv D 1 3", "rename D 2 Other", "add -i D mine.mid", "mvdisk D 009", "rmdisk D"],
)
def test_a_change_and_its_undoing_each_rewrite_it(cli, emulator, change):
    first = "stick/" + mdrdisk.pack("Music", "stick", emulator=emulator).disks[0].name
    before = tree("stick")
    cli(*(first if word == "D" else word for word in change.split()))
    after = tree("stick")
    assert indexed() == listed()
    assert after["index.html"] != before["index.html"]
    cli("undo", first)
    assert tree("stick") == before
    cli("undo", "--redo")
    assert tree("stick") == after


def test_so_do_programs_and_new_disks(cli):
    mdrdisk.pack("Music", "stick")
    with mdrdisk.open(JAZZ, write=True) as disk:
        disk.rename(1, "By a program")
    assert indexed()[0][2] == "By a program"
    with fs.open_fs(f"mdr://{POP}") as view:
        view.writebytes("EXTRA.MID", songs.tune("Stray"))
    assert indexed()[-1][2] == "Stray"
    cli("cpdisk", POP, "stick/0003 Copy.img")
    cli("rename", JAZZ, "--album", "Late")
    assert (indexed() == listed(), len(indexed()), indexed()[0][3]) == (True, 11, "LATE")


@pytest.mark.parametrize("emulator", ["flashfloppy", "folders", "gotek"])
def test_undo_takes_back_each_pack_and_put(cli, emulator):
    states = [{}]
    cli("add", "gig.img", "mine.mid", "--size", "1440k" if emulator == "gotek" else "720k")
    for command in ("pack Music/Jazz", "put gig.img", "pack Music"):
        cli(*command.split(), "-o", "stick", "--emulator", emulator)
        states.append(tree("stick"))
    cli("pack", "Music", "-o", "stick")
    for state in reversed(states[:-1]):
        cli("undo", "stick")
        assert tree("stick") == state
    cli("undo", "stick", "--redo")
    assert tree("stick") == states[1]


def test_a_change_to_an_older_disk_does_not_stand_in_the_way(cli):
    mdrdisk.pack("Music/Jazz", "stick")
    mdrdisk.pack("Music/Pop", "stick")
    cli("rm", JAZZ, 2)
    assert not mdrdisk.history("stick").undo.is_overtaken
    cli("undo", "stick")
    assert [row[2] for row in indexed()] == ["Song 0", "Song 2"]
    done = mdrdisk.pack("Music", "stick")
    assert (done.already, done.kept_off) == (2, 1)


def test_but_a_recording_or_an_edited_index_does(cli, mtools):
    mdrdisk.pack("Music", "stick")
    index = Path("stick/index.csv").read_bytes()
    Path("stick/index.csv").write_bytes(index + b"my own line")
    cli.refuses("undo", "stick", because="changed-since")
    Path("stick/index.csv").write_bytes(index)
    mtools.put(JAZZ, {"TAKE1.MID": songs.tune("Take")})
    cli.refuses("undo", "stick", because="changed-since")


def test_rebuild_finds_a_recording(cli, mtools):
    mdrdisk.pack("Music", "stick")
    mtools.put(JAZZ, {"TAKE1.MID": songs.tune("Take")})
    before = tree("stick")
    assert "index.csv" in cli("rebuild", "stick", "--dry-run").out
    assert tree("stick") == before
    assert len(mdrdisk.rebuild("stick").changes) == 2
    assert (indexed() == listed(), indexed()[3][2]) == (True, "Take")
    assert {n for n, data in tree("stick").items() if before[n] != data} == {
        "index.csv",
        "index.html",
        "index.jsonl",
    }
    assert mdrdisk.rebuild("stick").changes == ()
    cli("rebuild", "stick", "--compact", code=2)


def test_rebuild_gives_an_index_to_a_stick_that_was_filled_by_hand(cli):
    os.mkdir("stick")
    cli("add", "stick/DSKA0003.IMG", "Music/Jazz")
    assert os.listdir("stick") == ["DSKA0003.IMG"]
    cli("rebuild", "stick")
    assert (indexed(), len(listed())) == (listed(), 3)
    cli("rebuild", "Music/Jazz")
    assert not Path("Music/Jazz/index.csv").exists()


def test_the_owners_writing_is_kept_and_a_failure_is_only_a_warning(cli):
    mdrdisk.pack("Music", "stick")
    mine = Path("stick/index.csv").read_bytes() + b"my own line"
    Path("stick/index.csv").write_bytes(mine)
    assert cli("rm", JAZZ, 1).says("index-edited")
    assert Path("stick/index (yours).csv").read_bytes() == mine
    Path("stick/index.jsonl").write_text("nonsense")
    assert cli("rm", JAZZ, 1).says("index-out-of-date")
    assert cli.titles(JAZZ) == ["Song 2"]


def test_only_disks_that_may_have_changed_are_read_again(cli, monkeypatch, mtools):
    mdrdisk.pack("Music", "stick")
    read, real = [], sightings.of_disk
    monkeypatch.setattr(sightings, "of_disk", lambda d, *r: read.append(d.name) or real(d, *r))
    os.utime("stick/index.jsonl", (2e9, 2e9))
    cli("rm", JAZZ, 1)
    assert list(map(Path, read)) == [Path(JAZZ)]
    mtools.put(POP, {"TAKE1.MID": songs.tune("Take")})
    cli("rm", JAZZ, 1)
    assert indexed() == listed()


def test_it_keeps_the_language_that_the_page_gave_it(cli):
    with stick_care.index_language("de"):
        mdrdisk.pack("Music", "stick")
    cli("rm", JAZZ, 1)
    assert '<html lang="de">' in Path("stick/index.html").read_text(encoding="utf-8")
