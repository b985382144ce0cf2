"""The page against its targets. It also needs Chromium."""

import shutil
import statistics
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks import music
from benchmarks.measuring import MDRDISK, process, ratio, report, times
from tests.support import drives
from tests.support import page as support


def until(page: Page, action: str, selector: str) -> float:
    """The seconds from an action until something is on the page, by the browser's own clock."""
    script = f"""async (selector) => {{
        const start = performance.now();
        {action};
        while (!document.querySelector(selector)) await new Promise(requestAnimationFrame);
        return (performance.now() - start) / 1000;
    }}"""
    return page.evaluate(script, selector)


def _first_view(page: Page, address: str) -> float:
    """Until every disk is listed, and the first one's songs are shown."""
    seconds = []
    for _ in range(3):
        page.goto("about:blank")
        start = time.perf_counter()
        page.goto(address)
        page.wait_for_selector("#columns:has(li:nth-child(1001) .card) .song")
        seconds.append(time.perf_counter() - start)
        time.sleep(2)
    return statistics.median(seconds)


def _opening(page: Page) -> float:
    return statistics.median(
        until(page, f"location.hash = 'disk={n}.img'", f'.disk[data-name="{n}.img"]')
        for n in range(1, 8)
    )


def _beside_a_hung_drive(find: float, ls: float) -> None:
    """A stand-in that never answers, and that the owner has tried to open."""
    drives.plug_in("SLOW")
    with support.serving("shelf", drives.PROGRAM) as address, sync_playwright() as playwright:
        page = support.launch(playwright).new_page(locale="en")
        ratio("first view beside a hung drive / find", _first_view(page, address), find, 2)
        with page.expect_request(lambda request: "/api/disks" in request.url):
            page.get_by_role("link", name="SLOW").click()
        ratio("opening a disk beside a hung drive / ls", _opening(page), ls, 1)


def measure(full_disk: str) -> None:
    shutil.rmtree("shelf", ignore_errors=True)
    Path("shelf").mkdir()
    for n in range(1000):
        shutil.copy(full_disk, f"shelf/{n}.img")
    process(MDRDISK, "add", "shelf/song.img", music.long_songs()[0])()
    find, ls = times(
        5, process(MDRDISK, "find", "song 000017", "shelf"), process(MDRDISK, "ls", full_disk)
    )
    process(MDRDISK, "models", "--mine", "PSR-8000")()  # or the page would ask
    with support.serving("shelf") as address, sync_playwright() as playwright:
        page = support.launch(playwright).new_page(locale="en")
        ratio("first view of 1,000 disks / find", _first_view(page, address), find, 2)
        ratio("opening a disk / ls", _opening(page), ls, 1)
        delete = "document.querySelector('.song')"
        delete += ".dispatchEvent(new KeyboardEvent('keydown', {key: 'Delete'}))"
        changed = [
            until(page, delete, f".song:nth-child({n}):last-child") for n in range(59, 52, -1)
        ]
        ratio("showing a change / ls", statistics.median(changed), ls, 1)
        page.get_by_role("link", name="song.img").click()
        page.get_by_role("button", name="Play symphony").wait_for()
        until(
            page, "document.querySelector('[data-control=play]').click()", '[data-state="playing"]'
        )
        busy = until(page, "location.hash = 'disk=9.img'", '.disk[data-name="9.img"]')
        report("opening a disk while a song renders, seconds", busy, 1)
    _beside_a_hung_drive(find, ls)
    process(MDRDISK, "models", "--forget")()
