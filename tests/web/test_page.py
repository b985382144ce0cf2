"""Working with disks and songs on the page."""

import json
import re
import socket
import zipfile
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

import mdrdisk
from mdrdisk.basics.messages import Message
from tests.support import songs
from tests.support.browsing import NEEDS_BROWSER, drop, press, saved, shows
from tests.support.fat import Image

STATIC = Path(mdrdisk.__file__).parent / "web" / "static"
NO_SOUND = "import sys; sys.modules['midirenderer'] = None; from mdrdisk.cli import main; main()"
pytestmark = NEEDS_BROWSER


def test_from_an_empty_folder_to_a_disk_with_songs(visit, write, mtools):
    page = visit()
    expect(page.get_by_role("heading", name="There are no disks here yet")).to_be_visible()
    press(page, "New disk")
    page.get_by_role("dialog").get_by_label("Name").fill("Concert")
    press(page, "Create")
    expect(page.locator("#view h1")).to_have_text("Concert.img")
    with zipfile.ZipFile("more.zip", "w") as archive:
        archive.writestr("../c.mid", songs.tune("Zipped"))
    write("Folder/inner/b.mid", songs.tune("Inner"))
    drop(page, ".zone", write("a.mid", songs.tune("Loose")), "Folder", "more.zip")
    shows(page, "Loose", "Inner", "Zipped")
    page.get_by_label("Choose files").set_input_files(
        write("d.mid", songs.tune("Chosen", reset=songs.XG_ON))
    )
    expect(page.get_by_role("status")).to_contain_text("Added “Chosen” to Concert.img as song 4")
    expect(page.locator('[data-song="4"]')).to_contain_text(re.compile("XG.*0:01"))
    expect(page.locator(".card")).to_contain_text("PSR-8000 · 4 songs")
    assert mtools.files("disks/Concert.img")["SONG_002.MID"] == songs.tune("Inner")
    assert mtools.complaints("disks/Concert.img") == []


def test_copying_between_images_and_folders(cli, disks, visit):
    cli("add", "-i", "disks/usb", "Beta.mid", "--for", "stagea")
    cli("add", "-i", "disks/floppy/", "Gamma.mid")
    page = visit()
    page.locator('[data-song="1"] .number').drag_to(page.locator('[data-disk="usb"]'))
    expect(page.get_by_role("status")).to_contain_text("to usb as song 2")
    page.locator('[data-disk="usb"]').click()
    shows(page, "Beta", "Alpha")
    page.locator('[data-song="2"] .number').drag_to(page.locator('[data-disk="floppy"]'))
    expect(page.get_by_role("status")).to_contain_text("to floppy as song 2")
    page.locator('[data-song="1"] .number').drag_to(page.locator('[data-disk="organ.img"]'))
    expect(page.get_by_role("status")).to_contain_text("to organ.img as song 1")
    assert cli.titles("disks/floppy") == ["Gamma", "Alpha"]
    assert cli.titles("disks/organ.img") == ["Beta"]


def test_changing_a_disk_with_the_mouse(cli, disks, visit, mtools):
    page = visit()
    page.locator('[data-song="3"] .number').drag_to(page.locator('[data-song="1"]'))
    shows(page, "Gamma", "Alpha", "Beta")
    page.locator('[data-song="2"] .number').drag_to(page.locator('[data-disk="organ.img"]'))
    expect(page.get_by_role("status")).to_contain_text("to organ.img as song 1")
    press(page, "Beta")
    page.get_by_role("textbox", name="Title").fill('<img src=x> "/..')
    page.keyboard.press("Enter")
    shows(page, "Gamma", "Alpha", '<img src=x> "/..')
    page.locator('[data-song="3"] [data-control="more"]').click()
    assert saved(page, "As it is") == ("_img src=x_ __...MID", songs.tune("Beta"))
    assert saved(page, "As sound")[1][8:12] == b"WAVE"
    press(page, "Remove")
    shows(page, "Gamma", "Alpha")
    page.get_by_role("status").get_by_role("button", name="Undo").click()
    shows(page, "Gamma", "Alpha", '<img src=x> "/..')
    page.get_by_role("status").get_by_role("button", name="Redo").click()
    shows(page, "Gamma", "Alpha")
    page.get_by_role("searchbox").fill("ALPHA")
    page.get_by_role("link", name="Alpha organ.img, song 1").click()
    expect(page.locator(".song")).to_have_count(40)
    press(page, "More for Alpha")
    assert [m.note for _, m in songs.strikes(songs.heard(saved(page, "As MIDI")[1]))] == [60]
    assert mtools.files("disks/a.img")["SONG_001.MID"] == songs.tune("Gamma")
    assert mtools.complaints("disks/a.img") == mtools.complaints("disks/organ.img") == []


