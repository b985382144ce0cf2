"""Windows' own list of drives, from the installed program's page, under Wine."""

import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import page as browsers
from tests.support import songs
from tests.support.browsing import press

pytestmark = pytest.mark.xdist_group("downloads")


def plug_in(pc, letter, kind, sectors=None):
    """Wine takes a drive's files from a folder. It calls each drive NTFS, and gives it no label."""
    folder, devices = Path(letter).absolute(), pc.folder / "dosdevices"
    folder.mkdir()
    (devices / f"{letter}:").symlink_to(folder)
    if sectors:
        (devices / f"{letter}::").symlink_to(Path(sectors).absolute())
    pc.set_value(r"HKLM\Software\Wine\Drives", f"{letter}:", kind)


def test_sticks_and_floppies_are_listed_and_used(downloads, pc, write, mtools):
    if not browsers.chromium():
        pytest.skip("Chromium is not installed")
    pc.run(downloads.setup, "/S")
    floppy = mtools.make("floppy.bin", {"SONG.MID": songs.tune("Only copy")})
    plug_in(pc, "a", "floppy", floppy)
    plug_in(pc, "s", "floppy")  # Wine's word for any removable drive
    plug_in(pc, "t", "floppy")
    plug_in(pc, "u", "hd")
    pc.__exit__()  # Wine reads its drives when it starts
    pc.__enter__()

    lines = pc.run(pc.program / "mdrdisk.exe", "drives", "--json").splitlines()
    drives = {drive["device"]: drive for drive in map(json.loads, lines)}
    assert {device: (d["is_floppy"], d["problem"]) for device, d in drives.items()} == {
        "A:": (True, None),
        "S:": (False, "stick-not-fat"),
        "T:": (False, "stick-not-fat"),
    }
    assert 0 < drives["S:"]["free"] <= drives["S:"]["size"]
    as_system = "import os, mdrdisk; os.environ['SYSTEMDRIVE'] = 's:'; print(*mdrdisk.drives())"
    others = pc.run(pc.program / "python/python.exe", "-c", as_system)
    assert ("'T:'" in others, "'S:'" in others) == (True, False)

    write("a.mid", songs.tune("Waltz"))
    packed = pc.run(pc.program / "mdrdisk.exe", "pack", "a.mid", "-o", "S:\\", cwd=Path.cwd())
    assert "formatted as NTFS" in packed
    with sync_playwright() as playwright:
        page = browsers.launch(playwright).new_page()
        page.goto(pc.double_click(pc.shortcuts[0]))
        press(page, "PSR-8000")
        page.get_by_role("link", name="Make a stick").click()
        page.get_by_role("radio", name=re.compile("^T:")).check()
        expect(page.get_by_role("alert")).to_contain_text("format it as FAT32", timeout=30_000)
        page.locator("a.drive", has_text="S:").click()
        expect(page.locator("button.title")).to_have_text(["Waltz"], timeout=30_000)
        page.get_by_label("Choose files").set_input_files(write("b.mid", songs.tune("Tango")))
        expect(page.locator("button.title")).to_have_text(["Waltz", "Tango"], timeout=30_000)
        page.get_by_role("link", name="A: Floppy drive").click()
        press(page, "Copy the floppy")
        expect(page.locator(".floppy-songs li")).to_have_text(["Only copy"], timeout=60_000)
        press(page, "Quit")
    (image,) = Path("s").glob("*.img")
    assert mtools.files(image)["SONG_002.MID"] == songs.tune("Tango")
    assert mtools.complaints(image) == []
    assert (pc.disks / "Floppy 1.img").read_bytes() == floppy.read_bytes()
