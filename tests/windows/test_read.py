"""`read A:`, with the errors that Windows gives for a disk it cannot use."""

import ctypes
import msvcrt
import ntpath
import os
from pathlib import Path

import pytest

from mdrdisk.computer import win32
from tests.support import songs
from tests.support.fat import Image

NO_FILE_SYSTEM = [23, 27, 1005, 1785]


@pytest.fixture
def floppy(cli, write, attach):
    """Its first sector is blank, as an Electone leaves it."""
    cli("add", "-i", "floppy.bin", write("a.mid", songs.band("Tune", 9000, 1)), "--size", "720k")
    whole = Path("floppy.bin").read_bytes()
    return attach(write("sectors", bytes(512) + whole[512:]))


@pytest.fixture
def unusable(monkeypatch, floppy):
    calls = [(ntpath, "_getfinalpathname", ntpath._getfinalpathname), (os, "stat", os.stat)]

    def failing(real, code):
        def call(path, **options):
            if floppy in str(path).upper():
                raise ctypes.WinError(code)
            return real(path, **options)

        return call

    def unusable(code):
        for module, name, real in calls:
            monkeypatch.setattr(module, name, failing(real, code))

    return unusable


@pytest.fixture
def failing(monkeypatch):
    """Windows' own ReadFile fails from this sector on, for so many."""

    def failing(code, first, count):
        real = win32._kernel.ReadFile

        def read(handle, start, length, *rest):
            descriptor = descriptors[handle]
            sector = os.lseek(descriptor, 0, os.SEEK_CUR) // 512
            if sector < first + count and first < sector + length // 512:
                ctypes.set_last_error(code)
                return False
            return real(handle, start, length, *rest)

        def handle_of(descriptor):
            descriptors[real_handle(descriptor)] = descriptor
            return real_handle(descriptor)

        descriptors, real_handle = {}, msvcrt.get_osfhandle
        monkeypatch.setattr(msvcrt, "get_osfhandle", handle_of)
        monkeypatch.setattr(win32._kernel, "ReadFile", read)

    return failing


def test_a_disk_without_a_file_system_is_copied(cli, floppy, unusable):
    for code in NO_FILE_SYSTEM:
        unusable(code)
        for name in (floppy, f"{floppy.lower()}\\", f"\\\\.\\{floppy}"):
            cli("read", name, "old.img", "--force")
            assert Path("old.img").read_bytes() == Path("sectors").read_bytes()
        cli.refuses("add", "-i", f"{floppy}\\", "a.mid", because="windows-cannot-read")
        cli.refuses("ls", f"{floppy}\\", because="windows-cannot-read")
    assert cli.titles("old.img") == ["Tune"]


@pytest.mark.parametrize("code", [23, 27, 483, 1117, 1122, 1125])
def test_a_bad_sector(cli, floppy, failing, code):
    failing(code, list(Image(Path("floppy.bin").read_bytes()).sectors("SONG_001.MID"))[3], 1)
    told = cli("read", floppy, "old.img", code=1)
    assert told.messages[-2].values == {"sectors": 1, "numbers": [1]}


@pytest.mark.parametrize("code", [21, 1112, 1167])
def test_a_disk_that_is_taken_out_is_not_taken_for_a_worn_one(cli, floppy, failing, code):
    failing(code, 700, 9999)
    assert cli("read", floppy, "old.img", code=1).says("drive-empty")
    assert not Path("old.img").exists()


def test_the_copy_never_goes_onto_the_floppy(cli, floppy):
    for out in (f"{floppy}\\old.img", f"{floppy.lower()}old.img"):
        cli.refuses("read", floppy, out, because="output-on-source")
    cli.refuses("read", "floppy.bin", floppy, because="output-not-a-file")


def test_a_letter_that_is_no_drive(cli, attach):
    cli.refuses("read", attach(), "old.img", because="no-such-drive")
