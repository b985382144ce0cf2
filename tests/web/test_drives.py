"""Sticks on the page, with folders standing in for them."""

from playwright.sync_api import expect

from tests.support import songs
from tests.support.browsing import NEEDS_BROWSER, drop, press, shows

pytestmark = NEEDS_BROWSER


def test_a_stick_comes_is_edited_and_goes(cli, disks, drives, visit, write, mtools):
    page = visit()
    shows(page, "Alpha", "Beta", "Gamma")
    drives.plug_in("USB", name="<img src=x>", size=4 << 30, free=3 << 29)
    cli("pack", "Alpha.mid", "Beta.mid", "-o", "USB", "--emulator", "indexed")
    page.get_by_role("link", name="<img src=x> 1.5 GB free of 4 GB").click()
    expect(page.locator("#view h1")).to_have_text("DSKA0000.IMG")
    drop(page, ".zone", write("d.mid", songs.tune("Delta")))
    page.get_by_role("button", name="Play Delta").press("Alt+ArrowUp")
    shows(page, "Alpha", "Delta", "Beta")
    page.reload()
    press(page, "Undo: move “Delta”")
    shows(page, "Alpha", "Beta", "Delta")
    page.get_by_role("link", name="On this computer").click()
    press(page, "More for Gamma")
    press(page, "Copy to…")
    page.get_by_role("combobox").select_option("<img src=x>: DSKA0000.IMG")
    press(page, "Copy")
    expect(page.get_by_role("status")).to_contain_text("to DSKA0000.IMG as song 4")
    assert mtools.files("USB/DSKA0000.IMG")["SONG_004.MID"] == songs.tune("Gamma")
    assert mtools.complaints("USB/DSKA0000.IMG") == []
    page.get_by_role("link", name="<img src=x>").click()
    shows(page, "Alpha", "Beta", "Delta", "Gamma")
    drives.pull_out("USB")
    expect(page.get_by_role("status")).to_contain_text("<img src=x> was unplugged.")
    shows(page, "Alpha", "Beta", "Gamma")
    expect(page.locator(".drive")).to_have_count(0)


def test_a_further_disk_on_a_stick_gets_the_next_name_there(cli, drives, visit, write):
    drives.plug_in("USB")
    cli("pack", write("a.mid", songs.tune("Alpha")), "-o", "USB", "--emulator", "indexed", "--hfe")
    page = visit()
    page.get_by_role("link", name="USB").click()
    shows(page, "Alpha")
    drop(page, ".zone", *(write(f"{n}.mid", songs.tune(n) + bytes(900_000)) for n in "BC"))
    press(page, "Put the rest on a new disk")
    expect(page.locator("#view h1")).to_have_text("DSKA0001.HFE")
    assert cli.titles("USB/DSKA0001.HFE") == ["C"]


def test_a_drive_that_hangs_stalls_nothing(disks, drives, visit):
    drives.plug_in("SLOW")
    page = visit()
    shows(page, "Alpha", "Beta", "Gamma")
    for _ in range(8):
        with page.expect_request(lambda request: "/api/disks" in request.url):
            page.get_by_role("link", name="SLOW").click()
        page.get_by_role("link", name="On this computer").click()
        shows(page, "Alpha", "Beta", "Gamma")
    page.get_by_role("link", name="SLOW").click()
    expect(page.get_by_role("alert")).to_contain_text("SLOW: the drive does not answer")
