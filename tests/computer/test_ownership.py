"""`sudo`. macOS leaves the user's home folder to root, and Linux gives it its own."""

import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.support import songs

pytestmark = pytest.mark.skipif(
    sys.platform == "win32" or os.geteuid() != 0, reason="only root can give a file away"
)
USER = (501, 20)


def owners(folder):
    return {(path.lstat().st_uid, path.lstat().st_gid) for path in Path(folder).rglob("*")}


@pytest.fixture
def sudo(cli, write, monkeypatch):
    cli("add", "-i", "drive", write("a.mid", songs.tune()))
    Path("home").mkdir()
    monkeypatch.delenv("MDRDISK_STATE")
    monkeypatch.delenv("XDG_STATE_HOME", raising=False)
    for name, value in zip(
        ("HOME", "SUDO_UID", "SUDO_GID"), (Path("home").absolute(), *USER), strict=True
    ):
        monkeypatch.setenv(name, str(value))


def test_the_image_and_the_state_folder_are_the_users(cli, sudo):
    cli("read", "drive", "home/old.img")
    cli("rm", "home/old.img", 1)
    cli("read", "drive", "home/old.img", "--force")
    assert len(list(Path("home").rglob("history/*/*"))) == 2
    assert owners("home") == {USER}


def test_so_is_all_that_other_commands_make(cli, sudo):
    cli("get", "drive", "-o", "home/new/songs", "--titles")
    cli("add", "-i", "home/folder", "a.mid", "--for", "stagea")
    cli("pack", "a.mid", "-o", "home/stick", "--emulator", "folders")
    assert owners("home") == {USER}


def test_a_file_that_is_replaced_keeps_its_owner(cli, sudo, write):
    os.chown(write("old.img", b"theirs"), 600, 600)
    cli("read", "drive", "old.img", "--force")
    assert (os.stat("old.img").st_uid, os.stat("drive").st_uid, os.stat("home").st_uid) == (
        600,
        0,
        0,
    )


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux's sudo changes the home folder")
def test_what_was_done_under_linuxs_sudo_is_undone_without_it(cli, sudo, monkeypatch):
    homes = {0: os.path.abspath("root"), USER[0]: os.path.abspath("home")}
    users = {uid: SimpleNamespace(pw_uid=uid, pw_dir=home) for uid, home in homes.items()}
    monkeypatch.setattr("pwd.getpwuid", users.get)
    monkeypatch.setenv("HOME", homes[0])
    monkeypatch.delenv("SUDO_UID")
    cli("rename", "drive", 1, "In root's history")
    monkeypatch.setenv("SUDO_UID", str(USER[0]))
    cli("undo", "drive")
    cli("rename", "drive", 1, "With sudo")
    assert owners("home") == {USER}
    monkeypatch.delenv("SUDO_UID")
    monkeypatch.setenv("HOME", homes[USER[0]])
    cli("undo", "drive")
    assert cli.titles("drive") == ["a.mid"]
