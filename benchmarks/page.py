"""The page and sound against their targets: python -m benchmarks.speed sound page

These also need FluidSynth and Chromium.
"""

import random
import shutil
import statistics
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.measuring import MDRDISK, process, ratio, report, times
from mdrdisk.midi.sound.renderer import soundfont
from tests.support import drives, songs
from tests.support import page as support


def four_minutes() -> str:
    """A band: melody, chords, bass, pad and drums."""
    chance, events = random.Random(1), [(0, songs.meta(3, b"Four minutes"))]
    events += [(0, bytes((0xC0 | n, program))) for n, program in enumerate((73, 0, 33, 48))]
    for tick in range(0, 480 * 480, 240):
        root = 48 + chance.choice((0, 5, 7))
        events += songs.note(tick, tick + 220, root + 24 + chance.choice((0, 4, 7)), 0)
        events += songs.note(tick, tick + 60, 42 if tick % 480 else 36, 9)
        for channel, length, steps in (
            (1, 480, (12, 16, 19)),
            (2, 480, (-12,)),
            (3, 1920, (7, 16)),
        ):
            for step in steps if tick % length == 0 else ():
                events += songs.note(tick, tick + length - 20, root + step, channel)
    Path("four.mid").write_bytes(songs.smf(events))
    return "four.mid"


def sound() -> None:
    song = four_minutes()
    ours = process(MDRDISK, "convert", song, "a.wav")
    theirs = process("fluidsynth", "-ni", "-F", "b.wav", soundfont(None), song)
    ratio("four minutes to WAV / fluidsynth -F", *times(5, ours, theirs, between=_clear), 1)


def _clear() -> None:
    Path("a.wav").unlink(missing_ok=True)


def _until(page: Page, action: str, selector: str) -> float:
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
        _until(page, f"location.hash = 'disk={n}.img'", f'.disk[data-name="{n}.img"]')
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
    process(MDRDISK, "add", "shelf/song.img", four_minutes())()
    find, ls, whole = times(
        5,
        process(MDRDISK, "find", "song 000017", "shelf"),
        process(MDRDISK, "ls", full_disk),
        process(MDRDISK, "convert", "four.mid", "a.wav"),
        between=_clear,
    )
    process(MDRDISK, "models", "--mine", "PSR-8000")()  # or the page would ask
    with support.serving("shelf") as address, sync_playwright() as playwright:
        page = support.launch(playwright).new_page(locale="en")
        ratio("first view of 1,000 disks / find", _first_view(page, address), find, 2)
        ratio("opening a disk / ls", _opening(page), ls, 1)
        delete = "document.querySelector('.song')"
        delete += ".dispatchEvent(new KeyboardEvent('keydown', {key: 'Delete'}))"
        changed = [
            _until(page, delete, f".song:nth-child({n}):last-child") for n in range(59, 52, -1)
        ]
        ratio("showing a change / ls", statistics.median(changed), ls, 1)
        page.get_by_role("link", name="song.img").click()
        page.get_by_role("button", name="Play Four minutes").wait_for()
        play = "document.querySelector('[data-control=play]').click()"
        heard = _until(page, play, '[data-state="playing"]')
        ratio("click to sound / the whole rendering", heard, whole, 0.25)
        busy = _until(page, "location.hash = 'disk=9.img'", '.disk[data-name="9.img"]')
        report("opening a disk while a song renders, seconds", busy, 1)
    _beside_a_hung_drive(find, ls)
    process(MDRDISK, "models", "--forget")()
