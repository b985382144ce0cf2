"""The history follows a disk, though owners rename, delete, and use a name again."""

import os
import random
from contextlib import suppress
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.basics import limits
from mdrdisk.computer import state
from tests.support import faults, songs
from tests.support.folders import tree

ENDINGS = [".img", ""]


@pytest.fixture
def make(cli, write):
    def make(name, *titles, kind="psr8000"):
        tunes = [write(f"in/{t}.mid", songs.tune(t, key=ord(t[0]))) for t in titles]
        cli("add", "-i", name if name.endswith(".img") else f"{name}/", *tunes, "--for", kind)

    return make


def deleted():
    return [os.path.basename(path) for path in mdrdisk.deleted_disks(".").disks]


@pytest.mark.parametrize("ending", ENDINGS)
def test_each_disk_of_one_name_comes_back_with_its_own_history(cli, make, ending):
    for title in "ABC":
        make(f"Disk{ending}", title, "Z")
        cli("rm", f"Disk{ending}", "Z")
        if title != "C":
            cli("rmdisk", f"Disk{ending}")
    assert deleted() == [f"Disk (2){ending}", f"Disk (3){ending}"]
    for name in deleted():
        cli("undo", name)
    for name, title in (("Disk", "C"), ("Disk (2)", "B"), ("Disk (3)", "A")):
        cli("undo", name + ending)
        assert cli.titles(name + ending) == [title, "Z"]
    assert deleted() == []


def test_a_new_disk_never_gives_way_to_a_deleted_namesake(cli, make):
    make("Disk.img", "A")
    cli("rmdisk", "Disk.img")
    cli("new", "Disk.img")
    new = Path("Disk.img").read_bytes()
    assert cli("undo", "Disk.img", "--force").says("back-under-free-name", "Disk (2).img")
    assert (Path("Disk.img").read_bytes(), cli.titles("Disk (2).img")) == (new, ["A"])


def test_a_deleted_disk_outlasts_any_number_of_other_changes(cli, make, write, monkeypatch):
    monkeypatch.setattr(limits, "UNDO_BYTES", 60_000)
    monkeypatch.setattr(limits, "UNDO_DEPTH", 3)
    make("Disk.img", "A")
    cli("rmdisk", "Disk.img")
    make("Disk.img", "B")
    for n in range(8):
        cli("rename", "Disk.img", 1, f"Title {n}")
    cli("undo", "Disk (2).img")
    assert cli.titles("Disk (2).img") == ["A"]


def test_sound_files_take_no_room_from_disks(cli, make, write, monkeypatch):
    monkeypatch.setattr(limits, "UNDO_BYTES", 100_000)
    for name in ("gone.img", "kept.img"):
        make(name, "A")
    cli("rmdisk", "gone.img")
    for n in range(3):
        write("preview.wav", random.Random(n).randbytes(90_000))
        cli("convert", "in/A.mid", "preview.wav", "--force")
    assert len(list(state.folder().rglob("*.undo"))) == 4
    for name in ("gone.img", "kept.img", "preview.wav"):
        cli("undo", name)
    assert (cli.titles("gone.img"), cli.titles("kept.img")) == (["A"], [])


def test_a_deleted_disk_that_makes_way_is_named(cli, write, monkeypatch):
    monkeypatch.setattr(limits, "UNDO_BYTES", 100_000)
    for n in range(3):
        told = cli("rmdisk", write(f"{n}.img", random.Random(n).randbytes(40_000)))
        assert told.says("deleted-disk-forgotten", "0.img") == (n == 2)
    assert deleted() == ["2.img", "1.img"]


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_name_that_is_taken_is_refused_even_by_force(cli, make, ending):
    a, b, c = (name + ending for name in "ABC")
    make(a, "First")
    make(c, "Third")
    cli("mvdisk", a, "B")
    cli("mvdisk", c, "A")
    cli.refuses("undo", b, "--force", because="disk-name-taken", naming=[a])
    for name in (a, b, a, c):
        cli("undo", name)
    assert (mdrdisk.open(a).songs, mdrdisk.open(c).songs, os.path.exists(b)) == ([], [], False)


@pytest.fixture
def stick(cli, make):
    """Its newest step put this disk on it."""
    for title in "AB":
        make(f"{title}.img", title)
        cli("put", f"{title}.img", "-o", "stick", "--emulator", "indexed")
    return "stick/DSKA0001.IMG"


def test_undoing_a_put_leaves_a_later_disk_of_the_same_name(cli, stick):
    cli("rmdisk", stick)
    cli("new", stick)
    cli.refuses("undo", "stick", "--force", because="disk-name-taken")


