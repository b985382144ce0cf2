"""A folder as a disk."""

import shutil
from pathlib import Path

import pytest

from tests.support import songs
from tests.support.folders import tree

CHANGES = ["add -i drive 4.mid --at 1", "rm drive 1", "mv drive 1 3", "rename drive 2 New"]


@pytest.fixture
def tunes(write):
    write("drive/Letter to Anna.txt", b"not ours")
    return [write(f"{n}.mid", songs.tune(f"Tune {n}", key=60 + n)) for n in (1, 2, 3, 4)][:3]


@pytest.mark.parametrize("kind", ["psr8000", "electone"])
def test_a_folder_gets_what_an_image_gets(cli, tunes, mtools, kind):
    stamp = Path("drive/Letter to Anna.txt").stat().st_mtime_ns
    for disk in ("drive", "disk.img"):
        cli("add", "-i", disk, *tunes, "--for", kind)
        for change in ("mv 3 1", "rm 2", "rename 1 New", "add 4.mid", "rebuild --compact", "check"):
            cli(*change.split(), "-i", disk)
    assert tree("drive") == mtools.files("disk.img") | {"Letter to Anna.txt": b"not ours"}
    assert cli.songs("drive") == cli.songs("disk.img")
    assert Path("drive/Letter to Anna.txt").stat().st_mtime_ns == stamp


def test_the_room_on_the_volume_is_respected(cli, write, tunes, monkeypatch):
    cli("add", "-i", "drive", *tunes)
    usage = shutil.disk_usage(".")._replace(free=20_000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage)
    cli.refuses(
        "add", "-i", "drive", write("big.mid", songs.band("Big", 30_000, 1)), because="no-space"
    )


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_is_one_step_of_undo(cli, tunes, change):
    cli("add", "-i", "drive", *tunes)
    before = tree("drive")
    cli(*change.split())
    after = tree("drive")
    cli("undo", "drive")
    assert tree("drive") == before != after
    cli("undo", "drive", "--redo")
    assert tree("drive") == after
