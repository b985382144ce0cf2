"""The faults that floppy/allocator.py works around. If one of these fails, it can be simpler."""

import io

import pytest
from pyfatfs import PyFATException
from pyfatfs.PyFat import PyFat

from mdrdisk.floppy.blank import blank_disk
from mdrdisk.floppy.geometry import GEOMETRIES

BLANK = blank_disk(GEOMETRIES["720k"])


class Fat(PyFat):
    def __init__(self, data):
        super().__init__()
        self.file = io.BytesIO(data)
        self.set_fp(self.file)

    def __del__(self):
        pass


def test_it_allocates_past_the_end_of_the_disk():
    assert max(Fat(BLANK).allocate_bytes(718 * 1024)) > 714


@pytest.mark.parametrize("boot", [bytes(3) + BLANK[3:512], BLANK[:510] + bytes(2)])
def test_it_refuses_an_instruments_boot_sector(boot):
    with pytest.raises(PyFATException):
        Fat(boot + BLANK[512:])


def test_writing_a_directory_drops_deleted_entries():
    fat = Fat(BLANK[:3584] + b"\xe5ONG_001MID".ljust(32, b"\0") + BLANK[3616:])
    fat.update_directory_entry(fat.root_dir)
    assert b"ONG_001" not in fat.file.getvalue()


def test_freeing_does_not_reach_the_disk_until_a_flush():
    fat = Fat(BLANK)
    (cluster,) = fat.allocate_bytes(1)
    fat.flush_fat()
    fat.free_cluster_chain(cluster)
    assert fat.file.getvalue()[512:1024] != BLANK[512:1024]


def test_it_flushes_when_collected_even_to_a_closed_file():
    fat = Fat(BLANK)
    fat.file.close()
    with pytest.raises(ValueError, match="closed file"):
        PyFat.__del__(fat)
