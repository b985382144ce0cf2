"""Adjust on the page: hearing a change, keeping it, and coming back to it."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

import mdrdisk
from tests.support import bands, playable, songs
from tests.support.browsing import NEEDS_BROWSER, drop, press, shows

pytestmark = NEEDS_BROWSER


def stored(number=1):
    disk = mdrdisk.open("disks/a.img")
    return playable.notes_of(playable.events_of(disk.read(disk.song(number).files[-1])))


def choir(title):
    played = (songs.note(4800, 96_000, 60 + channel, channel) for channel in range(3))
    voices = [(0, bytes((0xC0 | channel, 52))) for channel in range(3)]
    return songs.smf([(0, songs.meta(3, title.encode())), *voices, *(e for n in played for e in n)])


def open_adjust(page, title):
    if not page.locator(f'.song:has(button.title:text-is("{title}")) .drawer').count():
        page.locator(f'.song:has(button.title:text-is("{title}")) [data-control=more]').click()
    press(page, "Adjust…")
    expect(page.get_by_role("dialog")).to_be_visible()


def heard(page, deed):
    """The keys of the picture that the player gets after a deed."""
    with page.expect_response(lambda response: "/api/roll" in response.url) as roll:
        deed()
    return [key for _, _, key, _ in roll.value.json()["keys"]]


def slide(page, name, value):
    page.get_by_role("slider", name=name, exact=True).fill(str(value))


def pause_halfway(page):
    roll = page.locator("canvas")
    roll.click(position={"x": roll.bounding_box()["width"] / 2, "y": 9})
    press(page, "Pause")
    return roll


def position(page):
    return int(page.locator("canvas").get_attribute("aria-valuenow"))


@pytest.fixture
def page(cli, visit, write):
    cli("add", "disks/a.img", write("a.mid", choir("Air")), write("b.mid", choir("Bolero")))
    page = visit()
    shows(page, "Air", "Bolero")
    return page


def test_a_change_is_heard_from_the_same_place_in_the_music_and_then_kept(page):
    heard(page, lambda: press(page, "Play Air"))
    open_adjust(page, "Air")
    roll = page.locator("dialog canvas")
    roll.click(position={"x": roll.bounding_box()["width"] / 2, "y": 9})
    assert heard(page, lambda: slide(page, "Key", -3)) == [57, 58, 59]
    heard(page, lambda: slide(page, "Tempo", 50))
    expect(roll).to_have_attribute("aria-valuemax", "200")
    assert 99 <= position(page) < 130
    assert [note.key for note in stored()] == [60, 61, 62]
    assert heard(page, lambda: press(page, "Keep")) == [57, 58, 59]
    expect(page.locator("#status")).to_contain_text("3 semitones down, 50% of its tempo")
    expect(page.locator("#dock #player .title")).to_have_text("Air")
    assert 99 <= position(page) < 150
    assert [(note.key, note.end) for note in stored()] == [(57, 200), (58, 200), (59, 200)]
    assert heard(page, lambda: press(page, "Undo")) == [60, 61, 62]


def test_a_part_is_heard_alone_and_closing_changes_nothing(page):
    before = Path("disks/a.img").read_bytes()
    open_adjust(page, "Bolero")
    place = page.get_by_role("slider", name="Key").bounding_box()
    assert heard(page, lambda: press(page, "Hear 2 · Choir Aahs alone")) == [61]
    assert page.get_by_role("slider", name="Key").bounding_box() == place
    expect(page.get_by_role("button", name="Keep", exact=True)).to_be_disabled()
    assert heard(page, page.get_by_role("checkbox", name="1 · Choir Aahs").uncheck) == [61, 62]
    page.keyboard.press("Escape")
    expect(page.locator("#dock #player")).to_have_count(1)
    expect(page.locator("#player")).to_be_hidden()
    assert Path("disks/a.img").read_bytes() == before


def test_closing_gives_the_listener_the_song_back_as_it_is(page):
    heard(page, lambda: press(page, "Play Air"))
    open_adjust(page, "Air")
    heard(page, lambda: slide(page, "Key", 5))
    assert heard(page, lambda: page.keyboard.press("Escape")) == [60, 61, 62]


def test_ticked_songs_get_their_copies_in_one_step(page):
    for box in page.locator("[data-control=select]").all():
        box.check()
    press(page, "Adjust…")
    page.get_by_role("checkbox", name="Remove the silence").check()
    slide(page, "Loudness", 50)
    press(page, "Keep as a copy")
    shows(page, "Air", "Air (2)", "Bolero", "Bolero (2)")
    assert [(round(stored(n)[0].start), stored(n)[0].velocity) for n in (1, 2, 3, 4)] == [
        (5, 100),
        (0, 50),
    ] * 2
    expect(page.locator(".song:has(input:checked) button.title")).to_have_text(["Air", "Bolero"])
    press(page, "Undo")
    shows(page, "Air", "Bolero")


def test_parts_stays_under_adjust_and_repeats_what_was_kept(cli, visit, write):
    cli("models", "--mine", "EL-90")
    cli("new", "disks/a.img")
    page = visit()
    drop(page, ".zone", write("Band.mid", bands.Band().file))
    shows(page, "Band")
    page.locator(".additions").get_by_role("button", name="Close").click()
    expect(page.locator(".additions")).to_have_count(0)
    keys = sorted(note.key for note in stored())
    open_adjust(page, "Band")
    slide(page, "Key", 2)
    page.get_by_role("checkbox", name="3 · pedals").uncheck()
    press(page, "Keep as a copy")
    shows(page, "Band", "Band (2)")
    expect(page.locator("#status")).to_contain_text("without pedals")
    page.reload()
    open_adjust(page, "Band (2)")
    press(page, "Parts…")
    alone = heard(page, lambda: press(page, "Hear 4 · Finger Bass alone"))
    assert set(alone) == {36, 41, 43}
    page.get_by_role("combobox").last.select_option("lower")
    press(page, "Use these parts")
    expect(page.locator("#status")).to_contain_text("adjusted again")
    expect(page.locator("#status .grave")).to_contain_text("play again")
    shows(page, "Band", "Band (2)")
    assert sorted(note.key - 2 for note in stored(2)) == keys
    assert [note.channel for note in stored(2)] != [note.channel for note in stored(1)]


def test_trying_another_song_leaves_a_paused_series_as_it_was(page):
    heard(page, lambda: press(page, "Play all"))
    roll = pause_halfway(page)
    open_adjust(page, "Bolero")
    heard(page, lambda: page.keyboard.press("ArrowRight"))
    expect(page.locator("#player .title")).to_contain_text("Bolero")
    page.keyboard.press("Escape")
    expect(page.locator('#player[data-state="paused"] .title')).to_contain_text("Air")
    expect(page.locator("#player #next")).to_be_enabled()
    expect(roll).to_have_attribute("aria-valuenow", re.compile("^(49|5.)$"))


def test_listen_plays_what_would_be_kept_and_warns_before_it_is(page):
    open_adjust(page, "Air")
    heard(page, lambda: press(page, "Hear 2 · Choir Aahs alone"))
    assert heard(page, lambda: press(page, "Listen")) == [60, 61, 62]
    for channel in (1, 2, 3):
        page.get_by_role("checkbox", name=f"{channel} · Choir Aahs").uncheck()
    expect(page.locator("dialog #player .notes")).to_contain_text("no note is left")


def test_the_choices_outlast_a_refusal_but_not_a_change_from_outside(cli, visit, write):
    locked = songs.fil(b"\x90\x3c\x40\xf3\x50\x80\x3c\0", b"Air", protected=True)
    cli("add", "disks/a.img", write("a.fil", locked))
    page = visit()
    shows(page, "Air")
    open_adjust(page, "Air")
    slide(page, "Key", 2)
    press(page, "Keep")
    press(page, "Cancel")
    expect(page.get_by_role("dialog")).to_have_attribute("aria-busy", "false")
    press(page, "Keep as a copy")
    shows(page, "Air", "Air (2)")
    assert [stored(number)[0].key for number in (1, 2)] == [60, 62]
    open_adjust(page, "Air")
    cli("adjust", "disks/a.img", "1", "--transpose", "5", "--force")
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_the_second_half_of_a_double_click_does_not_move_the_focus(page):
    open_adjust(page, "Air")
    remove = page.locator("[data-control=remove]").bounding_box()
    page.get_by_role("dialog").get_by_role("button", name="Close").click()
    page.mouse.move(remove["x"] + 9, remove["y"] + 9)
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    expect(page.get_by_role("button", name="Adjust…")).to_be_focused()


def test_a_paused_song_comes_back_at_its_place(page):
    heard(page, lambda: press(page, "Play Air"))
    roll = pause_halfway(page)
    open_adjust(page, "Air")
    heard(page, lambda: slide(page, "Key", 1))
    roll.click(position={"x": 2, "y": 9})
    page.keyboard.press("Escape")
    expect(page.locator('#player[data-state="paused"] .title')).to_have_text("Air")
    expect(roll).to_have_attribute("aria-valuenow", re.compile("^(49|5.)$"))