@pytest.mark.parametrize("kind", ["psr8000", "electone", "midi", "stagea"])
@pytest.mark.parametrize("titles", ["A", "AB"])
@pytest.mark.parametrize(("away", "back"), [("mvdisk b a", "a"), ("rmdisk b", "b")])
def test_a_folder_is_the_same_disk_when_it_is_back(cli, make, kind, titles, away, back):
    if len(titles) == 1 and kind in ("electone", "midi"):
        titles = "ABC"  # an emptied folder of theirs has no files, and so is no disk
    make("b", *titles, kind=kind)
    before = tree("b")
    cli("rm", "b", 1)
    cli(*away.split())
    os.mkdir("takes the inode")
    cli("undo", back)
    cli("undo", "b")
    assert tree("b") == before


@pytest.mark.parametrize("ending", ENDINGS)
def test_renaming_copies_nothing_and_deleting_keeps_the_dates(cli, make, ending):
    make(f"a{ending}", "A")
    os.utime(song := "a.img" if ending else "a/SONG_001.MID", (1e9, 1e9))
    with faults.nearly_full(0, Path.cwd()):
        cli("mvdisk", f"a{ending}", "b")
        cli("undo", f"b{ending}")
    cli("rmdisk", f"a{ending}")
    cli("undo", f"a{ending}")
    assert os.path.getmtime(song) == 1e9


def test_a_renamed_folder_keeps_the_titles_that_were_remembered_for_it(cli, make):
    make("a.img", "A", kind="electone")
    cli("rename", "a.img", 1, "荒城の月")
    cli("get", "a.img", 1, "-o", "out")
    cli("mvdisk", "out", "Songs")
    cli("add", "b.img", "Songs")
    assert cli.titles("b.img") == ["荒城の月"]


@pytest.mark.parametrize("kind", ["psr8000", "midi"])
@pytest.mark.parametrize("ending", ENDINGS)
def test_redo_names_our_own_later_change(cli, make, kind, ending):
    make(disk := f"a{ending}", "A", "B", kind=kind)
    cli("rm", disk, 1)
    cli("undo", disk)
    make(disk, "C", kind=kind)
    assert mdrdisk.history(disk).redo.is_overtaken
    cli.refuses("undo", disk, "--redo", because="thing.by-later-change", naming=["C.mid"])
    cli("undo", disk)
    cli("undo", disk, "--redo")
    cli.refuses("undo", disk, "--redo", because="changed-since-undone")


def test_and_so_does_undo(cli, stick):
    cli("rename", stick, 1, "C")
    cli.refuses("undo", "stick", because="thing.by-later-change", naming=["rename"])


def test_deleting_a_folder_again_takes_no_song_that_came_since(cli, make):
    make("b", "A", kind="electone")
    cli("rmdisk", "b")
    cli("undo", "b")
    make("b", "B", kind="electone")
    cli.refuses("undo", "b", "--redo", "--force", because="folder-has-new-files")


@pytest.mark.long("rename-kill-.img")
@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("mode", ["once", "full", "kill"])
@pytest.mark.parametrize("step", ["rename", "rename back", "bring back"])
def test_no_fault_parts_a_disk_from_its_history(cli, make, step, mode, ending):
    for turn in range(99):
        a, b, free = (f"{turn}/{name}{ending}" for name in ("a", "b", "a (2)"))
        os.mkdir(str(turn))
        make(a, "A", "B")
        cli("rm", a, 1)
        if step == "rename back":
            cli("mvdisk", a, "b")
        if step == "bring back":
            cli("rmdisk", a)
            make(a, "Other")
        with faults.failing(turn, mode) as fault, suppress(mdrdisk.MdrError):
            if step == "rename":
                mdrdisk.rename_disk(a, "b")
            else:
                mdrdisk.undo(b if step == "rename back" else free)
        for path in mdrdisk.deleted_disks(str(turn)).disks:
            cli("undo", path)
        disk = free if step == "bring back" else b if os.path.exists(b) else a
        while cli.titles(disk) != ["A", "B"]:
            cli("undo", disk)
            disk = disk if os.path.exists(disk) else a
        if not fault.happened:
            break
    assert 3 < turn < 98


@pytest.mark.parametrize("ending", ENDINGS)
def test_redo_does_not_delete_a_disk_that_has_been_renamed_since(cli, make, ending):
    make(f"a{ending}", "A")
    for command in (f"rmdisk a{ending}", f"undo a{ending}", f"mvdisk a{ending} keep"):
        cli(*command.split())
    cli.refuses("undo", f"keep{ending}", "--redo", because="thing.by-later-change")
    cli("undo", f"keep{ending}")
    assert cli.titles(f"a{ending}") == ["A"]


def test_undo_says_which_name_a_disk_has_again_and_which_disks_are_deleted(cli, make):
    Path("here").mkdir()
    make("here/a.img", "A")
    cli("mvdisk", "here/a.img", "b")
    assert cli("undo", "here/b.img").says("disk-has-name-again", "b.img", "a.img")
    cli("rmdisk", "here/a.img")
    cli.refuses(
        "undo", "here", because="advice.name-a-deleted-disk", naming=[str(Path("here/a.img"))]
    )
