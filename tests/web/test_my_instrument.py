"""The owner's model on the page."""

from playwright.sync_api import expect

import mdrdisk
from tests.support import songs
from tests.support.browsing import NEEDS_BROWSER, press

pytestmark = NEEDS_BROWSER


def mine(cli):
    return [model["name"] for model in cli("models", "--json").lines if model["mine"]]


def test_the_first_visit_asks_and_new_disks_follow(cli, visit):
    page = visit(is_first=True)
    expect(page.get_by_role("button", name="PSR-8000")).to_be_visible()
    page.keyboard.type("ｍｘ 100b")
    expect(page.locator(".models button")).to_have_text(["MX100B"])
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="My instrument: MX100B")).to_be_visible()
    assert mine(cli) == ["MX100B"]
    press(page, "New disk")
    expect(page.get_by_label("Size of disk")).to_be_hidden()
    press(page, "Create")
    expect(page.locator(".heading")).to_contain_text("MX100B · 720K")
    assert mdrdisk.open("disks/Disk 1.img").kind == "disklavier"
    press(page, "My instrument: MX100B")
    press(page, "Forget")
    expect(page.locator(".heading")).to_contain_text("Disklavier · 720K")
    assert mine(cli) == []


def test_an_owner_who_declines_is_not_asked_again(visit):
    page = visit(is_first=True)
    page.get_by_label("Search for your model").fill("EL-91")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("EL-91")
    expect(page.locator(".models h3")).to_have_text(["Yamaha Electone"])
    page.get_by_label("Search for your model").fill("PSR-200")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="PSR-2000")).to_be_focused()  # and is not taken for it
    press(page, "It is not listed, or not now")
    expect(page.locator("dialog")).to_have_count(0)
    page.reload()
    expect(page.get_by_role("button", name="New disk").last).to_be_visible()
    expect(page.locator("dialog")).to_have_count(0)


def test_play_says_what_the_model_leaves_silent(cli, visit, write):
    song = write("a.mid", songs.tune("Two", channels=(0, 6)))
    cli("add", "disks/o.img", song, "--for", "electone")
    cli("models", "--mine", "EL-90")
    page = visit()
    with page.expect_response(lambda answer: "/api/roll" in answer.url) as roll:
        press(page, "Play Two")
    assert roll.value.json()["keys"] == []
    expect(page.locator("#player")).to_contain_text("the EL-90 does not play channels")
    expect(page.locator("#player")).to_have_attribute("data-state", "paused")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_a_typed_name_is_taken_and_a_second_organ_is_asked_about(cli, visit):
    page = visit(is_first=True)
    expect(page.get_by_label("Search for your model")).to_be_focused()
    page.keyboard.type("el90\n")
    press(page, "My instrument: EL-90")
    for answer, model in (("Cancel", "EL-90"), ("Use the EL-900", "EL-900")):
        press(page, "EL-900")
        press(page, answer)
        expect(page.locator("dialog")).to_have_count(int(model == "EL-90"))
        assert mine(cli) == [model]
