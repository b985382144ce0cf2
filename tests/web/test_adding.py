"""Dropping songs on the page."""

import os
from pathlib import Path

from playwright.sync_api import expect

import mdrdisk
from mdrdisk.basics.messages import Message
from tests.support import songs
from tests.support.browsing import NEEDS_BROWSER, drop, press, shows, slowed

pytestmark = NEEDS_BROWSER


def test_the_good_song_is_added_and_the_others_are_named(cli, disks, visit, write):
    page = visit()
    shows(page, "Alpha", "Beta", "Gamma")
    bad = write("bad.mid", b"<html>"), write("score.pdf", b"%PDF-1.4")
    drop(page, ".zone", write("good.mid", songs.tune("Good")), *bad)
    shows(page, "Alpha", "Beta", "Gamma", "Good")
    expect(page.get_by_role("alert").locator("li")).to_contain_text(
        [f"bad.mid: {Message('kind.web-page')}", f"score.pdf: {Message('kind.pdf')}"]
    )
    assert cli.titles("disks/a.img")[-1] == "Good"


def test_a_first_drop_makes_a_disk_and_the_rest_goes_on_the_next(cli, visit, write, mtools):
    cli("models", "--mine", "EL-90")
    titles = [f"Tune {n}" for n in range(1, 43)]
    for title in titles:
        write(f"Music/{title}.mid", songs.tune(title))
    page = visit()
    drop(page, ".zone", write("only.pdf", b"%PDF"))
    expect(page.get_by_role("alert")).to_contain_text("only.pdf")
    drop(page, ".zone", "Music")
    expect(page.locator(".left-over")).to_contain_text("2 songs did not fit.")
    press(page, "Put the rest on a new disk")
    shows(page, "Tune 41", "Tune 42")
    assert cli.titles("disks/Disk 1.img") + cli.titles("disks/Disk 2.img") == titles
    assert mtools.complaints("disks/Disk 1.img") == mtools.complaints("disks/Disk 2.img") == []


def test_hearing_both_ways_moving_a_part_and_keeping_it_as_it_is(cli, visit, write, mtools):
    def as_the_command_makes(*options):
        cli("new", "expected.img", "--force")
        cli("add", "expected.img", "band.mid", *options)
        return mtools.files("expected.img")

    def channels(button):
        with page.expect_response(lambda answer: "/api/roll" in answer.url) as roll:
            press(page, button)
        return {channel for *_, channel in roll.value.json()["keys"]}

    cli("models", "--mine", "EL-90")
    page = visit()
    drop(page, ".zone", write("band.mid", songs.band("Band", 3000, 1)))
    expect(page.locator(".added")).to_contain_text("arranged for the EL-90: upper keyboard (chan")
    assert mtools.files("disks/Disk 1.img") == as_the_command_makes()
    assert (len(channels("Original")), len(channels("On the EL-90")) < 4) == (5, True)
    expect(page.locator("#player")).to_have_attribute("data-state", "playing")
    press(page, "Parts…")
    page.get_by_label("Where channel 13 goes").select_option("pedals")
    page.get_by_label("Where channel 2 goes").select_option("upper keyboard")
    expect(page.locator("tbody td:last-child").last).to_contain_text("pedals")
    press(page, "Use these parts")
    expect(page.locator(".added")).to_contain_text("pedals (channel 13)")
    expect(page.get_by_role("button", name="Parts…")).to_be_focused()
    assigned = as_the_command_makes("--assign", "upper=2", "pedals=13")
    assert mtools.files("disks/Disk 1.img") == assigned
    press(page, "Keep it as it is")
    expect(page.get_by_role("button", name="Arrange it")).to_be_focused()
    assert mtools.files("disks/Disk 1.img") == as_the_command_makes("--as-is") != assigned


def test_an_owner_of_two_instruments_is_asked_which(cli, visit, write):
    cli("models", "--mine", "EL-90")
    cli("models", "--mine", "MX100B")
    page = visit()
    drop(page, ".zone", write("a.mid", songs.tune("Alpha")))
    page.get_by_role("dialog").get_by_role("button", name="MX100B").click()
    shows(page, "Alpha")
    assert mdrdisk.open("disks/Disk 1.img").kind == "disklavier"


def test_a_song_that_lost_something_comes_first_and_stands_out(cli, visit, write):
    cli("models", "--mine", "MX100B")
    sung = songs.smf([(0, songs.meta(5, b"la")), *songs.note(0, 99, 60)])
    page = visit()
    drop(page, ".zone", write("a.mid", songs.tune("Plain")), write("sung.mid", sung))
    lines = page.locator(".added li")
    expect(lines).to_contain_text(["sung", "Plain"], ignore_case=True)
    expect(lines.first.locator(".grave")).to_contain_text(str(Message("left-out-text")))
    expect(lines.last.locator(".grave")).to_have_count(0)


