"""Updating a stick on the page."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support import songs
from tests.support.browsing import NEEDS_BROWSER, choose, drop, make_a_stick, press
from tests.support.folders import tree
from tests.support.sticks import indexed, listed, titles

pytestmark = NEEDS_BROWSER


@pytest.fixture(autouse=True)
def _owner(cli, write, drives):
    cli("models", "--mine", "PSR-8000")
    drives.plug_in("USB")
    for n, title in enumerate(("March", "Waltz", "Tango", "Polka")):
        write(f"Music/{n}.mid", songs.band(title, 300, n))
    write("elsewhere/Hymns/a.mid", songs.band("Hymn", 300, 9))


def work_on(write):
    write("Music/1.mid", songs.band("Waltz 2", 300, 11))
    os.remove("Music/2.mid")
    write("elsewhere/Hymns/b.mid", songs.band("Psalm", 300, 10))


@pytest.mark.parametrize("model", ["PSR-8000", "ENSPIRE"])
def test_it_shows_the_plan_and_takes_songs_from_several_places(cli, visit, write, model):
    cli("models", "--forget")
    cli("models", "--mine", model)
    cli("pack", "Music", "elsewhere/Hymns", "-o", "USB")
    before, page = tree("USB"), visit()
    work_on(write)
    page.get_by_role("link", name="USB").click()
    page.get_by_role("link", name="Update").click()
    for folder in ("Music", "elsewhere/Hymns"):
        drop(page, ".stick .zone", folder)
    for _ in range(2):
        expect(page.locator(".panel h2")).to_have_text("1 to replace, 1 to remove and 1 to add")
        page.reload()
    expect(page.locator(".changed li").filter(has_text="Remove")).to_have_text("Remove 3. Tango")
    assert tree("USB") == before
    press(page, "Update the stick")
    expect(page.locator(".panel h2")).to_contain_text("Done")
    assert sorted(titles("USB")) == [["Hymn", "Psalm"], ["March", "Waltz 2", "Polka"]]
    page.get_by_role("link", name="USB").click()
    press(page, "Undo: update the stick")
    page.get_by_role("dialog").get_by_role("button", name="Undo").click()
    expect(page.get_by_role("button", name="Redo: update the stick")).to_be_visible()
    assert tree("USB") == before


def test_a_folder_that_is_dropped_again_takes_its_old_copys_place(visit, write):
    page = visit()
    make_a_stick(page, "Music")
    choose(page, "USB", "small screen")
    press(page, "Write the disks")
    expect(page.locator(".steps")).to_be_visible()
    work_on(write)
    drop(page, ".stick .zone", "Music")
    expect(page.locator(".panel .rescue")).to_contain_text("replace 1 changed song")
    press(page, "Update")
    press(page, "Update the stick")
    expect(page.locator(".steps")).to_be_visible()
    assert titles("USB") == [["March", "Waltz 2", "Polka"]]
    assert Path(indexed("USB", whole=True)[0]["source"]) == Path("Music/0.mid")
    assert "Songs" not in Path("USB/index.jsonl").read_text()
    page.get_by_role("link", name="USB").click()
    page.get_by_role("link", name="Update").click()
    expect(page.locator("#view h1")).to_have_text("Update a stick")
    expect(page.locator(".chosen li")).to_have_count(0)


def test_duplicates_can_be_left_out(visit, write):
    write("Music/9.mid", songs.band("Match", 300, 0))
    page = visit()
    make_a_stick(page, "Music")
    choose(page, "USB", "small screen")
    expect(page.locator(".panel")).to_contain_text("1 new song has the same notes")
    press(page, "Leave out duplicates")
    expect(page.locator(".panel h2")).to_have_text("4 songs on 1 disk")


def test_an_edit_rewrites_the_index_in_the_pages_language(cli, visit):
    cli("pack", "Music", "-o", "USB")
    page = visit(locale="de")
    page.get_by_role("link", name="USB").click()
    page.locator("button.title").first.click()
    page.locator("input.title").fill("Marsch")
    page.keyboard.press("Enter")
    expect(page.locator('#view[aria-busy="false"] button.title').first).to_have_text("Marsch")
    assert (indexed("USB"), indexed("USB")[0][2]) == (listed("USB"), "Marsch")
    assert '<html lang="de">' in Path("USB/index.html").read_text(encoding="utf-8")


def test_the_printed_index_breaks_no_name(cli, browser, write):
    name = "Rachmaninoff_Prelude_Op23_No5_Alla_marcia.mid"
    write(f"Music/{name}", songs.band("Prelude in G minor, alla marcia", 300, 5))
    cli("pack", "Music", "-o", "USB")
    with browser.new_context(viewport={"width": 700, "height": 900}) as context:
        page = context.new_page()
        page.emulate_media(media="print")
        page.goto(Path("USB/index.html").resolve().as_uri())
        lines = """cell => {
            const range = document.createRange();
            range.selectNodeContents(cell);
            return range.getClientRects().length;
        }"""
        assert {cell.evaluate(lines) for cell in page.locator("td, th").all()} == {1}


def test_an_update_follows_the_stick_and_the_latest_drop(cli, visit, write):
    cli("pack", "Music", "-o", "USB", "--for", "MX100B")
    page = visit()
    page.get_by_role("link", name="USB").click()
    page.get_by_role("link", name="Update").click()
    drop(page, ".stick .zone", "Music")
    expect(page.locator(".panel")).to_contain_text("nothing new")
    work_on(write)
    drop(page, ".stick .zone", "Music")
    expect(page.locator(".panel h2")).to_have_text("1 to replace, 1 to remove and 0 to add")
    expect(page.locator(".chosen li")).to_contain_text(["takes the place of"])
    expect(page.locator(".chosen li")).to_have_count(1)


def test_a_plan_for_the_stick_as_it_was_is_not_carried_out(cli, visit, write):
    cli("pack", "Music", "-o", "USB")
    os.remove("Music/0.mid")
    cli("pack", "Music", "-o", "USB", "--update")
    write("Music/1.mid", songs.band("Waltz 2", 300, 11))
    page = visit()
    page.get_by_role("link", name="USB").click()
    page.get_by_role("link", name="Update").click()
    drop(page, ".stick .zone", "Music")
    expect(page.locator(".panel h2")).to_have_text("1 to replace, 0 to remove and 0 to add")
    cli("undo", "USB")
    before = tree("USB")
    press(page, "Update the stick")
    expect(page.locator(".panel .error")).to_contain_text("since the plan")
    assert tree("USB") == before
    page.locator(".panel .actions button").click()
    expect(page.locator(".panel h2")).to_have_text("1 to replace, 1 to remove and 0 to add")
