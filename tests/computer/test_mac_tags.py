"""No Mac was at hand. Here, as on a Mac's FAT volume, each new file gets a tag that follows it."""

import os
from pathlib import Path

import pytest

from mdrdisk.computer import ownership
from tests.support import songs
from tests.support.folders import tree

TAG = b"\0\5\x16\7".ljust(4096, b"\0")


def tag_of(path):
    return Path(path).with_name(f"._{Path(path).name}")


@pytest.fixture
def tagged(monkeypatch):
    made, replace, mkdir = [], os.replace, Path.mkdir

    def tag(path):
        if "drive" in Path(path).parts[:-1]:
            made.append(tag_of(path).write_bytes(TAG))

    def move(old, new):
        replace(old, new)
        if tag_of(old).exists():
            replace(tag_of(old), tag_of(new))

    monkeypatch.setattr(ownership, "hand_over", lambda path: path.is_file() and tag(path))
    monkeypatch.setattr(Path, "mkdir", lambda path, *a, **k: (mkdir(path, *a, **k), tag(path)))
    monkeypatch.setattr(os, "replace", move)
    return made


@pytest.mark.parametrize(
    "command",
    [
        "add -i drive a.mid --for MX100B",
        "add -i drive a.mid --for ELS-02",
        "pack a.mid -o drive",
        "pack a.mid -o drive --emulator folders",
    ],
)
def test_our_own_writing_leaves_none(cli, write, tagged, command):
    write("a.mid", songs.tune("A"))
    write("drive/._Letter.txt", TAG)
    cli(*command.split())
    assert tagged
    assert [path.name for path in Path("drive").rglob("._*")] == ["._Letter.txt"]


def test_check_finds_them_in_a_folder_and_a_repair_can_be_undone(cli, write):
    cli("add", "-i", "drive/", write("a.mid", songs.tune("A")))
    write("drive/._Letter.txt", TAG)
    write("drive/._MINE.MID", songs.tune("Mine"))
    clean = tree("drive")
    write("drive/._SONG_001.MID", TAG)
    littered = tree("drive")
    assert (cli.codes("drive"), cli.titles("drive")) == (["mac-litter"], ["A"])
    cli("check", "drive", "--repair", "--dry-run", code=None)
    assert tree("drive") == littered
    cli("check", "drive", "--repair")
    assert tree("drive") == clean
    cli("undo", "drive")
    assert tree("drive") == littered
