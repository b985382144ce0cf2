"""A folder as a disk."""

import errno
import itertools
import os
import shutil
from pathlib import Path

import pytest

import mdrdisk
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
        "add", "-i", "drive", write("big.mid", songs.band("Big", 30_000, 1)), saying=["space"]
    )


class Killed(BaseException):
    pass


@pytest.mark.parametrize("is_kill", [False, True])
@pytest.mark.parametrize(
    ("kind", "change"),
    [("psr8000", change) for change in CHANGES]
    + [("electone", "mv drive 1 3"), ("stagea", "add -i drive 4.mid"), ("stagea", "rm drive 2")],
)
def test_every_write_fails_in_turn(cli, tunes, monkeypatch, kind, change, is_kill):
    cli("add", "-i", "drive", *tunes, "--for", kind)
    shutil.copytree("drive", "before")
    cli(*change.split())
    before, after = tree("before"), tree("drive")
    for turn in itertools.count():
        shutil.rmtree("drive")
        shutil.copytree("before", "drive")
        calls = itertools.count()

        def failing(real, turn=turn, calls=calls):
            def call(*arguments, **options):
                number = next(calls)
                if is_kill and number >= turn:  # a killed command cannot clear up
                    raise Killed
                if number == turn:
                    raise OSError(errno.ENOSPC, "No space left on device")
                return real(*arguments, **options)

            return call

        with monkeypatch.context() as patch:
            for name in ("replace", "fsync", "unlink", "rmdir"):
                patch.setattr(os, name, failing(getattr(os, name)))
            try:
                cli(*change.split(), code=None)
            except Killed:
                assert set(before.values()) & set(after.values()) <= set(tree("drive").values())
        mdrdisk.open("drive", write=True).close()
        assert tree("drive") in (before, after), turn
        if next(calls) <= turn:
            break
    assert (turn > 4, tree("drive")) == (True, after)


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
