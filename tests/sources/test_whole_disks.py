"""Copying, renaming and deleting a disk."""

import os
import zipfile
from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs
from tests.support.folders import tree


@pytest.fixture(autouse=True)
def disk(cli, write):
    cli("add", "disk.img", write("a.mid", songs.tune("Alpha")))


def test_a_copy_is_exact_even_of_what_cannot_be_read(cli, write):
    write("broken.IMG", data := bytes(range(256)) * 100)
    with zipfile.ZipFile("old.zip", "w") as archive:
        archive.write("disk.img")
    cli("cpdisk", "broken.IMG", "one.img")
    cli("cpdisk", "old.zip", "two.img")
    assert Path("one.img").read_bytes() == data
    assert Path("two.img").read_bytes() == Path("disk.img").read_bytes()
    cli.refuses("cpdisk", "disk.img", "one.img", because="already-exists")
    cli.refuses("cpdisk", "disk.img", "disk.hfe", because="wrong-ending")


def test_undo_goes_back_through_a_rename_and_redo_forward(cli):
    cli("rename", "disk.img", 1, "Beta")
    cli("mvdisk", "disk.img", "No. 2")
    cli("rename", "No. 2.img", 1, "Gamma")
    for name in ("No. 2.img", "No. 2.img", "disk.img"):
        cli("undo", name)
    assert (cli.titles(), os.path.exists("No. 2.img")) == (["Alpha"], False)
    for name in ("disk.img", "disk.img", "No. 2.img"):
        cli("undo", name, "--redo")
    assert (cli.titles("No. 2.img"), os.path.exists("disk.img")) == (["Gamma"], False)


def test_renames_of_twins_are_undone_each_alone(cli):
    cli("cpdisk", "disk.img", "twin.img")
    cli("mvdisk", "disk.img", "one")
    cli("mvdisk", "twin.img", "two")
    cli("undo", "one.img")
    cli("undo", "two.img")
    assert sorted(map(str, Path().glob("*.img"))) == ["disk.img", "twin.img"]


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (("mvdisk", "disk.img", "other"), "disk-name-taken"),
        (("mvdisk", "disk.img", "../out"), "bad-new-name"),
        (("mvdisk", "disk.img", "new.hfe"), "wrong-ending"),
        (("mvdisk", "a.mid", "b"), "not-an-image"),
        (("rmdisk", "a.mid"), "not-an-image"),
        (("rmdisk", "absent.img"), "no-such-file"),
        (("rmdisk", "."), "folder-has-other-files"),
    ],
)
def test_refusals(cli, arguments, code):
    cli("new", "other.img")
    cli.refuses(*arguments, because=code)


def test_undo_alone_finds_the_disk_that_was_deleted(cli):
    cli("rmdisk", "disk.img", "--dry-run")
    cli("rmdisk", "disk.img")
    cli("undo")
    assert cli.titles() == ["Alpha"]


def test_a_song_folder(cli):
    cli("add", "-i", "Concert", "a.mid", "--for", "stagea")
    before = tree("Concert")
    cli("cpdisk", "Concert", "Copy")
    cli("mvdisk", "Concert", "Gig")
    assert (tree("Copy"), tree("Gig"), os.path.exists("Concert")) == (before, before, False)
    cli("rmdisk", "Gig")
    cli("undo", "Gig")
    cli("undo", "Gig", "--redo")
    assert not os.path.exists("Gig")
    cli("undo", "Gig")
    cli("undo", "Gig")
    assert (tree("Concert"), os.path.exists("Gig")) == (before, False)


@pytest.mark.parametrize("mine", ["notes.txt", "a/b/c/d/score.pdf", "SONG_001/take/1.wav"])
def test_a_folder_with_anything_else_in_it_stays(cli, write, mine):
    cli("add", "-i", "Concert", "a.mid", "--for", "stagea")
    write(f"Concert/{mine}", b"mine")
    cli.refuses("rmdisk", "Concert", because="folder-has-other-files")
    cli.refuses("mvdisk", "Concert", "Gig", because="folder-has-other-files")


@pytest.mark.parametrize(
    "names",
    [
        ["Jazz/a.mid", "Pop/b.mid"],
        ["a.mid", "16TONS.MID"],
        ["01FIRST.MID", "02SECOND.MID", "Jazz/a.mid"],
        ["01FIRST.MID", "02SECOND.MID", *(f"{n}.mid" for n in range(100))],
    ],
)
def test_a_folder_of_music_is_no_disk(cli, write, names):
    for name in names:
        write(f"Music/{name}", songs.tune())
    for command in (("rmdisk", "Music"), ("mvdisk", "Music", "Other")):
        cli.refuses(*command, because="folder-is-no-disk|folder-has-other-files")


def test_the_songs_that_go_are_counted(cli, write):
    cli("add", "disk.img", "a.mid")
    assert "2 songs" in cli("rmdisk", "disk.img").out
    assert mdrdisk.remove_disk(write("worn.img", bytes(range(256)) * 99)).songs is None


def test_a_name_that_the_emulator_cannot_reach(cli):
    cli("put", "disk.img", "-o", "stick", "--emulator", "indexed")
    assert not cli("mvdisk", "stick/DSKA0000.IMG", "DSKA0005").says("name-out-of-reach")
    assert cli("mvdisk", "stick/DSKA0005.IMG", "Jazz").says("name-out-of-reach", "Jazz.IMG")
