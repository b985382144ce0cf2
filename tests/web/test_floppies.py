"""Copying a floppy from the page. A file stands in for the drive."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support import drives, songs, views
from tests.support.browsing import NEEDS_BROWSER, press, shows

pytestmark = NEEDS_BROWSER
WORN = """
import time
from mdrdisk.devices import raw
def read(self, offset, length, real=raw.Drive.read):
    time.sleep(.01)
    if offset <= 8192 < offset + length:
        raise OSError(5, "Input/output error")
    return real(self, offset, length)
raw.Drive.read = read
"""


@pytest.fixture
def floppy(mtools):
    device = mtools.make("the device", {"SONG.MID": songs.band("Only copy", 3000, 1)})
    drives.plug_in("TEAC", device=os.path.realpath(device), folder=None, is_floppy=True)
    return device.read_bytes()


def copy(visit, fault=""):
    page = visit(program=("-c", fault + drives.PROGRAM[1]))
    page.get_by_role("link", name="TEAC Floppy drive").click()
    press(page, "Copy the floppy")
    return page


def test_a_floppy_becomes_a_disk_in_the_list(floppy, visit):
    shows(copy(visit), "Only copy")
    assert Path("disks/Floppy 1.img").read_bytes() == Path("the device").read_bytes() == floppy


def test_a_worn_one_shows_progress_and_names_the_songs_that_suffered(floppy, visit):
    page = copy(visit, WORN)
    expect(page.get_by_role("progressbar")).to_have_attribute("value", re.compile("[1-9]"))
    expect(page.get_by_role("status")).to_contain_text(
        "1 sector could not be read, touching song 1"
    )


def test_without_the_rights_it_gives_a_command_that_works(floppy, visit):
    sudo, *command = shlex.split(copy(visit, views.NO_RIGHTS).locator("code").text_content())
    assert (sudo, os.listdir("disks")) == ("sudo", [])
    subprocess.run(command, check=True)
    assert Path("disks/Floppy 1.img").read_bytes() == floppy
