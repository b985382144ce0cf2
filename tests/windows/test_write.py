"""`write IMAGE A:`, on a drive letter, with the errors that Windows gives."""

import ctypes
from pathlib import Path

import pytest

from mdrdisk.computer import win32
from tests.support import songs

LOCK_VOLUME = 0x90018


@pytest.fixture
def floppy(mtools, attach):
    mtools.make("new.img", {"NEW.MID": songs.band("New song", 30_000, 2)})
    return attach(mtools.make("sectors", {"ONLY.MID": songs.tune("Only copy")}))


def failing(code):
    ctypes.set_last_error(code)
    return False


def test_a_drive_letter_is_locked_written_and_read_back(cli, floppy, monkeypatch):
    old, controls, real = Path("sectors").read_bytes(), [], win32._kernel.DeviceIoControl
    monkeypatch.setattr(
        win32._kernel, "DeviceIoControl", lambda *given: controls.append(given[1]) or real(*given)
    )
    assert cli("write", "new.img", floppy, code=1).says("floppy-not-empty", "Only copy")
    kept = cli("write", "new.img", f"{floppy.lower()}\\", "--force", "--json").json["kept"]
    assert Path("sectors").read_bytes() == Path("new.img").read_bytes()
    assert LOCK_VOLUME in controls
    cli("undo", kept)
    assert Path(kept).read_bytes() == old


def test_windows_own_errors(cli, floppy, monkeypatch):
    old = Path("sectors").read_bytes()
    causes = {19: "floppy-protected", 21: "floppy-taken-out", 1112: "floppy-taken-out"}
    for code, cause in (causes | dict.fromkeys((23, 27, 1117), "track-not-written")).items():
        monkeypatch.setattr(win32._kernel, "WriteFile", lambda *_, code=code: failing(code))
        assert cli("write", "new.img", floppy, "--force", code=1).says(cause)
    monkeypatch.setattr(win32._kernel, "DeviceIoControl", lambda *_: failing(5))
    assert cli("write", "new.img", floppy, "--force", code=1).says("floppy-in-use")
    assert Path("sectors").read_bytes() == old


def test_the_systems_drive_and_a_stick_are_refused(cli, floppy, attach, write):
    for name in ("C:", "c:\\", "\\\\.\\PhysicalDrive0"):
        cli.refuses("write", "new.img", name, "--force", because="never-written")
    stick = attach(write("stick", bytes(8 << 20)))
    cli.refuses("write", "new.img", stick, "--force", because="not-images-size")
