"""Actions wait their turn, and a redraw takes nothing away."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support import songs
from tests.support.browsing import NEEDS_BROWSER, drop, held_up, press, shows, slowed

pytestmark = NEEDS_BROWSER
HELD_RENAME = held_up("mdrdisk.disks.edits", "rename")


@pytest.fixture
def page(disks, visit):
    page = visit(program=slowed(0.1))
    shows(page, "Alpha", "Beta", "Gamma")
    return page


def test_one_title_after_another_without_enter(cli, page):
    press(page, "Alpha")
    page.keyboard.type("First")
    press(page, "Beta")
    page.keyboard.type("Moon")
    expect(page.get_by_role("status")).to_contain_text("Renamed “Alpha” to “First”")
    for key in ("Home", "Delete", "M", "End", *" River", "Enter"):
        page.keyboard.press(key)
    shows(page, "First", "Moon River", "Gamma")
    assert cli.titles("disks/a.img") == ["First", "Moon River", "Gamma"]


def test_a_held_key_moves_a_song_as_far_as_it_was_held(cli, page, write):
    others = [f"Tune {n}" for n in range(10)]
    drop(page, ".zone", *(write(f"{title}.mid", songs.tune(title)) for title in others[:5]))
    drop(page, ".zone", *(write(f"{title}.mid", songs.tune(title)) for title in others[5:]))
    shows(page, "Alpha", "Beta", "Gamma", *others)
    page.get_by_role("button", name="Play Alpha").focus()
    page.keyboard.down("Alt")
    for _ in range(10):
        page.keyboard.down("ArrowDown")
    shows(page, "Beta", "Gamma", *others[:8], "Alpha", *others[8:])
    expect(page.get_by_role("button", name="Play Alpha")).to_be_focused()
    expect(page.get_by_role("alert")).to_have_count(0)
    assert cli.titles("disks/a.img").index("Alpha") == 10


def test_a_double_click_does_a_thing_once(cli, page):
    sent = []
    page.on("request", lambda request: sent.append(request.url.partition("?")[0].split("/")[-1]))
    press(page, "More for Beta")
    with page.expect_download():
        page.get_by_role("button", name="As sound").dblclick()
        press(page, "As sound")
    press(page, "Copy to…")
    page.get_by_role("button", name="Copy", exact=True).dblclick()
    expect(page.get_by_role("status")).to_contain_text("to organ.img as song 1")
    page.get_by_role("button", name="Remove").dblclick()
    shows(page, "Alpha", "Gamma")
    assert [sent.count(name) for name in ("record", "copy", "remove")] == [1, 1, 1]
    assert cli.titles("disks/organ.img") == ["Beta"]


def test_escape_leaves_the_title_and_lets_the_row_be_dragged(page):
    press(page, "Alpha")
    page.keyboard.type("Oops")
    page.keyboard.press("Escape")
    page.locator('[data-song="1"] .number').drag_to(page.locator('[data-song="3"]'))
    shows(page, "Beta", "Gamma", "Alpha")


def test_an_undo_that_was_meant_for_a_refused_change_takes_back_no_other(cli, disks, visit, write):
    page = visit(program=HELD_RENAME)
    write("hold", b"")
    press(page, "Alpha")
    page.keyboard.type(" \n")
    press(page, "Undo")
    Path("hold").unlink()
    expect(page.locator('[data-song="1"]').get_by_role("alert")).to_be_visible()
    shows(page, "Alpha", "Beta", "Gamma")


def test_an_action_is_done_once_however_often_the_page_is_reloaded(cli, disks, visit, write):
    page = visit(program=HELD_RENAME)
    write("hold", b"")
    press(page, "Alpha")
    page.keyboard.type("First\n")
    page.keyboard.press("Alt+ArrowDown")
    for _ in range(2):
        page.reload()
        expect(page.locator("button.title")).to_have_text(["Beta", "First", "Gamma"])
    Path("hold").unlink()
    shows(page, "Beta", "First", "Gamma")
    press(page, "Undo: move “First”")
    press(page, "Undo: rename “First”")
    expect(page.get_by_role("button", name="Undo: add 3 songs")).to_be_visible()


def test_a_message_stays_with_its_disk_and_no_warning_is_lost(disks, visit, write):
    page, status = visit(program=HELD_RENAME), ".message"
    write("hold", b"")
    for old, new in (("Alpha", "A title that is too long for the keyboard"), ("Beta", "Second")):
        press(page, old)
        page.keyboard.type(f"{new}\n")
    Path("hold").unlink()
    expect(page.locator(status)).to_contain_text("Renamed “Beta”")
    expect(page.locator(f"{status} .grave")).to_contain_text(["A title that is too long for t: "])
    write("hold", b"")
    press(page, "Gamma")
    page.keyboard.type("Third")
    page.locator('[data-disk="organ.img"]').click()
    expect(page.locator("#view h1")).to_have_text("organ.img")
    Path("hold").unlink()
    page.wait_for_function("() => sessionStorage['mdrdisk-queue'] === '[]'")
    expect(page.locator(status)).to_have_count(0)
    page.locator('[data-disk="a.img"]').click()
    expect(page.locator(status)).to_contain_text("Renamed “Gamma” to “Third”")


def test_the_focused_row_stays_in_sight_above_the_ticked_songs_buttons(cli, visit, write):
    cli("add", "disks/a.img", *(write(f"{n}.mid", songs.tune(f"Tune {n}")) for n in range(30)))
    page = visit(viewport={"width": 1280, "height": 800})
    assert page.locator(".song").first.bounding_box()["y"] < 800 / 3
    page.get_by_label("Select Tune 0").focus()
    for _ in range(20):
        page.keyboard.press("ArrowDown")
    for key in ("Space", "ArrowDown", "Alt+ArrowDown"):
        page.keyboard.press(key)
        expect(page.locator(".song :focus")).to_be_in_viewport(ratio=1)
    expect(page.locator(".selection")).to_be_in_viewport(ratio=1)


def test_undo_stays_under_the_pointer_and_takes_a_click_that_ends_a_title(page):
    page.get_by_role("button", name="Play Gamma").press("Alt+ArrowUp")
    press(page, "Alpha")
    page.keyboard.type("A rather long title for a song\n")
    shows(page, "A rather long title for a song", "Gamma", "Beta")
    box = page.locator('[data-control="undo"] .songs-of-step').bounding_box()
    press(page, "Beta")
    page.keyboard.type("Typed")
    for first, rest in (
        ("A rather long title for a song", "Gamma Beta"),
        ("Alpha", "Gamma Beta"),
        ("Alpha", "Beta Gamma"),
    ):
        page.mouse.click(box["x"] + box["width"] - 5, box["y"] + 5)
        shows(page, first, *rest.split())


def test_a_drop_straight_after_create_goes_on_the_new_disk(cli, disks, visit, write):
    page = visit(program=held_up("mdrdisk.disks.opening", "create"))
    write("hold", b"")
    press(page, "New disk")
    press(page, "Create")
    drop(page, "dialog", write("d.mid", songs.tune("Delta")))
    Path("hold").unlink()
    shows(page, "Delta")
    assert cli.titles("disks/Disk 3.img") == ["Delta"]


def test_an_undo_takes_back_nothing_else_for_a_copy_or_for_a_drop_that_added_nothing(
    cli, disks, visit, write
):
    page = visit(program=held_up("mdrdisk.delivery.adding", "prepared"))
    shows(page, "Alpha", "Beta", "Gamma")
    write("hold", b"")
    page.locator('[data-song="1"] .number').drag_to(page.locator('[data-disk="organ.img"]'))
    expect(page.locator("#work")).to_be_visible()
    expect(page.locator('[data-control="undo"]')).to_contain_text("add 3 songs")
    drop(page, ".zone", "Beta.mid")
    press(page, "Undo")
    Path("hold").unlink()
    expect(page.locator(".twins")).to_be_visible()
    shows(page, "Alpha", "Beta", "Gamma")


def test_a_title_is_kept_however_it_is_left_and_the_focus_goes_where_it_was_sent(page):
    press(page, "Alpha")
    page.keyboard.type("First")
    page.get_by_role("searchbox").click()
    expect(page.get_by_role("searchbox")).to_be_focused()
    press(page, "Beta")
    page.keyboard.type("Second")
    page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="More for Second")).to_be_focused()
    press(page, "Gamma")
    page.keyboard.type("Third")
    page.reload()
    shows(page, "First", "Second", "Third")
