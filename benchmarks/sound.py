"""Sound against its targets. It also needs FluidSynth and Chromium."""

import shutil
import statistics
import time
from pathlib import Path

import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks import music
from benchmarks.measuring import MDRDISK, peak_megabytes, process, ratio, report, times
from benchmarks.page import until
from mdrdisk.midi.sound.renderer import soundfont
from tests.support import page as support

_PLAYING = '#player[data-state="playing"]'
# The player draws its state in the next frame, which the wait must not take for the answer.
_SEEK = """const roll = document.querySelector('#player canvas');
    const box = roll.getBoundingClientRect();
    roll.dispatchEvent(new MouseEvent('click', {clientX: box.x + %f * box.width}));
    delete document.querySelector('#player').dataset.state"""


def _clear() -> None:
    Path("a.wav").unlink(missing_ok=True)


def _to_wav(song: str) -> float:
    """Returns the seconds that it takes."""
    fluidsynth = process("fluidsynth", "-ni", "-F", "b.wav", soundfont(None), song)
    arguments = ("convert", song, "a.wav")
    ours, theirs = times(3, process(MDRDISK, *arguments), fluidsynth, between=_clear)
    ratio(f"{song} to WAV / fluidsynth -F", ours, theirs, 1, aim=0.3)
    _clear()
    report("  its largest process, MB", peak_megabytes(MDRDISK, *arguments, of=max), 250, aim=150)
    return ours


def _waits(page: Page, title: str) -> tuple[list[float], list[float]]:
    """After play, and after seeks that each come while the last one's work is still going on."""
    page.get_by_role("link", name=f"{title}.img").click()
    page.get_by_role("button", name=f"Play {title}").wait_for()
    plays, seeks = [], []
    for places in ((0.98, 0.2, 0.6), (0.5, 0.9, 0.1), (0.8, 0.3, 0.7)):
        time.sleep(1)
        plays.append(until(page, "document.querySelector('[data-control=play]').click()", _PLAYING))
        seeks += [until(page, _SEEK % place, _PLAYING) for place in places]
        page.locator("#player").get_by_role("button", name="Close").click()
    return plays, seeks


def _growth(page: Page, title: str) -> None:
    """Of every process, the browser's and the server's, after the first windows."""

    def megabytes() -> float:
        each = (p.as_dict(["memory_info"])["memory_info"] for p in psutil.Process().children(True))
        return sum(memory.rss for memory in each if memory) / 1e6

    page.get_by_role("button", name=f"Play {title}").click()
    page.wait_for_timeout(30_000)
    before = megabytes()
    page.wait_for_timeout(120_000)
    report("  memory, two minutes later", megabytes() / before, 1.1, of=f"{before:.0f} MB")


def sound() -> None:
    shutil.rmtree("long", ignore_errors=True)
    Path("long").mkdir()
    whole = {Path(song).stem: _to_wav(song) for song in music.long_songs()}
    for title in whole:
        process(MDRDISK, "add", f"long/{title}.img", f"{title}.mid")()
    process(MDRDISK, "models", "--mine", "PSR-8000")()  # or the page would ask
    with support.serving("long") as address, sync_playwright() as playwright:
        page = support.launch(playwright).new_page(locale="en")
        page.goto(address)
        for title, seconds in whole.items():
            for what, waits in zip(("play", "a seek"), _waits(page, title), strict=True):
                usual = f"the median is {statistics.median(waits):.2f}"
                report(f"{title}, from {what} to sound, longest", max(waits), 2, aim=0.5, of=usual)
                ratio("  / the whole rendering", max(waits), seconds, 0.05)
        _growth(page, title)
    process(MDRDISK, "models", "--forget")()
