"""Another program has a file open: for good, like a player, or briefly, like a virus scanner."""

import os
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from mdrdisk.changes import plans
from mdrdisk.computer import held_files, win32
from tests.support import faults, songs
from tests.support.folders import tree

KINDS = ["psr8000", "electone", "disklavier", "stagea"]
# A player lets others read. An editor may not.
MANNERS = pytest.mark.parametrize("alone", [False, True], ids=["shared", "alone"])


def is_held(told, *names):
    return any(told.says(code, *names) for code in ("held", "file-held", "list-incomplete"))


@contextmanager
def held(path, alone=False):
    with open(win32.open_to_read(str(path), alone=alone), "rb"):
        yield


def held_briefly(path, alone=False):
    threading.Timer(0.15, os.close, [win32.open_to_read(str(path), alone=alone)]).start()


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(held_files, "_PAUSES", (0.001,))


@pytest.fixture
def make(cli, write):
    def make(kind="psr8000", disk="A"):
        if disk == "A":
            Path(disk).mkdir()
        for number, title in enumerate(("One", "Two", "Three")):
            tune = write("a.mid", songs.tune(key=60 + number))
            cli("add", "-i", disk, tune, "--title", title, "--for", kind)

    return make


@MANNERS
@pytest.mark.parametrize("kind", KINDS)
def test_each_file_of_a_folder_in_turn(cli, make, impatient, kind, alone):
    """A command does all its work or none, and the folder can be listed throughout."""
    make(kind)
    before, refused = tree("A"), set()
    for name in before:
        for command, titles in (
            (("rm", "1"), ["Two", "Three"]),
            (("rename", "2", "New"), ["One", "New", "Three"]),
            (("mv", "1", "2"), ["Two", "One", "Three"]),
        ):
            with held(f"A/{name}", alone):
                told = cli(command[0], "-i", "A", *command[1:], code=None)
                assert cli("ls", "-i", "A").out
            if "error:" in told.err:
                assert is_held(told, Path(name).name)
                refused.add(name)
            else:
                assert cli.titles("A") == titles
                cli("undo", "A")
            assert tree("A") == before
    assert len(refused) >= 2


@pytest.mark.parametrize("name", ["SONG_002.MID", "SONG_N.MNG"])
def test_a_file_in_use_is_not_taken_for_a_damaged_one(cli, make, impatient, name):
    make()
    before = tree("A")
    with held(f"A/{name}", alone=True):
        assert cli("ls", "A").says("list-incomplete", name)
        assert cli.codes("A") == ["file-in-use"]
        for command in (
            ("check", "A", "--repair"),
            ("rebuild", "A"),
            ("get", "A", "-o", "out"),
            ("add", "b.img", "A"),
            ("add", "b.img", "./A:2"),
            ("add", "b.img", "A/SONG_002.MID"),
            ("convert", "A", "b.img"),
        ):
            told = cli(*command, code=1)
            assert is_held(told) or "[file-in-use]" in told.out, command
    assert tree("A") == before
    assert not Path("b.img").exists()


def test_the_owners_own_file_stops_nothing(cli, make, write, impatient):
    make()
    with held(write("A/notes.doc", b"mine"), alone=True):
        cli("rm", "A", 1)
        assert cli.titles("A") == ["Two", "Three"]


def test_a_file_that_is_opened_in_the_middle_of_a_change(cli, make, impatient, monkeypatch):
    make()
    before, real = tree("A"), plans.write
    for name in ("SONG_001.MID", "SONG_N.MNG"):
        opened = []

        def write(home, plan, name=name, opened=opened):
            real(home, plan)
            opened.append(win32.open_to_read(f"A/{name}"))

        monkeypatch.setattr(plans, "write", write)
        assert cli("rm", "A", 1, code=1).says("file-held", name)
        os.close(*opened)
        assert tree("A") == before


@MANNERS
def test_an_unfinished_change_waits_for_the_file(cli, make, impatient, monkeypatch, alone):
    make()

    def killed(*_):
        raise faults.Killed

    with monkeypatch.context() as patch, pytest.raises(faults.Killed):
        patch.setattr(plans, "set_aside", killed)
        cli("rm", "A", 1)
    with held("A/SONG_001.MID", alone):
        assert cli.titles("A") == ["Two", "Three"]
        assert "SONG_001.MID" in cli("rename", "A", 1, "New", code=1).err
        assert cli.titles("A") == ["Two", "Three"]
    cli("rename", "A", 1, "New")
    assert (cli.titles("A"), cli.codes("A")) == (["New", "Three"], [])


@MANNERS
def test_an_image(cli, make, impatient, alone):
    make(disk="disk.img")
    cli("add", "other.img", "a.mid")
    before = tree(".")
    with held("disk.img", alone):
        for command in (("rm", 1), ("undo",), ("new", "--force")):
            told = cli(command[0], "disk.img", *command[1:], code=1)
            assert told.says("held", "disk.img")
        assert "other.img" in cli("ls", ".", code=int(alone)).out
    assert tree(".") == before
    cli("undo", "disk.img")
    assert cli.titles() == ["One", "Two"]


@MANNERS
def test_files_that_a_command_would_replace(cli, make, write, impatient, alone):
    make(disk="disk.img")
    cli("get", "disk.img", "-o", "out")
    cli("pack", "disk.img", "-o", "stick")
    cli("rm", "disk.img", 1)
    new, before = write("new.mid", songs.tune("New")), tree(".")
    with held("out/SONG_002.MID", alone), held("stick/index.csv", alone):
        assert "SONG_002.MID" in cli("get", "disk.img", "-o", "out", "--force", code=1).err
        assert "index.csv" in cli("pack", new, "-o", "stick", code=1).err
    with held(next(Path("stick").glob("*.img")), alone=True):
        assert is_held(cli("pack", "disk.img", "-o", "stick", code=1))
    assert tree(".") == before


@MANNERS
@pytest.mark.parametrize(("disk", "file"), [("A", "A/SONG_002.MID"), ("disk.img", "disk.img")])
def test_a_scanner_is_waited_for(cli, make, disk, file, alone):
    make(disk=disk)
    held_briefly(file, alone)
    cli("rm", disk, 1)
    assert cli.titles(disk) == ["Two", "Three"]


def test_a_scanner_that_opens_every_new_file(cli, make, monkeypatch):
    make()
    real = os.replace

    def replace(source, target):
        real(source, target)
        if Path(target).is_file():
            held_briefly(target)

    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", replace)
        cli("rm", "A", 1)
        cli("undo", "A")
        cli("pack", "A", "-o", "stick", "--emulator", "folders")
    time.sleep(0.3)
    assert (cli.titles("A"), cli.codes("A")) == (["One", "Two", "Three"], [])
    assert cli.titles("stick/001") == ["One", "Two", "Three"]
