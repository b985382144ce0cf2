"""The PyFilesystem view, against PyFilesystem's own tests."""

import itertools
import unittest
import warnings

import pytest

import mdrdisk

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    import fs
    import fs.errors
    import fs.test

NAMES = itertools.count()
LONG_NAMES = ("test_getsize", "test_open_exclusive", "test_openbin_exclusive")
TOO_LARGE = [f"test_{way}_{workers}" for way in ("upload", "download") for workers in (0, 1, 2, 4)]
NOT_FOR_FAT = ("test_unicode_path", "test_case_sensitive")  # these would skip themselves


class TestConformance(fs.test.FSTestCases, unittest.TestCase):
    assertRaisesRegexp = unittest.TestCase.assertRaisesRegex  # gone from Python 3.12

    def make_fs(self):
        """Names are stored in upper case, and the suite expects its own lower case back."""
        view = fs.open_fs(f"mdr://{next(NAMES)}.img", create=True)
        view.removetree("/")
        getinfo, listdir = view.getinfo, view.listdir

        def lowered(path, namespaces=None):
            info = getinfo(path, namespaces)
            info.raw["basic"]["name"] = info.name.lower()
            return info

        view.getinfo = lowered
        view.listdir = lambda path: [name.lower() for name in listdir(path)]
        return view


def ruled_out(name, error):
    def test(self):
        with pytest.raises(error):
            getattr(fs.test.FSTestCases, name)(self)

    setattr(TestConformance, name, test)


for case in LONG_NAMES:
    ruled_out(case, fs.errors.InvalidPath)
for case in TOO_LARGE:
    ruled_out(case, fs.errors.InsufficientStorage)
for case in NOT_FOR_FAT:
    ruled_out(case, unittest.SkipTest)


@pytest.fixture
def view():
    with fs.open_fs("mdr://disk.img", create=True) as made:
        made.makedir("SUB").writebytes("A.TXT", b"kept")
    with fs.open_fs("mdr://disk.img") as opened:
        yield opened


def saved(view, name):
    view.close()
    return mdrdisk.open("disk.img").read(name)


def test_a_move_onto_itself_in_another_case_keeps_the_file(view):
    view.move("SUB/A.TXT", "sub/a.txt", overwrite=True)
    view.copy("SUB/A.TXT", "sub/a.txt", overwrite=True)
    view.movedir("SUB", "sub")
    view.copydir("SUB", "sub")
    with pytest.raises(fs.errors.OperationFailed, match="inside itself"):
        view.movedir("SUB", "sub/in", create=True)
    assert saved(view, "SUB/A.TXT") == b"kept"


@pytest.mark.parametrize("flush", [True, False])
def test_a_file_that_is_left_open_is_saved(view, flush):
    file = view.openbin("B.TXT", "w")
    file.write(b"written")
    if flush:
        file.flush()
        assert view.readbytes("B.TXT") == b"written"
    assert saved(view, "B.TXT") == b"written"


def test_a_file_left_open_in_a_disks_view_is_saved(view):
    with mdrdisk.open("disk.img", write=True) as disk:
        file = disk.fs.open("B.TXT", "w")
        file.write("written")
        file.flush()
    assert mdrdisk.open("disk.img").read("B.TXT") == b"written"
