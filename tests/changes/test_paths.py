"""A path means what it meant when the disk was opened."""

import os
import shutil
import sys
from pathlib import Path

import fs
import pytest

import mdrdisk
from tests.support import songs
from tests.support.folders import tree


@pytest.fixture(params=["g.img", "g/"])
def name(request, cli, write):
    """A disk, with an exact copy under the same name in the folder `other`."""
    cli("add", "-i", f"here/{request.param}", write("here/a.mid", songs.tune("A")))
    shutil.copytree("here", "other")
    os.chdir("here")
    return request.param


def test_a_change_goes_to_the_disk_that_was_opened(cli, name, monkeypatch):
    monkeypatch.setenv("MDRDISK_STATE", "state")
    other = tree("../other")
    with mdrdisk.open(name, write=True) as disk:
        os.chdir("../other")
        disk.rename(1, "B")
    os.chdir("../here")
    assert (cli.titles(name), tree("../other")) == (["B"], other)
    cli("undo", name)
    assert cli.titles(name) == ["A"]


def test_a_new_disk_appears_where_it_was_asked_for(cli, name):
    other = tree("../other")
    with mdrdisk.create(name, force=True):
        os.chdir("../other")
    assert (cli.songs(f"../here/{name}"), tree(".")) == ([], other)


def test_a_disk_is_read_where_it_was_opened(name):
    disk = mdrdisk.open(name)
    os.chdir("..")
    assert disk.read(disk.song(1).files[0]) == songs.tune("A")


def test_the_view_writes_where_it_was_opened(name):
    other = tree("../other")
    with fs.open_fs(f"mdr://{name}") as files:
        os.chdir("../other")
        files.writebytes("NOTE.TXT", b"hello")
    assert (mdrdisk.open(f"../here/{name}").read("NOTE.TXT"), tree(".")) == (b"hello", other)


@pytest.mark.skipif(sys.platform == "win32", reason="links are a POSIX matter")
def test_a_link_that_is_bent_meanwhile_is_not_followed_again(cli, name):
    Path("link").symlink_to(name)
    with mdrdisk.open("link", write=True) as disk:
        Path("link").unlink()
        Path("link").symlink_to(f"../other/{name}")
        disk.remove(1)
    assert (cli.titles(name), cli.titles("link")) == ([], ["A"])


def test_a_progress_function_cannot_move_the_output(cli, name):
    other = tree("../other")
    mdrdisk.pack(name, "stick", progress=lambda *_: os.chdir("../other"))
    assert (cli.titles("stick"), tree("../other")) == (["A"], other)
