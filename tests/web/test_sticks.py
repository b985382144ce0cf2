"""From the first visit to a stick that plays. Folders stand in for the sticks."""

import os
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support import drives, songs
from tests.support.browsing import NEEDS_BROWSER, choose, drop, make_a_stick, press, shows
from tests.support.folders import tree

pytestmark = NEEDS_BROWSER
SLOW_WRITER = ("-c", f"import os, time; os.fsync = lambda _: time.sleep(.1)\n{drives.PROGRAM[1]}")
COUNT_CLICKS = "window.clicks = 0; addEventListener('mousedown', () => clicks++, true)"
# For each model: its songs' files, the size of its images, and its interface.
OWNERS = {
    "EL-90": (["MDR_00.EVT", "MDR_01.EVT"], 737_280, "jppc-hdout"),
    "MX100B": (["PIANO001.FIL", "PIANO002.FIL", "PIANODIR.FIL"], 737_280, "shugart"),
    "PSR-8000": (["DISK.MNG", "SONG_001.MID", "SONG_002.MID", "SONG_N.MNG"], 1_474_560, "ibmpc"),
}


@pytest.mark.parametrize("is_used", [False, True])
@pytest.mark.parametrize("model", OWNERS)
def test_a_new_owners_journey(cli, drives, visit, write, mtools, model, is_used):
    names, size, interface = OWNERS[model]
    for n, title in enumerate(("March", "Waltz")):
        write(f"Music/{title}.mid", songs.band(title, 3000, n))
    drives.plug_in("USB")
    if is_used:
        mtools.make("USB/DSKA0000.IMG", {"ONLYCOPY.MID": songs.tune("Mine")})
        write("USB/FF.CFG", b"nav-mode = indexed\r\n")
        size = 737_280  # as the disk that is there
    before, page = tree("USB"), visit(is_first=True)
    page.evaluate(COUNT_CLICKS)
    press(page, model)
    make_a_stick(page, "Music")
    choose(page, "USB", *([] if is_used else ["FlashFloppy with three digits"]))
    expect(page.locator(".panel")).to_contain_text("2 songs on 1 disk")
    expect(page.get_by_role("radio", name="three digits")).to_have_count(int(not is_used))
    assert tree("USB") == before
    press(page, "Write the disks")
    expect(page.locator(".steps li")).to_contain_text(["eject", f"choose “{int(is_used):03}”"])
    assert page.evaluate("clicks") == 5 - is_used
    image = Path(f"USB/DSKA{int(is_used):04}.IMG")
    assert (sorted(mtools.files(image)), image.stat().st_size) == (names, size)
    assert mtools.complaints(image) == []
    assert tree("USB").items() > before.items()
    assert is_used or f"interface = {interface}" in Path("USB/FF.CFG").read_text()
    if is_used:
        expect(page.locator(".panel .rescue").first).to_contain_text(
            f"lacks 'interface = {interface}'"
        )
    cli("pack", "Music", "-o", "expected", "--for", model)
    assert mtools.files(image) == mtools.files("expected/0001 Music.img")


def test_the_way_through_a_disk_takes_six_clicks_at_most(drives, visit, write, mtools):
    drives.plug_in("USB")
    page = visit(is_first=True)
    page.evaluate(COUNT_CLICKS)
    press(page, "EL-90")
    expect(page.locator("dialog")).to_have_count(0)
    drop(page, ".zone", write("a.mid", songs.tune("Alpha")))
    page.get_by_role("link", name="Put on a stick").click()
    choose(page, "USB", "a small screen")
    press(page, "Write the disks")
    expect(page.locator(".steps")).to_contain_text("choose “0001 Disk 1.img”")
    assert page.evaluate("clicks") <= 6
    assert Path("USB/0001 Disk 1.img").read_bytes() == Path("disks/Disk 1.img").read_bytes()
    assert mtools.complaints("USB/0001 Disk 1.img") == []
    page.get_by_role("link", name="USB").click()
    shows(page, "Alpha")


def test_song_folders_need_no_emulator(cli, drives, visit, write):
    cli("models", "--mine", "ELS-02")
    drives.plug_in("USB")
    page = visit()
    make_a_stick(page, Path(write("Gig/a.mid", songs.tune("Alpha"))).parent)
    choose(page, "USB")
    press(page, "Write the disks")
    expect(page.locator(".steps")).to_contain_text("open the folder “Gig”")
    assert cli.titles("USB/Gig") == ["Alpha"]


