"""Redraw the manual's pictures of the page: python -m scripts.make_pictures"""

import os
import shutil
import tempfile
from contextlib import chdir
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

import mdrdisk
from tests.support import drives
from tests.support import page as support

DISKS = {"Keyboard favourites.img": "psr8000.img", "Organ recital.img": "electone.img"}
DEMOS, PICTURES = Path("images").resolve(), Path("docs/pictures").resolve()


def playing(page: Page) -> None:
    page.get_by_role("button", name="Play Minuet in G").click()
    page.locator('[role="slider"][aria-valuenow="5"]').wait_for()
    page.mouse.move(0, 0)
    page.screenshot(path=PICTURES / "page.png")


def model(page: Page) -> None:
    page.get_by_role("button", name="EL-90", exact=True).wait_for()
    page.get_by_role("dialog").screenshot(path=PICTURES / "model.png")
    for name in ("EL-90", "PSR-8000"):
        page.get_by_role("button", name=name, exact=True).click()
        page.locator("dialog").wait_for(state="detached")
        page.get_by_role("button", name="My instrument").click()


def added(page: Page) -> None:
    page.get_by_role("link", name="Organ recital").click()
    page.get_by_text("Empty").first.wait_for()
    page.get_by_role("button", name="Play Ode to Joy").press("Delete")  # or it is there already
    page.get_by_label("Choose files").set_input_files("Music/Ode to Joy.MID")
    page.locator(".additions").screenshot(path=PICTURES / "added.png")


def organ(page: Page) -> None:
    page.get_by_role("link", name="Organ recital").click()
    page.get_by_text("Empty").first.wait_for()
    page.mouse.move(0, 0)
    page.screenshot(path=PICTURES / "electone.png")


def stick(page: Page) -> None:
    page.get_by_role("link", name="Make a stick").click()
    page.locator(".stick").get_by_label("Choose a folder").set_input_files("Music")
    for answer in ("MY STICK", "PSR-8000", "a small screen"):
        page.get_by_role("radio", name=answer).check()
    page.get_by_role("button", name="Write the disks").wait_for()
    page.set_viewport_size({"width": 1200, "height": 1200})
    page.mouse.move(0, 0)
    page.locator("#view").screenshot(path=PICTURES / "stick.png")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch), sync_playwright() as playwright:
        os.environ["MDRDISK_STATE"] = str(Path(scratch, "state"))
        Path("My disks").mkdir()
        for name, demo in DISKS.items():
            shutil.copy(DEMOS / demo, Path("My disks", name))
        mdrdisk.open(DEMOS / "psr8000.img").extract("Music", "1-3", titles=True)
        drives.plug_in("MY STICK")
        with support.serving("My disks", drives.PROGRAM) as address:
            browser = support.launch(playwright)
            for draw in (model, playing, organ, added, stick):
                page = browser.new_page(viewport={"width": 1200, "height": 860}, locale="en")
                page.goto(address)
                draw(page)
                page.close()


if __name__ == "__main__":
    main()
