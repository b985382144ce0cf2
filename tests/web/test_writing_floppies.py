"""Write to a floppy, on the page. A file stands in for the drive."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

import mdrdisk
from tests.support import drives, songs
from tests.support.browsing import NEEDS_BROWSER, press, shows
from tests.support.client import Client

pytestmark = NEEDS_BROWSER
DRIVE = Path("drive")
PROGRAM = drives.PROGRAM[1].replace(
    "drives.stand_in()",
    "drives.stand_in(); from tests.support import floppy_drive; floppy_drive.files_are_drives()",
)


@pytest.fixture
def old(mtools):
    drives.plug_in("TEAC", device=os.path.realpath(DRIVE), folder=None, is_floppy=True)
    return mtools.make(DRIVE, {"A.MID": songs.tune("Only copy"), "SET.TXT": b"list"}).read_bytes()


@pytest.fixture
def opened(visit, write):
    def opened():
        mdrdisk.add("disks/Gig.img", write("a.mid", songs.tune("Fresh tune")), size="720k")
        page = visit(program=("-c", PROGRAM))
        shows(page, "Fresh tune")
        return page

    return opened


def test_the_floppy_is_shown_first_and_can_be_brought_back(old, opened):
    page = opened()
    page.get_by_role("link", name="TEAC").wait_for()
    press(page, "Write to a floppy")
    expect(page.get_by_role("dialog").get_by_role("listitem")).to_have_text(
        ["Only copy", "SET.TXT"]
    )
    press(page, "Cancel")
    assert DRIVE.read_bytes() == old
    press(page, "Write to a floppy")
    press(page, "Write over it")
    expect(page.get_by_role("status")).to_contain_text("every byte was read back")
    assert DRIVE.read_bytes() == Path("disks/Gig.img").read_bytes()
    press(page, "Write to a floppy")
    expect(page.get_by_role("status")).to_contain_text("already has every byte")
    page.locator(".deleted summary").click()
    page.get_by_role("button", name="Bring back: Floppy 20").click()
    shows(page, "Only copy")
    assert [path.read_bytes() for path in Path("disks").glob("Floppy*")] == [old]


def test_a_floppy_that_was_put_in_after_the_question_is_not_written(old, opened):
    page = opened()
    page.get_by_role("link", name="TEAC").wait_for()
    press(page, "Write to a floppy")
    page.get_by_role("dialog").wait_for()
    DRIVE.write_bytes(other := old.replace(b"SET     TXT", b"OTHER   TXT"))
    press(page, "Write over it")
    expect(page.get_by_role("dialog")).to_contain_text("not the one that was read")
    assert DRIVE.read_bytes() == other


def test_with_two_drives_it_asks_and_a_greaseweazle_formats(old, gw, opened, write):
    write("floppy", b"")
    page = opened()
    page.get_by_role("link", name="TEAC").wait_for()
    press(page, "Write to a floppy")
    press(page, "Greaseweazle")
    expect(page.get_by_role("dialog")).to_contain_text("lost for good")
    press(page, "Write over it")
    expect(page.get_by_role("status")).to_contain_text("every byte was read back")
    assert (Path("floppy").read_bytes(), DRIVE.read_bytes()) == (
        Path("disks/Gig.img").read_bytes(),
        old,
    )


def test_with_none_it_says_so(opened):
    press(page := opened(), "Write to a floppy")
    expect(page.get_by_role("dialog")).to_contain_text("No floppy drive was found")


@pytest.mark.skipif(sys.platform == "win32", reason="it has no groups of processes to signal")
def test_ctrl_c_lets_the_writing_finish(gw, mtools):
    image = mtools.make("Gig.img", {"A.MID": songs.tune("Fresh tune")}).read_bytes()
    mtools.make("floppy", {})
    gw.behave(failure="pause", verb="write", track=30)
    command = [sys.executable, *drives.PROGRAM, "serve", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as server:
        client = Client(server.stdout.readline().decode().strip())
        aim = {"drive": client.get("drives")["drives"][0]["key"], "disk": "Gig.img"}
        client.post("choose", aim)
        client.post("look_at_floppy", aim | {"ticket": "look"})
        state = client.start("write_floppy", aim | {"look": "look", "ticket": "write"})
        while state["done"] <= state["total"] / 3:
            state = client.get("job", ticket="write")
        os.killpg(server.pid, signal.SIGINT)
    assert Path("floppy").read_bytes() == image
