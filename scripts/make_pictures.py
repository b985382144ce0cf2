"""Redraw the manual's pictures of the page: python -m scripts.make_pictures"""

import os
import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from tests.support import page as support

DISKS = {"Keyboard favourites.img": "psr8000.img", "Organ recital.img": "electone.img"}
PICTURES = Path("docs/pictures")


def playing(page: Page) -> None:
    page.get_by_role("button", name="Play Minuet in G").click()
    page.locator('[role="slider"][aria-valuenow="5"]').wait_for()
    page.mouse.move(0, 0)
    page.screenshot(path=PICTURES / "page.png")


def new_disk(page: Page) -> None:
    page.get_by_role("button", name="New disk").click()
    page.get_by_role("radio", name="PSR-8000").check()
    page.get_by_role("textbox", name="Name").fill("Gig")
    page.get_by_role("dialog").screenshot(path=PICTURES / "new-disk.png")


def organ(page: Page) -> None:
    page.get_by_role("link", name="Organ recital").click()
    page.get_by_text("Empty").first.wait_for()
    page.mouse.move(0, 0)
    page.screenshot(path=PICTURES / "electone.png")


def stick(page: Page) -> None:
    page.get_by_role("link", name="Make a stick").click()
    with page.expect_file_chooser() as chooser:
        page.locator(".stick").get_by_role("button", name="Choose files").click()
    chooser.value.set_files("images/psr8000.img")
    page.get_by_text("1 file is ready.").wait_for()
    page.mouse.move(0, 0)
    page.screenshot(path=PICTURES / "stick.png")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        os.environ["MDRDISK_STATE"] = str(Path(scratch, "state"))
        folder = Path(scratch, "My disks")
        folder.mkdir()
        for name, demo in DISKS.items():
            shutil.copy(Path("images", demo), folder / name)
        with support.serving(folder) as address:
            browser = support.launch(playwright)
            for draw in (playing, new_disk, organ, stick):
                page = browser.new_page(viewport={"width": 1200, "height": 800}, locale="en")
                page.goto(address)
                draw(page)
                page.close()


if __name__ == "__main__":
    main()