def test_drops_on_an_organs_slots_and_songs(cli, visit, write, mtools):
    played = {title: songs.performance(title, 300, n) for n, title in enumerate("ABCD")}
    for title, data in played.items():
        write(f"{title}.evt", data)
    cli("add", "disks/o.img", "A.evt", "--at", 3)
    page = visit()
    drop(page, '[data-song="2"]', "B.evt", "C.evt")
    shows(page, "B", "A", "C")
    drop(page, '[data-song="6"]', "D.evt", write("x.b00", songs.b00(1)))
    shows(page, "B", "A", "C", "D")
    drop(page, '[data-song="3"]', write("y.b00", songs.b00(2)))
    expect(page.get_by_role("status")).to_contain_text("“A”, song 3, now has both")
    drop(page, '[data-song="6"]', write("z.b00", songs.b00(3)))
    press(page, "Replace them")
    expect(page.get_by_role("button", name="Undo: join the halves of “D”")).to_be_visible()
    names = {"MDR_01.EVT": "B", "MDR_02.EVT": "A", "MDR_03.EVT": "C", "MDR_05.EVT": "D"}
    assert mtools.files("disks/o.img") == {name: played[title] for name, title in names.items()} | {
        "MDR_02.B00": songs.b00(2),
        "MDR_05.B00": songs.b00(3),
    }


def test_a_drop_anywhere_does_something_or_says_why_not(disks, visit, write):
    page = visit()
    shows(page, "Alpha", "Beta", "Gamma")
    for title, place in (("Top", "#top"), ("Shelf", "#shelf")):
        drop(page, place, write(f"{title}.mid", songs.tune(title)))
    shows(page, "Alpha", "Beta", "Gamma", "Top", "Shelf")
    page.locator('[data-song="1"] .number').drag_to(page.locator("#top"))
    expect(page.get_by_role("status")).to_contain_text("Nothing was moved")
    press(page, "Rename disk")
    drop(page, "dialog", "Top.mid")
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("close this first")
    page.keyboard.press("Escape")
    page.get_by_role("link", name="Put on a stick").click()
    drop(page, ".stick", "Top.mid")
    expect(page.get_by_role("status")).to_contain_text("Files cannot be added here")


def test_drops_on_the_empty_page_while_its_first_disk_is_made_all_go_there(visit, write):
    page = visit(program=slowed(0.2))
    for title in ("One", "Two"):
        drop(page, ".zone", write(f"{title}.mid", songs.tune(title)))
    shows(page, "One", "Two")
    assert os.listdir("disks") == ["Disk 1.img"]


def test_a_note_on_copied_songs_names_them_and_is_said_once(cli, visit, write):
    sung = [(0, songs.meta(5, b"la")), *songs.note(0, 99, 60)]
    for title in ("One", "Two"):
        cli(
            "add",
            "disks/a.img",
            write("a.mid", songs.smf([(0, songs.meta(3, title.encode())), *sung])),
        )
    cli("new", "disks/piano.img", "--for", "disklavier")
    cli("models", "--mine", "MX100B")
    page = visit()
    page.get_by_label("Select One").check()
    press(page, "Select all")
    page.locator('[data-song="2"] .number').drag_to(page.locator('[data-disk="piano.img"]'))
    expect(page.locator(".message .grave")).to_have_text([f"One, Two: {Message('left-out-text')}"])


def test_the_button_of_parts_is_in_sight_with_many_channels(cli, visit, write):
    cli("models", "--mine", "EL-90")
    page = visit(viewport={"width": 1280, "height": 800})
    drop(page, ".zone", write("a.mid", songs.tune("Many", channels=range(16))))
    press(page, "Parts…")
    expect(page.locator("dialog select")).to_have_count(16)
    expect(page.get_by_role("button", name="Use these parts")).to_be_in_viewport(ratio=1)


def test_titles_from_names_last_through_a_reload_and_a_new_arrangement(cli, write, visit):
    cli("models", "--mine", "EL-90")
    cli("new", "disks/o.img")
    page = visit()
    drop(page, ".zone", write("First_Air.mid", songs.tune("Take 1")))
    shows(page, "Take 1")
    page.get_by_label("Titles from file names").check()
    page.reload()
    expect(page.get_by_label("Titles from file names")).to_be_checked()
    drop(page, ".zone", write("Second_Air.mid", songs.tune("Take 2", channels=(0, 6))))
    shows(page, "Take 1", "Second Air")
    page.get_by_label("Titles from file names").uncheck()
    before = Path("disks/o.img").read_bytes()
    page.get_by_role("button", name="Keep it as it is").last.click()
    expect(page.locator('[data-control="undo"]')).to_contain_text("arrangement")
    assert Path("disks/o.img").read_bytes() != before
    page.get_by_label("Titles from file names").check()
    drop(page, '[data-song="1"]', write("Other_name.b00", songs.b00()))
    expect(page.locator('[data-control="undo"]')).to_contain_text("join")
    assert cli.titles("disks/o.img") == ["Take 1", "Second Air"]
