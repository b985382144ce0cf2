"""A stick with second thoughts: more songs, a reload, another emulator, and a later day."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from mdrdisk.basics.messages import Message
from tests.support import songs
from tests.support.browsing import NEEDS_BROWSER, choose, drop, held_up, make_a_stick, press, shows
from tests.support.folders import tree

pytestmark = NEEDS_BROWSER


@pytest.fixture(autouse=True)
def _owner(cli, write):
    cli("models", "--mine", "PSR-8000")
    for title in ("March", "Waltz"):
        write(f"Music/{title}.mid", songs.tune(title))


def index_of(page):
    with page.expect_popup() as index:
        page.get_by_role("link", name="Open the index to print").click()
    return index.value.locator("tbody td:nth-child(2)")


def test_each_choice_of_files_adds_to_the_others(cli, drives, visit, write):
    drives.plug_in("USB")
    page = visit()
    make_a_stick(page, "Music")
    for folder, title in (("a", "Tango"), ("a", "Tango"), ("b", "Polka"), ("c", "Oops")):
        drop(page, "#top", write(f"{folder}/song.mid", songs.tune(title)))
    expect(page.locator(".chosen li")).to_have_count(4)
    choose(page, "USB", "three digits")
    expect(page.locator(".panel")).to_contain_text("5 songs")
    page.reload()
    page.get_by_role("button", name="Take out").last.click()
    expect(page.locator(".panel")).to_contain_text("4 songs")
    press(page, "Write the disks")
    expect(page.locator(".steps")).to_be_visible()
    listed = cli("ls", "USB", "--json").lines
    titles = [song["title"] for disk in listed for song in disk["songs"]]
    assert titles == ["March", "Waltz", "Tango", "Polka"]


def test_a_write_is_shown_through_a_reload_and_its_index_after_the_eject(drives, visit, write):
    drives.plug_in("USB")
    page = visit(program=held_up("mdrdisk.sticks.emulators", "Layout.write"))
    make_a_stick(page, "Music")
    choose(page, "USB", "three digits")
    write("hold", b"")
    press(page, "Write the disks")
    expect(page.get_by_role("button", name="Cancel")).to_be_visible()
    address = page.url
    context = page.context
    page.close()
    page = context.new_page()
    for load in (lambda: page.goto(address), page.reload):
        load()
        expect(page.locator("#work")).to_contain_text("Writing to USB. Leave the stick in.")
        expect(page.locator(".panel")).to_contain_text("Leave the stick in.")
    Path("hold").unlink()
    expect(page.locator(".steps")).to_contain_text("choose “000”")
    drives.pull_out("USB")
    page.reload()
    expect(page.locator(".panel")).to_contain_text("Everything is written to USB.")
    expect(index_of(page)).to_have_text(["March", "Waltz"])


def test_a_sticks_trouble_is_named_and_goes_when_it_is_mended(cli, drives, visit):
    drives.plug_in("USB")
    cli("pack", "Music/March.mid", "-o", "USB")
    drives.plug_in("USB", read_only=True)
    page = visit()
    page.get_by_role("link", name="Needs attention").click()
    shows(page, "March")
    expect(page.locator("#shelf").get_by_role("alert")).to_contain_text("read-only")
    expect(index_of(page)).to_have_text(["March"])
    make_a_stick(page, "Music")
    expect(page.locator("#view").get_by_role("alert")).to_contain_text("read-only")
    drives.plug_in("USB")
    expect(page.locator(".panel")).to_contain_text("1 song on 1 disk")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_the_emulator_is_named_and_can_be_changed_after_a_write(cli, drives, visit):
    drives.plug_in("USB")
    cli("pack", "Music", "-o", "USB")
    before, page = tree("USB"), visit()
    page.get_by_role("link", name="USB").click()
    expect(page.locator(".about-stick")).to_contain_text("A Gotek with a small screen")
    page.get_by_role("link", name="Change").click()
    choose(page, "three digits")
    press(page, "Change the stick")
    expect(page.get_by_role("status")).to_contain_text("Its first disk is now “000”")
    expect(page.locator(".emulator summary")).to_contain_text("FlashFloppy with three digits")
    assert Path("USB/DSKA0000.IMG").read_bytes() == before["0001 Music.img"]
    page.get_by_role("link", name="USB").click()
    press(page, "Undo: change the emulator")
    page.get_by_role("dialog").get_by_role("button", name="Undo").click()
    expect(page.locator("#view h1")).to_have_text("0001 Music.img")
    assert tree("USB") == before


def test_a_disk_for_another_instrument_is_warned_of_in_the_plan(cli, drives, visit, write):
    drives.plug_in("USB")
    cli("pack", "Music", "-o", "USB", "--for", "MX100B")
    cli("new", "disks/o.img", "--for", "electone")
    for number, title in ((5, "Five"), (12, "Twelve")):
        cli("add", "disks/o.img", write("a.evt", songs.performance(title, 300, 1)), "--at", number)
    page = visit()
    page.get_by_role("link", name="Put on a stick").click()
    choose(page, "USB")
    warning = Message("not-for-sticks-model", own="MX100B", other="Electone", size="720K")
    expect(page.locator(".panel .rescue")).to_contain_text(warning)
    assert [song.get_attribute("value") for song in page.locator(".plan li").all()] == ["5", "12"]
    press(page, "Write the disks")
    expect(page.locator(".steps")).to_be_visible()
    expect(page.locator(".panel")).not_to_contain_text("interface")


def test_a_folders_disks_go_on_a_later_stick_with_their_edits(cli, drives, visit):
    cli("pack", "Music", "-o", "disks/Later")
    cli("rename", "disks/Later/0001 Music.img", 2, "Mine")
    drives.plug_in("USB")
    page = visit()
    page.get_by_role("link", name="Make a stick").click()
    page.get_by_role("link", name="Put these disks on a stick").click()
    expect(page.locator("#view h1")).to_contain_text("“Later”")
    choose(page, "USB")
    press(page, "Write the disks")
    expect(page.locator(".steps")).to_contain_text("“0001 Music.img”")
    assert tree("USB")["0001 Music.img"] == tree("disks/Later")["0001 Music.img"]
    assert "FF.CFG" in os.listdir("USB")
