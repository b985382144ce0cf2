"""A box of floppies on the page. A file stands in for the drive."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect

import mdrdisk
from tests.support import drives, songs, tracks, views
from tests.support.browsing import NEEDS_BROWSER, press, shows
from tests.support.fat import Image, without

pytestmark = NEEDS_BROWSER
DRIVE = Path("drive")
# The drive cannot read the sectors of the file that hold filler.
PROGRAM = """
import time
from mdrdisk.devices import raw
def read(self, offset, length, real=raw.Drive.read):
    time.sleep(.003)
    if b"BAD SECTOR" in (data := real(self, offset, length)):
        raise OSError(5, "Input/output error")
    return data
raw.Drive.read = read
"""


@pytest.fixture
def floppy(write):
    def floppy(*titles, album=None):
        Path("made.img").unlink(missing_ok=True)
        tunes = [write(f"{t}.mid", songs.band(t, 9000, 1)) for t in titles]
        mdrdisk.add("made.img", tunes, size="720k", album=album)
        return Path("made.img").read_bytes()

    drives.plug_in("TEAC", device=os.path.realpath(DRIVE), folder=None, is_floppy=True)
    return floppy


def at_the_drive(visit, fault=PROGRAM):
    page = visit(program=("-c", fault + drives.PROGRAM[1]))
    page.get_by_role("link", name="TEAC Floppy drive").click()
    return page


def copy(page, floppy, says):
    DRIVE.write_bytes(floppy)
    page.get_by_role("button", name=re.compile("Copy the (next )?floppy")).click()
    expect(page.get_by_role("progressbar")).to_have_attribute("value", re.compile("[1-9]"))
    expect(page.get_by_role("progressbar")).to_have_count(0)
    expect(page.get_by_role("status")).to_contain_text(says)


def lists(page, *labels):
    expect(page.locator(".box h2")).to_have_text(list(labels))


def copies():
    return {path.name: path.read_bytes() for path in Path("disks").iterdir()}


def test_each_floppy_gets_a_free_name_and_shows_its_songs(floppy, visit):
    box = [
        floppy("One"),
        floppy("Two", album="Gigs"),
        floppy("Three"),
        floppy("Four", album="Gigs"),
    ]
    names = ["Floppy 1.img", "GIGS.img", "Floppy 2.img", "GIGS 2.img"]
    page = at_the_drive(visit)
    for each, name in zip(box, names, strict=True):
        copy(page, each, f"copied to {name}")
    page.reload()
    lists(page, *reversed(names))
    expect(page.locator(".floppy-songs")).to_have_text(["Four", "Three", "Two", "One"])
    assert copies() == dict(zip(names, box, strict=True))
    page.get_by_role("link", name="GIGS.img").click()
    shows(page, "Two")


def test_one_that_was_copied_is_recognised_whatever_became_of_its_copy(floppy, visit, write):
    one = floppy("One", "Two")
    write("disks/old/Mine.img", one)
    page = at_the_drive(visit)
    copy(page, one, "already copied, to old/Mine.img")
    mdrdisk.rename_disk("disks/old/Mine.img", "Kept")
    mdrdisk.rename("disks/old/Kept.img", 1, "A new title")
    copy(page, one, "old/Kept.img, which you have changed")
    lists(page, "old/Kept.img")
    at = Image(one).sectors("SONG_002.MID")[4] * 512
    copy(page, one[:at] + b"saved over" + one[at + 10 :], "copied to Floppy 1.img")
    mdrdisk.remove_disk("disks/old/Kept.img")
    copy(page, one, "copied to Floppy 2.img")
    lists(page, "Floppy 2.img", "Floppy 1.img")


def test_a_weak_one_is_read_again_until_it_is_whole(floppy, visit):
    other, whole = floppy("Other"), floppy("One", "Two")
    bad = list(Image(whole).sectors("SONG_002.MID")[3:6])
    page = at_the_drive(visit)
    copy(page, without(whole, bad), "3 sectors are bad")
    expect(page.locator(".floppy-songs li")).to_have_text(["One", "Two Damaged"])
    DRIVE.write_bytes(other)
    press(page, "Read again")
    expect(page.get_by_role("dialog")).to_contain_text("does not match Floppy 1.img")
    page.keyboard.press("Escape")
    DRIVE.write_bytes(without(whole, bad[1:]))
    press(page, "Read again")
    expect(page.locator("figcaption")).to_contain_text("2 of 1,440 sectors are bad")
    copy(page, without(whole, [bad[0], bad[2]]), "gained 1 sector")
    page.get_by_role("link", name="Floppy 1.img").click()
    DRIVE.write_bytes(whole)
    page.locator(".rescue").get_by_role("button", name="Read again").click()
    expect(page.get_by_role("status")).to_contain_text("Every sector is good now")
    expect(page.locator(".rescue")).to_have_count(0)
    assert copies() == {"Floppy 1.img": whole}
    press(page, "Undo")
    expect(page.locator("figcaption")).to_contain_text("1 of 1,440 sectors is bad")


def test_an_edited_copy_gains_sectors_too_or_else_the_new_one_says_why(floppy, visit, write, cli):
    whole = floppy("One", "Two")
    write("disks/Mine.img", without(whole, Image(whole).sectors("SONG_002.MID")[3:4]))
    cli("rm", "disks/Mine.img", 1)
    page = at_the_drive(visit)
    copy(page, whole, "changed since. It has gained 1 sector")
    assert (cli.titles("disks/Mine.img"), cli.codes("disks/Mine.img")) == (["Two"], [])
    other = floppy("Three")
    write("disks/Old.imd", tracks.imd(other, {30: 0}))
    copy(page, other, "this is the floppy of Old.imd")
    assert copies()["Floppy 1.img"] == other


def test_one_that_cannot_be_listed_stays_in_the_box(floppy, visit):
    whole = floppy("One", "Two")
    page = at_the_drive(visit)
    copy(page, without(whole, range(14)), "14 sectors are bad")
    expect(page.locator(".box")).to_contain_text(re.compile("cannot be listed.*2 more songs"))
    DRIVE.write_bytes(whole)
    press(page, "Read again")
    expect(page.locator(".floppy-songs li")).to_have_text(["One", "Two"])
    mdrdisk.remove_disk("disks/Floppy 1.img")
    mdrdisk.create("disks/Floppy 1.img").close()
    copy(page, floppy("Three"), "copied to Floppy 2.img")
    lists(page, "Floppy 2.img")


def test_the_greaseweazle_is_a_drive_too(floppy, gw, visit, write):
    write("floppy", whole := floppy("Only copy"))
    page = visit()
    page.get_by_role("link", name="Greaseweazle Floppy drive").click()
    press(page, "Copy the floppy")
    lists(page, "Floppy 1.img")
    assert copies() == {"Floppy 1.img": whole}


def test_without_the_rights_it_gives_a_command_that_works(floppy, visit):
    DRIVE.write_bytes(whole := floppy("Only copy"))
    page = at_the_drive(visit, views.NO_RIGHTS)
    press(page, "Copy the floppy")
    sudo, *command = shlex.split(page.locator("code").text_content())
    assert (sudo, copies()) == ("sudo", {})
    subprocess.run(command, check=True)
    assert copies() == {"Floppy 1.img": whole}
