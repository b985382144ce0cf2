"""The player: sound in windows, a whole disk, and a song as a file."""

import io
import json
import re
import wave
from itertools import pairwise
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import psutil
import pytest
from playwright.sync_api import expect

from mdrdisk import web
from mdrdisk.basics.messages import Message
from tests.support import songs
from tests.support.browsing import NEEDS_BROWSER, drop, press, saved, shows

pytestmark = NEEDS_BROWSER

NOTE_EACH_START = """() => {
    const { start } = AudioBufferSourceNode.prototype;
    window.started = [];
    AudioBufferSourceNode.prototype.start = function (when) {
        started.push([when, this.buffer.duration]);
        start.call(this, when);
    };
}"""


def lasting(title, seconds):
    notes = (event for n in range(2 * seconds) for event in songs.note(480 * n, 480 * n + 480, 60))
    return songs.smf([(0, songs.meta(3, title.encode())), *notes])


def workers():
    children = psutil.Process().children(recursive=True)
    lines = (child.as_dict(["cmdline"])["cmdline"] or () for child in children)
    return sum("mdrdisk.basics.workers" in line for line in lines)


@pytest.fixture
def long_song(cli, visit, write):
    cli("add", "disks/a.img", write("a.mid", lasting("Long", 900)))
    page = visit()
    shows(page, "Long")
    return page


def test_windows_follow_without_a_gap_from_where_the_listener_is(long_song):
    page, asked = long_song, []
    page.evaluate(NOTE_EACH_START)
    page.on("request", lambda r: "/api/sound" in r.url and asked.append(urlsplit(r.url).query))
    press(page, "Play Long")
    roll = page.get_by_role("slider")
    expect(roll).to_have_attribute("aria-valuenow", "3")
    started = page.evaluate("started")
    assert len(started) >= 3 and sum(length for _, length in started) < 30
    for (when, length), (following, _) in pairwise(started[1:]):  # the first may have run out
        assert following == pytest.approx(when + length, abs=1e-6)
    del asked[:]
    roll.click(position={"x": roll.bounding_box()["width"] * 0.9, "y": 9})
    expect(roll).to_have_attribute("aria-valuenow", re.compile("81[4-9]"))
    starts = [float(parse_qs(query)["from"][0]) for query in asked]
    assert max(starts) > 810
    assert not any(30 < start < 805 or start > 840 for start in starts)


def test_a_pause_holds_the_place_and_closing_ends_the_work(long_song):
    page, roll = long_song, long_song.get_by_role("slider")
    press(page, "Play Long")
    expect(roll).to_have_attribute("aria-valuenow", "1")
    press(page, "Pause")
    roll.press("Home")
    with page.expect_response(lambda answer: "from=101.5" in answer.url):  # its second window
        for _ in range(20):
            roll.press("ArrowRight")
    expect(roll).to_have_attribute("aria-valuenow", "100")
    page.locator("#toggle").click()
    expect(roll).to_have_attribute("aria-valuenow", "101")
    expect(page.get_by_role("alert")).to_have_count(0)
    assert workers() == 1
    with page.expect_response(lambda answer: "stop_listening" in answer.url):
        page.locator("#player").get_by_role("button", name="Close").click()
    assert workers() == 0


def test_a_whole_disk_song_after_song(cli, visit, write):
    titles = {"One": 1, "Gone": 1, "Three": 1, "Four": 60}
    cli("add", "disks/a.img", *(write(f"{t}.mid", lasting(t, n)) for t, n in titles.items()))
    with open("disks/a.img", "r+b") as image:
        image.seek(image.read().index(lasting("Gone", 1)))
        image.write(bytes(14))
    page = visit()
    title = page.locator("#player .title")
    press(page, "Play all")
    expect(title).to_have_text("1 · One")
    expect(page.get_by_role("button", name="Previous song")).to_be_disabled()
    expect(title).to_have_text("3 · Three")
    expect(title).to_have_text("4 · Four")
    expect(page.get_by_role("button", name="Next song")).to_be_disabled()
    cli("rm", "disks/a.img", 4)
    press(page, "Previous song")
    expect(title).to_have_text("3 · Three")
    expect(page.locator("#player")).to_have_attribute("data-state", "paused")
    press(page, "Previous song")
    expect(page.locator("#player .notes")).to_contain_text("was skipped")


def test_a_song_as_a_file_is_not_held_by_the_page(cli, visit, write):
    cli("add", "disks/a.img", write("a.mid", lasting("Waltz", 50)))
    page = visit()
    press(page, "More for Waltz")
    page.evaluate("URL.createObjectURL = null")
    name, data = saved(page, "As sound")
    with wave.open(io.BytesIO(data)) as sound:
        assert (name, sound.getnframes(), len(data)) == ("Waltz.wav", 2_544_000, 44 + 10_176_000)


def test_play_all_keeps_its_place_whatever_happens_to_the_songs(cli, visit, write):
    titles = ("One", "Two", "Three", "Four", "Five")
    cli("add", "disks/a.img", *(write(f"{title}.mid", lasting(title, 600)) for title in titles))
    page = visit()
    title = page.locator("#player .title")
    press(page, "Play all")
    expect(title).to_have_text("1 · One")
    page.get_by_role("button", name="Play One").press("Alt+ArrowDown")
    expect(title).to_have_text("2 · One")
    page.keyboard.press("Delete")
    press(page, "Next song")
    expect(title).to_have_text("2 · Three")
    page.get_by_role("button", name="Next song").dblclick()
    expect(title).to_have_text("4 · Five")


def test_a_song_that_is_playing_goes_on_in_its_new_arrangement(cli, visit, write):
    cli("models", "--mine", "EL-90")
    page = visit()
    drop(page, ".zone", write("band.mid", songs.band("Band", 20_000, 1)))
    with page.expect_response(lambda answer: "/api/roll" in answer.url) as before:
        press(page, "Play Band")
    press(page, "Pause")
    for _ in range(4):
        page.get_by_role("slider").press("ArrowRight")
    press(page, "Parts…")
    page.locator("dialog select").last.select_option("upper keyboard")
    with page.expect_response(lambda answer: "/api/roll" in answer.url) as after:
        press(page, "Use these parts")
    assert after.value.json() != before.value.json()
    expect(page.get_by_role("slider")).to_have_attribute("aria-valuenow", re.compile("^2[0-9]$"))
    expect(page.locator("#player")).to_have_attribute("data-state", "paused")


@pytest.mark.parametrize(("model", "key"), [("EL-90", "aboutParts"), ("MX100B", "aboutPianoParts")])
def test_parts_says_what_becomes_of_the_other_parts(cli, visit, write, model, key):
    cli("models", "--mine", model)
    page = visit()
    drop(page, ".zone", write("band.mid", songs.band("Band", 5_000, 1)))
    press(page, "Parts…")
    words = json.loads((Path(web.__file__).parent / "static/words/en.json").read_bytes())
    expect(page.get_by_role("dialog")).to_contain_text(words[key])


def test_a_sound_file_that_would_be_silent_is_asked_about_first(cli, visit, write):
    song = write("a.mid", songs.tune("Two", channels=(0, 6)))
    cli("add", "disks/o.img", song, "--for", "electone")
    cli("models", "--mine", "EL-90")
    page = visit()
    press(page, "More for Two")
    press(page, "As sound")
    expect(page.get_by_role("dialog")).to_contain_text(Message("sound-would-be-silent"))
    assert set(saved(page, "Save it anyway")[1][44:]) == {0}
