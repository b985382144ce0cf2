"""Redraw the README's picture of the page: python -m scripts.make_picture"""

import os
import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.support import page as support

DISKS = {"Keyboard favourites.img": "psr8000.img", "Organ recital.img": "electone.img"}


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        os.environ["MDRDISK_STATE"] = str(Path(scratch, "state"))
        folder = Path(scratch, "My disks")
        folder.mkdir()
        for name, demo in DISKS.items():
            shutil.copy(Path("images", demo), folder / name)
        with support.serving(folder) as address:
            page = support.launch(playwright).new_page(
                viewport={"width": 1200, "height": 800}, locale="en"
            )
            page.goto(address)
            page.get_by_role("button", name="Play Minuet in G").click()
            page.locator('[role="slider"][aria-valuenow="5"]').wait_for()
            page.mouse.move(0, 0)
            page.screenshot(path="docs/page.png")


if __name__ == "__main__":
    main()
