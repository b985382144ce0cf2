"""`write` and `read` on Linux's own block devices, with nothing stood in for."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from mdrdisk.removable import linux
from tests.support import songs

pytestmark = [
    pytest.mark.skipif(
        sys.platform != "linux" or not os.access("/dev/loop-control", os.W_OK),
        reason="loop devices need Linux, and root",
    ),
    pytest.mark.xdist_group("loop"),
]


@pytest.fixture
def image(mtools):
    return mtools.make("new.img", {"NEW.MID": songs.band("New song", 30_000, 2)}).read_bytes()


@pytest.fixture
def attach(mtools, tmp_path):
    devices = []

    def attach(file, *options):
        found = mtools.run("losetup", "--find", "--show", *options, file)
        devices.append(found.stdout.decode().strip())
        return devices[-1]

    yield attach
    mtools.run("umount", tmp_path / "mounted", check=False)
    for device in devices:
        mtools.run("losetup", "--detach", device)


@pytest.fixture
def mounted(mtools, attach, write, image):
    """The kernel may lack FAT, and any file system shows whether it is let go of."""
    device = attach(write("floppy", bytes(len(image))))
    mtools.run("mkfs.ext2", "-q", device)
    Path("mounted").mkdir()
    mtools.run("mount", device, "mounted")
    return device


def test_a_floppy_is_written_and_read_again(cli, mtools, attach, image):
    old = mtools.make("floppy", {"ONLY.MID": songs.tune("Only copy")}).read_bytes()
    device = attach("floppy")
    assert cli("write", "new.img", device, code=1).says("floppy-not-empty", "Only copy")
    kept = cli("write", "new.img", device, "--force", "--json").json["kept"]
    cli("read", device, "copy.img")
    assert Path("floppy").read_bytes() == Path("copy.img").read_bytes() == image
    assert mtools.complaints(device) == []
    cli("undo", kept)
    assert Path(kept).read_bytes() == old


def test_it_is_read_back_past_the_cache(cli, attach, write, image, monkeypatch):
    """The file under the device is changed behind the kernel's back, as a bad floppy would be."""
    device = attach(write("floppy", bytes(len(image))))

    def spoil(_):
        with open("floppy", "r+b") as file:
            os.pwrite(file.fileno(), b"wrong", 20_000)

    monkeypatch.setattr(os, "fsync", spoil)
    assert cli("write", "new.img", device, code=1).says("floppy-differs", "from 39")


def test_a_stick_another_density_and_a_protected_floppy(cli, attach, write, image):
    refusals = {
        attach(write("stick", bytes(8 << 20))): "not-images-size",
        attach(write("large", bytes(1_474_560))): "wrong-density",
        attach(write("tab open", bytes(len(image))), "--read-only"): "floppy-protected",
        "/dev/null": "not-a-drive",
    }
    for device, code in refusals.items():
        assert cli("write", "new.img", device, "--force", code=1).says(code)
    assert not any(any(Path(name).read_bytes()) for name in ("stick", "large", "tab open"))


def test_a_mounted_floppy_is_unmounted_first(cli, mounted, image):
    cli("write", "new.img", mounted, "--force", "--dry-run")
    assert os.path.ismount("mounted")
    cli("write", "new.img", mounted, "--force")
    assert (os.path.ismount("mounted"), Path("floppy").read_bytes()) == (False, image)


def test_one_that_is_in_use_is_not_written(cli, mounted, image, monkeypatch):
    with subprocess.Popen(["cat"], cwd="mounted", stdin=subprocess.PIPE):
        assert cli("write", "new.img", mounted, "--force", code=1).says("floppy-mounted", "mounted")
        monkeypatch.setattr(
            linux, "_folders", lambda _: []
        )  # as if it were mounted just afterwards
        assert cli("write", "new.img", mounted, "--force", code=1).says("floppy-in-use")
    assert Path("floppy").read_bytes() != image


def test_the_systems_own_is_refused_whatever_its_size(cli, mounted, monkeypatch):
    monkeypatch.setattr(linux, "_SYSTEMS_OWN", ".*/mounted")
    assert cli("write", "new.img", mounted, "--force", code=1).says("never-written")
    assert os.path.ismount("mounted")


def test_so_is_a_partition(cli, attach, write, image, monkeypatch):
    device = attach(write("floppy", bytes(len(image))))
    monkeypatch.setattr(linux, "_listed", lambda _: [{"name": device, "type": "part"}])
    cli.refuses("write", "new.img", device, "--force", because="never-written")