def test_the_same_from_the_keyboard_on_a_narrow_screen(cli, disks, visit):
    page = visit(viewport={"width": 360, "height": 700})
    page.get_by_role("link", name="a.img").press("Enter")
    page.get_by_role("button", name="Play Alpha").press("Alt+ArrowDown")
    shows(page, "Beta", "Alpha", "Gamma")
    for key in ("ArrowDown", "F2", "N", "e", "w", "Enter"):
        page.keyboard.press(key)
    shows(page, "Beta", "Alpha", "New")
    for key in ("Tab", "Enter", "Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    page.get_by_role("button", name="Copy", exact=True).press("Enter")
    expect(page.get_by_role("status")).to_contain_text("organ.img")
    assert page.evaluate(
        "[...document.body.querySelectorAll('*')].every(e => e.getBoundingClientRect().right<361)"
    )
    page.get_by_role("button", name="Play Beta").press("Delete")
    shows(page, "Alpha", "New")
    page.keyboard.press("Enter")
    shows(page, "Beta", "Alpha", "New")
    assert cli.titles("disks/organ.img") == ["New"]


def test_several_songs_are_copied_and_removed_together(cli, disks, visit):
    page = visit()
    page.get_by_label("Select Alpha").check()
    page.get_by_label("Select Gamma").click(modifiers=["Shift"])
    page.get_by_label("Select Beta").uncheck()
    press(page, "Copy to…")
    press(page, "Copy")
    expect(page.get_by_role("status")).to_contain_text("Added 2 songs to organ.img")
    page.locator('[data-song="3"] .number').drag_to(page.locator('[data-song="2"]'))
    shows(page, "Beta", "Alpha", "Gamma")
    press(page, "Remove")
    shows(page, "Beta")
    expect(page.locator(".selection")).to_be_hidden()
    press(page, "Undo: remove “Alpha”, “Gamma”")
    press(page, "Undo: move “Alpha”, “Gamma”")
    shows(page, "Alpha", "Beta", "Gamma")
    assert cli.titles("disks/organ.img") == ["Alpha", "Gamma"]


def test_a_write_protected_song_is_changed_only_after_a_yes(cli, visit, write):
    song = songs.fil(b"\x90\x3c\x40\xf3\x10\x80\x3c\x00", b"Kept", protected=True)
    cli("add", "disks/p.img", write("a.fil", song))
    page = visit()
    page.get_by_role("button", name="Play Kept").press("Delete")
    press(page, "Cancel")
    press(page, "Kept")
    page.get_by_role("textbox", name="Title").fill("Changed")
    page.keyboard.press("Enter")
    press(page, "Change it anyway")
    shows(page, "Changed")
    assert [(s["title"], s["protected"]) for s in cli.songs("disks/p.img")] == [("Changed", True)]


def test_a_stale_page_changes_nothing(cli, disks, visit):
    page = visit()
    shows(page, "Alpha", "Beta", "Gamma")
    press(page, "More for Beta")
    page.route("**/api/version*", lambda route: None)  # so the page has not noticed yet
    cli("rm", "disks/a.img", 1)
    press(page, "Remove")
    expect(page.get_by_role("alert")).to_contain_text(Message("disk-stale"))
    shows(page, "Beta", "Gamma")
    page.unroute_all(behavior="ignoreErrors")
    cli("mv", "disks/a.img", 2, 1)
    shows(page, "Gamma", "Beta")


def test_listening_and_settings(cli, visit, write):
    played = songs.evt(
        [e for n in range(60) for e in songs.note(500 * n, 500 * n + 400, 50 + n % 20)], b"Waltz"
    )
    rhythm = {0: (3, b"\1\2", b"\x80\x20\x98\x31", b"\x8c\x11")}
    cli("add", "disks/o.img", write("w.evt", played), write("w.b00", songs.b00(patterns=rhythm)))
    page = visit()
    press(page, "Play Waltz")
    roll = page.get_by_role("slider")
    expect(roll).to_have_attribute("aria-valuenow", "1")
    roll.click(position={"x": roll.bounding_box()["width"] * 2 / 3, "y": 9})
    expect(roll).to_have_attribute("aria-valuenow", "21")
    press(page, "Pause")
    expect(page.locator("#player")).to_have_attribute("data-state", "paused")
    press(page, "Settings")
    expect(page.get_by_role("dialog")).to_contain_text("Tempo 100")
    expect(page.locator(".drawbar")).to_have_count(16)
    expect(page.locator(".hit")).to_have_count(3)


def test_without_the_extra_it_says_how_to_get_sound(disks, visit):
    page = visit(program=("-c", NO_SOUND))
    press(page, "Play Alpha")
    expect(page.get_by_role("alert")).to_contain_text("pip install midirenderer")


def test_a_long_list_opens_only_the_disks_in_sight(disks, visit, write):
    for n in range(100):
        write(f"disks/copy {n}.img", Path("disks/a.img").read_bytes())
    page = visit()
    expect(page.locator(".card")).to_have_count(102)
    last = page.locator('[data-disk="organ.img"]')
    assert "Electone" not in last.text_content()
    last.scroll_into_view_if_needed()
    expect(last).to_contain_text("Electone · 0 songs")


def test_quit(disks, visit):
    page = visit()
    page.clock.install()
    page.reload()
    shows(page, "Alpha", "Beta", "Gamma")
    press(page, "Quit")
    expect(page.get_by_role("heading", name="mdrdisk has stopped.")).to_be_focused()
    with pytest.raises(ConnectionError):
        for _ in range(3000):
            socket.create_connection(("127.0.0.1", urlsplit(page.url).port)).close()
            page.clock.run_for(1000)  # any request from now on would be an error in the console
    page.clock.run_for(30_000)


def test_an_open_page_says_that_it_is_there(visit):
    page = visit()
    page.clock.install()
    page.reload()
    expect(page.get_by_role("button", name="Quit")).to_be_visible()
    with page.expect_response(re.compile("/api/here")) as answer:
        page.clock.fast_forward(60_000)
    assert answer.value.ok


def test_rescue(disks, visit, write, mtools):
    image = Image(Path("disks/a.img").read_bytes())
    image.zero(0, image.root)
    write("disks/broken.img", image.data)
    page = visit()
    page.get_by_role("link", name="broken.img Damaged").click()
    expect(page.locator(".rescue")).to_contain_text(Message("boot-sector.blank")[1:])
    press(page, "Recover")
    name, data = saved(page, "Download them")
    assert (name, zipfile.ZipFile(write("r.zip", data)).read("Beta.MID")) == (
        "broken rescued.zip",
        songs.tune("Beta"),
    )
    press(page, "Repair")
    expect(page.locator(".rescue, .tag.warn")).to_have_count(0)
    expect(page.locator("#view")).to_be_focused()
    assert mtools.files("disks/broken.img") == mtools.files("disks/a.img")
    assert mtools.complaints("disks/broken.img") == []
    expect(page.get_by_role("status")).to_contain_text("broken.img was repaired")
    page.locator('[data-disk="a.img"]').click()
    expect(page.get_by_role("status")).to_be_empty()


def test_an_erased_disk_is_recovered_in_one_click(cli, disks, visit, mtools):
    files = mtools.files("disks/a.img")
    mtools.run("mdel", "-i", "disks/a.img", "::*")
    erased, page = Path("disks/a.img").read_bytes(), visit()
    expect(page.locator(".erased")).to_contain_text("3 erased songs")
    press(page, "Recover to a new disk")
    shows(page, "Alpha", "Beta", "Gamma")
    expect(page.locator("#view")).to_be_focused()
    assert mtools.files("disks/a recovered.img") == files
    assert mtools.complaints("disks/a recovered.img") == []
    assert Path("disks/a.img").read_bytes() == erased


@pytest.mark.parametrize(
    ("locale", "words"),
    [("ja-JP", "3曲／60曲"), ("de-AT", "3 von 60 Stücken"), ("fr-FR", "3 of 60 songs")],
)
def test_one_image_in_the_browsers_language(disks, visit, locale, words):
    page = visit("disks/a.img", locale=locale)
    expect(page.locator(".space")).to_contain_text(words)
    expect(page.locator(".card")).to_have_count(1)


@pytest.mark.parametrize("locale", ["en", "ja", "de"])
def test_quit_is_in_reach_in_a_narrow_window(disks, visit, locale):
    page = visit("disks", locale=locale)
    page.set_viewport_size({"width": 320, "height": 600})
    expect(page.locator(".quit")).to_be_in_viewport(ratio=1)


def test_every_text_is_in_every_language_with_the_same_blanks():
    def blanks(language):
        texts = json.loads((STATIC / "words" / f"{language}.json").read_bytes())
        return {key: set(re.findall(r"\{(\w+)\}", str(text))) for key, text in texts.items()}

    assert blanks("en") == blanks("ja") == blanks("de")
    used = re.findall(
        r'\bt\("([\w.]+)"', "".join(p.read_text(encoding="utf-8") for p in STATIC.glob("*.js"))
    )
    assert set(used) <= set(blanks("en"))


@pytest.mark.parametrize(("locale", "words"), [("de", "eine Webseite"), ("ja", "ウェブページ")])
def test_an_error_is_in_the_browsers_language(disks, visit, write, locale, words):
    page = visit(locale=locale)
    drop(page, ".zone", write("bad.mid", b"<html>"))
    expect(page.get_by_role("alert")).to_contain_text(words)
