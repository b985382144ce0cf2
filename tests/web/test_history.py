"""Undo and Redo on the page."""

from pathlib import Path

from playwright.sync_api import expect

from tests.support import songs
from tests.support.browsing import NEEDS_BROWSER, press, shows

pytestmark = NEEDS_BROWSER


def test_they_go_through_the_commands_changes_too_and_outlast_a_reload(cli, disks, visit):
    cli("mv", "disks/a.img", 3, 1)
    cli("rename", "disks/a.img", 1, "<b>Delta")
    page = visit()
    page.get_by_role("button", name="Play Beta").press("Delete")
    shows(page, "<b>Delta", "Alpha")
    steps = ["remove “Beta”", "rename “<b>Delta”", "move “Gamma”", "add 3 songs"]
    for step in steps:
        page.reload()
        press(page, f"Undo: {step}")
        expect(page.get_by_role("status")).to_contain_text(f"Taken back: {step}")
    expect(page.locator('[data-control="undo"]')).to_be_disabled()
    assert cli.titles("disks/a.img") == []
    for step in reversed(steps[1:]):
        press(page, f"Redo: {step}")
    shows(page, "<b>Delta", "Alpha", "Beta")
    cli("rm", "disks/a.img", 1)
    expect(page.locator('[data-control="redo"]')).to_be_disabled()


def test_going_back_past_a_recording_is_asked_first(disks, visit, mtools):
    mtools.put("disks/a.img", {"SONG_004.MID": songs.tune("Recorded")})
    recorded, page = Path("disks/a.img").read_bytes(), visit()
    press(page, "Undo: add 3 songs")
    expect(page.get_by_role("dialog").get_by_role("heading")).to_contain_text("a.img")
    press(page, "Cancel")
    expect(page.locator("dialog")).to_have_count(0)
    assert Path("disks/a.img").read_bytes() == recorded
    press(page, "Undo: add 3 songs")
    press(page, "Undo anyway")
    shows(page)
    press(page, "Redo: add 3 songs")
    expect(page.get_by_role("status")).to_contain_text("Made again")
    assert Path("disks/a.img").read_bytes() == recorded


def test_a_button_never_takes_another_step_than_it_names(cli, disks, visit):
    page = visit()
    shows(page, "Alpha", "Beta", "Gamma")
    page.route("**/api/version*", lambda route: None)  # so the page has not noticed yet
    cli("rm", "disks/a.img", 1)
    press(page, "Undo: add 3 songs")
    expect(page.get_by_role("button", name="Undo: remove “Alpha”")).to_be_visible()
    assert cli.titles("disks/a.img") == ["Beta", "Gamma"]
    page.unroute_all(behavior="ignoreErrors")