@pytest.mark.parametrize(
    ("facts", "words"),
    [
        ({"filesystem": "exFAT"}, "formatted as exFAT.*format it as FAT32"),
        ({"read_only": True}, "read-only.*lock switch"),
        ({"free": 100_000}, "not enough room.*larger stick"),
    ],
)
def test_a_stick_that_will_not_do_is_not_written(cli, drives, visit, write, facts, words):
    cli("models", "--mine", "EL-90")
    drives.plug_in("USB", **facts)
    write("USB/FF.CFG", b"nav-mode = native")
    page = visit()
    make_a_stick(page, write("a.mid", songs.tune()))
    choose(page, "USB")
    expect(page.get_by_role("alert")).to_have_text(re.compile(f"^USB: .*{words}"))
    expect(page.get_by_role("button", name="Write the disks")).to_have_count(0)
    assert os.listdir("USB") == ["FF.CFG"]


def test_a_stick_that_is_pulled_out_is_finished_when_it_is_back(cli, drives, visit, write, mtools):
    cli("models", "--mine", "PSR-8000")
    for n in range(20):
        write(f"Music/{n}/a.mid", songs.tune(f"Tune {n}"))
    page = visit(program=SLOW_WRITER)
    make_a_stick(page, "Music")
    expect(page.get_by_text("Plug in a USB stick")).to_be_visible()
    drives.plug_in("USB")
    choose(page, "USB", "three digits")
    press(page, "Write the disks")
    expect(page.get_by_role("progressbar")).to_have_attribute("value", re.compile("^([4-9]|..)$"))
    drives.pull_out("USB")
    expect(page.get_by_role("radio", name=re.compile("^USB"))).to_have_count(0)
    expect(page.get_by_role("alert")).to_contain_text("pulled out before it was finished")
    drives.plug_in("USB")
    expect(page.locator(".panel")).to_contain_text("there already")
    press(page, "Write the disks")
    expect(page.locator(".steps")).to_be_visible()
    listed = cli("ls", "USB", "--json").lines
    assert [disk["songs"][0]["title"] for disk in listed] == [f"Tune {n}" for n in range(20)]
    assert [mtools.complaints(disk["image"]) for disk in listed] == [[]] * 20
    assert not [name for name in os.listdir("USB") if name.startswith(".")]


def test_a_stick_in_a_folder(visit, write, mtools):
    for n in range(61):
        write(f"Music/{n}.mid", songs.tune(f"Tune {n}"))
    write("Music/cover.jpg", b"\xff\xd8\xff")
    write("Music/page.mid", b"<html>")
    page = visit()
    make_a_stick(page, "Music")
    choose(page, "into a folder", "PSR-8000", "FlashFloppy with three digits")
    for words in ("61 songs on 2 disks", "DSKA0001.IMG", "Tune 60"):
        expect(page.locator(".panel")).to_contain_text(words)
    passed_over = page.locator('.panel h3:text("Passed over") + ul li')
    expect(passed_over).to_contain_text(["page.mid", "cover.jpg"])
    assert list(Path("disks").iterdir()) == []
    press(page, "Write the disks")
    assert "copy" not in page.locator('.panel:has-text("Done")').text_content().lower()
    with page.expect_popup() as index:
        page.get_by_role("link", name="Open the index to print").click()
    expect(index.value.locator("tbody tr")).to_have_count(61)
    assert mtools.files("disks/Stick/DSKA0001.IMG")["SONG_001.MID"] == songs.tune("Tune 60")
    assert mtools.complaints("disks/Stick/DSKA0000.IMG") == []
    assert f"Tune 60,{Path('Music/60.mid')}" in Path("disks/Stick/index.csv").read_text(
        encoding="utf-8"
    )


def test_cancelling_a_stick(cli, visit, write):
    for n in range(50):
        write(f"Music/{n}/a.mid", songs.tune(f"Tune {n}"))
    page = visit(program=SLOW_WRITER)
    page.get_by_role("link", name="Make a stick").first.click()
    page.locator(".stick").get_by_label("Choose a folder").set_input_files("Music")
    choose(page, "into a folder", "PSR-8000", "a small screen")
    press(page, "Write the disks")
    expect(page.get_by_role("progressbar")).to_have_attribute("value", re.compile("^([3-9]|..)$"))
    press(page, "Cancel")
    expect(page.locator(".panel")).to_contain_text("It is not finished")
    assert 0 < len(cli("check", "disks", "--json").lines) < 50


def test_a_stick_takes_titles_from_names(cli, write, visit):
    cli("models", "--mine", "MX100B")
    page = visit()
    make_a_stick(page, write("First_Air.mid", songs.tune("Take 1")))
    choose(page, "No stick: into a folder", "A Gotek with a small screen")
    expect(page.locator(".plan li")).to_have_text(["Take 1"])
    page.get_by_text("More options").click()
    page.get_by_label("Titles from file names").check()
    expect(page.locator(".plan li")).to_have_text(["First Air"])
