"""`read gw` and `write IMAGE gw`, against a stand-in that prints what the real program prints."""

import os
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.basics import limits
from tests.support import songs
from tests.support.fat import Image, without

FLOPPY = Path("floppy")


@pytest.fixture
def old(mtools, gw):
    return mtools.make(FLOPPY, {"ONLY.MID": songs.band("Only copy", 30_000, 1)}).read_bytes()


@pytest.fixture
def image(mtools):
    return mtools.make("new.img", {"NEW.MID": songs.band("New song", 9000, 1)}).read_bytes()


@pytest.mark.parametrize("size", [720, 1440])
def test_a_floppy_of_either_size_is_read_with_progress(mtools, gw, size):
    mtools.make(FLOPPY, {"A.MID": songs.tune()}, size)
    steps = []
    mdrdisk.read("GW:b", "a & b; c.img", retries=7, progress=lambda *step: steps.append(step))
    assert Path("a & b; c.img").read_bytes() == FLOPPY.read_bytes()
    assert (len(steps), steps[-1]) == (160, (size * 1024, size * 1024))
    assert [call[:-1] for call in gw.calls()][1:] == [
        ["read", "--format", f"ibm.{size}", "--drive", "B", "--retries", "7"]
    ]


def test_a_weak_one_is_read_again_where_it_is_weak(cli, gw, old):
    weak = Image(old).sectors("ONLY.MID")[45]
    gw.behave(bad=[weak, 900, 901])
    told = cli("read", "gw", "old.img", code=1)
    assert told.says("bad-sector", "Only copy")
    assert Path("old.img").read_bytes() == without(old, [weak, 900, 901])
    gw.behave(bad=[weak + 1])
    cli("read", "gw", "old.img", "--merge")
    assert Path("old.img").read_bytes() == old
    assert [call[-2] for call in gw.calls()[2:]] == ["c=0,3", "c=3,50"]


@pytest.mark.parametrize(
    ("failure", "track", "code"),
    [
        ("no disk", 0, "drive-empty"),
        ("no disk", 50, "drive-empty"),
        ("no drive", 0, "gw-has-no-drive"),
        ("no device", 0, "gw-not-plugged-in"),
        ("odd", 50, "gw-failed"),
        ("interrupted", 50, "gw-stopped-early"),
    ],
)
def test_a_read_that_fails_replaces_nothing(cli, gw, old, write, failure, track, code):
    gw.behave(failure=failure, track=track)
    assert cli("read", "gw", write("old.img", b"mine"), "--force", code=1).says(code)
    assert Path("old.img").read_bytes() == b"mine"


def test_floppies_that_are_not_ours(cli, gw, old, write):
    assert cli("read", "gw", "a.img", "--size", "1.44M", code=1).says("disk-unreadable")
    write(FLOPPY, b"")
    assert cli("read", "gw", "a.img", code=1).says("disk-unreadable")
    write(FLOPPY, bytes(819_200))
    assert cli("read", "gw", "a.img", code=1).says("unsupported-size", "800K")
    assert not Path("a.img").exists()


def test_writing_keeps_the_old_floppy_and_reads_the_new_one_back(cli, gw, old, image):
    assert cli("write", "new.img", "gw", code=1).says("floppy-not-empty", "Only copy")
    assert FLOPPY.read_bytes() == old
    kept = mdrdisk.write("new.img", "gw", force=True).kept
    assert FLOPPY.read_bytes() == image
    assert [call[0] for call in gw.calls()[2:]] == ["read", "read", "read", "write", "read"]
    assert Path(mdrdisk.undo(kept).image).read_bytes() == old


def test_a_new_floppy_is_formatted_for_the_images_own_size(cli, gw, write, mtools, image):
    large = mtools.make("large.img", {}, 1440).read_bytes()
    write(FLOPPY, b"")
    assert cli("write", "large.img", "gw", code=1).says("thing.unreadable-floppy")
    cli("write", "large.img", "gw", "--force")
    assert FLOPPY.read_bytes() == large
    assert cli("write", "new.img", "gw", code=1).says("wrong-density")
    assert cli("write", "new.img", "gw", "--force").says("floppy-of-other-size")
    assert FLOPPY.read_bytes() == image


@pytest.mark.parametrize(
    ("failure", "track", "code"),
    [
        ("protected", 0, "floppy-protected"),
        ("no disk", 50, "floppy-taken-out"),
        ("worn", 11, "track-not-written"),
        ("interrupted", 50, "gw-stopped-early"),
    ],
)
def test_a_write_that_fails_loses_nothing(cli, gw, old, image, failure, track, code):
    gw.behave(failure=failure, verb="write", track=track)
    assert cli("write", "new.img", "gw", "--force", code=1).says(code)
    kept = [Path(mdrdisk.undo(name).image) for name in mdrdisk.deleted_disks(".").disks]
    assert [path.read_bytes() for path in kept or [FLOPPY]] == [old]
    assert bool(kept) == bool(track)


def test_its_own_verifying_is_not_taken_on_trust(cli, gw, old, image):
    gw.behave(bad=[1000])
    assert cli("write", "new.img", "gw", "--force", code=1).says("floppy-differs", "from 1000")


def test_a_program_that_falls_silent_is_stopped(cli, gw, old, monkeypatch):
    monkeypatch.setattr(limits, "WRITE_SECONDS", 2)
    gw.behave(failure="hang")
    assert cli("read", "gw", "a.img", code=1).says("drive-hangs")


def test_where_the_program_is_looked_for(cli, gw, old, monkeypatch, drives):
    program = os.environ["MDRDISK_GW"]
    folder = os.path.dirname(program)
    for variable, path in ((program, ""), (f'"{program}"', ""), ("", folder)):
        monkeypatch.setenv("MDRDISK_GW", variable)
        monkeypatch.setenv("PATH", path)
        assert [(drive.device, drive.is_floppy) for drive in mdrdisk.drives()] == [("gw", True)]
    assert not Path("gw.log").exists()
    cli.refuses("read", "gw:C", "a.img", because="gw-drive-unknown")
    monkeypatch.chdir(folder)
    monkeypatch.setenv("PATH", ".")
    cli.refuses("read", "gw", "a.img", because="gw-missing", naming=["github.com/keirf"])
    monkeypatch.setenv("MDRDISK_GW", "nowhere")
    cli.refuses("read", "gw", "a.img", because="gw-not-where-named")
    assert not mdrdisk.drives().drives
