"""Copying and printing an organ's registrations on the page."""

import pytest
from playwright.sync_api import expect

import mdrdisk
from tests.support import songs
from tests.support.browsing import NEEDS_BROWSER, press, shows

pytestmark = NEEDS_BROWSER
TITLE = "<i>Air</i>"


@pytest.fixture
def page(cli, visit, write):
    for seed, title in enumerate((TITLE, "Bolero")):
        files = write("a.b00", songs.b00(seed)), write("a.evt", songs.evt([], title.encode()))
        cli("add", "disks/a.img", *files)
    page = visit()
    shows(page, TITLE, "Bolero")
    return page


def registration(song, number):
    return mdrdisk.open("disks/a.img").read(f"MDR_0{song - 1}.B00")[12 + 202 * (number - 1) :][:202]


def test_a_registration_goes_to_another_song_and_undo_takes_it_back(page):
    before = registration(2, 3)
    press(page, "Settings")
    press(page, "5")
    page.get_by_label("in place of its registration").select_option("3")
    press(page, "Copy")
    expect(page.locator("#status")).to_contain_text("Registration 3 of “Bolero”")
    expect(page.locator("#status .grave")).to_contain_text("user voice")
    assert registration(2, 3) == registration(1, 5) != before
    with page.expect_response(lambda response: "/api/undo" in response.url):
        press(page, "Undo")
    shows(page, TITLE, "Bolero")
    assert registration(2, 3) == before


def test_print_opens_the_sheet_and_the_browsers_box(page):
    page.context.add_init_script("window.print = () => { document.title = 'printed'; }")
    press(page, "Settings")
    with page.expect_popup() as opened:
        press(page, "Print")
    expect(opened.value).to_have_title("printed")
    expect(opened.value.locator("h1")).to_have_text(TITLE)
    expect(opened.value.locator(".panel").first).to_have_css("display", "grid")


def test_the_chosen_song_stays_chosen_and_no_change_offers_no_undo(page):
    press(page, "Settings")
    page.get_by_label("to the song").select_option(index=0)
    press(page, "4")
    press(page, "Copy")
    expect(page.locator("#status")).to_contain_text(f"4 of “{TITLE}” was the same already")
    expect(page.locator("#status .undo")).to_have_count(0)
