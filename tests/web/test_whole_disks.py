"""Renaming, downloading, deleting and dropping a disk on the page."""

import io
import os
import zipfile
from pathlib import Path

from playwright.sync_api import expect

from tests.support import songs
from tests.support.browsing import NEEDS_BROWSER, drop, press, saved, shows
from tests.support.folders import tree

pytestmark = NEEDS_BROWSER


def test_rename_download_and_delete_with_undo(disks, visit):
    before, page = tree("disks"), visit()
    press(page, "Rename disk")
    page.get_by_role("dialog").get_by_label("Name").fill("organ")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("organ.img: that name is taken")
    page.get_by_role("dialog").get_by_label("Name").fill("Für Oma")
    page.keyboard.press("Enter")
    expect(page.locator("#view h1")).to_have_text("Für Oma.img")
    assert saved(page, "Download disk") == ("Für Oma.img", before["a.img"])
    press(page, "Delete disk")
    expect(page.get_by_role("dialog")).to_contain_text("Für Oma.img (3 songs)")
    press(page, "Delete")
    expect(page.locator("#view h1")).to_have_text("organ.img")
    assert os.listdir("disks") == ["organ.img"]
    page.reload()
    page.get_by_text("Deleted disks").click()
    press(page, "Bring back: Für Oma.img")
    press(page, "Undo: rename the disk")
    expect(page.locator("#view h1")).to_have_text("a.img")
    shows(page, "Alpha", "Beta", "Gamma")
    assert tree("disks") == before


def test_a_deleted_disk_stays_listed_when_its_name_is_used_again(cli, disks, visit):
    cli("rmdisk", "disks/a.img")
    cli("new", "disks/a.img")
    page = visit()
    expect(page.locator("#view h1")).to_have_text("a.img")
    expect(page.locator('[data-control="undo"]')).to_be_disabled()
    page.get_by_text("Deleted disks").click()
    press(page, "Bring back: a (2).img")
    shows(page, "Alpha", "Beta", "Gamma")
    assert (cli.titles("disks/a.img"), len(cli.titles("disks/a (2).img"))) == ([], 3)


def test_and_the_undo_beside_the_news_still_brings_it_back(cli, disks, visit):
    page = visit()
    press(page, "Delete disk")
    press(page, "Delete")
    expect(page.locator("#view h1")).to_have_text("organ.img")
    cli("new", "disks/a.img")
    page.locator("#status").get_by_role("button", name="Undo").click()
    expect(page.locator("#view h1")).to_have_text("a (2).img")
    assert (cli.titles("disks/a.img"), len(cli.titles("disks/a (2).img"))) == ([], 3)


def test_a_song_folder_is_downloaded_as_a_zip(cli, visit, write):
    cli("add", "-i", "disks/Gig", write("a.mid", songs.tune("Alpha")), "--for", "stagea")
    name, data = saved(visit(), "Download disk")
    archive = zipfile.ZipFile(io.BytesIO(data))
    assert (name, {each: archive.read(each) for each in archive.namelist()}) == (
        "Gig.zip",
        tree("disks"),
    )


def test_a_dropped_image_is_a_disk_of_its_own_or_gives_its_songs(cli, disks, visit, write):
    cli("add", "a.img", write("d.mid", songs.tune("Delta")))
    page = visit()
    drop(page, ".zone", "a.img")
    press(page, "Add the songs to this disk")
    shows(page, "Alpha", "Beta", "Gamma", "Delta")
    drop(page, ".zone", "a.img", write("worn.IMG", bytes(range(256)) * 99))
    press(page, "Open as a disk of its own")
    expect(page.locator("#view h1")).to_have_text("a 2.img")
    assert Path("disks/a 2.img").read_bytes() == Path("a.img").read_bytes()
    page.get_by_role("link", name="Unreadable").click()
    expect(page.locator("#view h1")).to_have_text("worn.img")
    press(page, "Delete disk")
    press(page, "Delete")
    expect(page.locator("#view h1")).to_have_text("a 2.img")
    page.get_by_role("status").get_by_role("button", name="Undo").click()
    expect(page.locator("#view h1")).to_have_text("worn.img")


def test_a_packed_image_is_offered_as_a_disk(cli, disks, visit, write):
    with zipfile.ZipFile("Old.imz", "w") as archive:
        archive.write("disks/a.img", "OLD.IMA")
    page = visit()
    drop(page, ".zone", "Old.imz")
    press(page, "Open as a disk of its own")
    expect(page.locator("#view h1")).to_have_text("Old.img")
    assert Path("disks/Old.img").read_bytes() == Path("disks/a.img").read_bytes()


def test_an_album_is_named_shown_found_and_undone(cli, disks, visit):
    before, page = tree("disks"), visit()
    press(page, "Album")
    page.get_by_role("dialog").get_by_role("textbox").fill("荒城の月")
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("kana")
    page.get_by_role("dialog").get_by_role("textbox").fill("Quiet Evenings")
    page.keyboard.press("Enter")
    expect(page.locator(".album")).to_have_text(["QUIET EVENI"] * 2)
    assert cli("ls", "disks/a.img", "--json").json["album"] == "QUIET EVENI"
    page.locator('a[data-disk="organ.img"]').click()
    page.locator("input.search").fill("quiet evenings")
    expect(page.locator(".matches .album")).to_have_text(["QUIET EVENI"] * 3)
    page.locator(".matches a").first.click()
    expect(page.locator("#view h1")).to_have_text("a.img")
    page.locator('[data-control="undo"]', has_text="name the album").click()
    expect(page.locator(".album")).to_have_count(0)
    assert tree("disks") == before


def test_a_pianodisc_disk_is_named_and_no_rescue_is_offered(write, visit):
    write("disks/piano.img", b"1 PianoDisc".ljust(737_280, b"\0"))
    page = visit()
    expect(page.get_by_role("alert")).to_contain_text("PianoDisc")
    expect(page.locator(".rescue")).to_have_count(0)
