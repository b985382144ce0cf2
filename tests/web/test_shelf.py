"""The list of disks, and searching them."""

from pathlib import Path

from playwright.sync_api import expect

import mdrdisk
from tests.support import songs
from tests.support.browsing import NEEDS_BROWSER, press, shows

pytestmark = NEEDS_BROWSER


def copies(write, count):
    return [write(f"disks/copy {n}.img", Path("disks/a.img").read_bytes()) for n in range(count)]


def test_the_list_is_one_stop_for_tab_and_the_arrow_keys_go_through_it(disks, visit, write):
    copies(write, 95)
    page = visit()
    shows(page, "Alpha", "Beta", "Gamma")
    page.get_by_role("button", name="New disk").press("Tab")
    for key, name in (("Shift", "a.img"), ("ArrowDown", "copy 0.img"), ("End", "organ.img")):
        page.keyboard.press(key)
        expect(page.locator(f'[data-disk="{name}"]')).to_be_focused()
    page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Rename disk")).to_be_focused()


def test_a_list_that_is_cut_says_so(disks, visit, write):
    for name in copies(write, 90)[:23]:
        mdrdisk.remove_disk(name)
    page = visit()
    page.get_by_text("Deleted disks").click()
    expect(page.locator(".deleted")).to_contain_text("the latest 20 of 23")
    press(page, "Show all")
    expect(page.get_by_role("button", name="Bring back")).to_have_count(23)
    page.get_by_role("searchbox").fill("a")
    expect(page.locator(".matches p")).to_contain_text(["204 songs found", "the first 200"])


def test_a_hit_opens_its_own_song_or_none(cli, disks, visit):
    page = visit()
    page.get_by_role("searchbox").fill("a")
    expect(page.locator(".matches .card")).to_have_count(3)
    page.route("**/api/search*", lambda route: None)  # so that the hits grow old
    cli("rm", "disks/a.img", 1)
    page.get_by_role("link", name="Alpha a.img").click()
    expect(page.get_by_role("status")).to_contain_text("“Alpha” is no longer on this disk")
    page.get_by_role("link", name="Beta a.img").click()
    expect(page.locator(".found .title")).to_have_text("Beta")
    page.unroute_all(behavior="ignoreErrors")
    page.get_by_role("button", name="Play Beta").press("Delete")
    expect(page.locator(".matches .card")).to_have_text(["Gammaa.img, song 1"])


def test_the_focus_never_falls_to_the_body(disks, visit):
    def is_caught(heading):
        expect(page.locator("#view h1")).to_have_text(heading)
        expect(page.locator("dialog")).to_have_count(0)
        expect(page.locator("main :focus, #dock :focus")).to_have_count(1)

    page = visit()
    press(page, "Rename disk")
    page.keyboard.type("b\n")
    is_caught("b.img")
    press(page, "Delete disk")
    press(page, "Delete")
    is_caught("organ.img")
    page.get_by_text("Deleted disks").click()
    press(page, "Bring back: b.img")
    is_caught("b.img")


def test_disks_that_come_and_go_from_elsewhere_are_noticed(cli, visit, write):
    page = visit()
    expect(page.locator(".welcome .zone")).to_be_visible()
    cli("add", "disks/a.img", write("a.mid", songs.tune("Alpha")))
    shows(page, "Alpha")
    cli("rmdisk", "disks/a.img")
    expect(page.get_by_role("alert")).to_contain_text("no longer here")
    expect(page.locator("[data-disk], .rescue")).to_have_count(0)
    cli("undo", "disks/a.img")
    shows(page, "Alpha")
    other = page.context.new_page()
    other.goto(page.url)
    press(other, "Rename disk")
    other.keyboard.type("z\n")
    expect(page.locator("#view h1")).to_have_text("z.img")
    expect(page.locator("[data-disk] strong")).to_have_text(["z.img"])
