"""Adjusting a song against mido's reading of it, and the wait for a change on the page."""

import io
import shutil
import statistics
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

import mido
from playwright.sync_api import Page, sync_playwright

from benchmarks import music
from benchmarks.measuring import MDRDISK, process, ratio, report, times
from benchmarks.page import until
from mdrdisk import MdrError
from mdrdisk.formats.song_file import SongFile
from mdrdisk.pipeline import adjusting as step
from mdrdisk.pipeline import options, preparing
from mdrdisk.pipeline.options import Options
from tests.support import page as support
from tests.support import songs

_EACH: list[Options] = [
    {"transpose": -3},
    {"tempo": 1.25},
    {"loudness": 0.7},
    {"mute": "1"},
    {"mute": "melody"},
    {"trim": True},
]
_ALL: Options = {"transpose": -3, "tempo": 1.25, "loudness": 0.7, "mute": "2", "trim": True}
_STORED_FOR = {".fil": "MX100B", ".evt": "EL-90"}

# The old sound goes on until the new one takes over, which brings a new picture with it.
_SLIDE = """document.querySelector('#player canvas')?.setAttribute('data-old', '');
    const slider = document.querySelector('[name=%s]');
    slider.value = %d;
    slider.dispatchEvent(new Event('input', {bubbles: true}))"""
_PLAYING_ANEW = '#player[data-state="playing"] canvas:not([data-old])'
_MOVES = (("transpose", 2), ("tempo", 80), ("loudness", 70), ("transpose", -3), ("tempo", 125))


def _adjusted(wanted: Options, files: list[SongFile]) -> list[bytes]:
    """From bytes to bytes, so reading, checking and writing count too."""
    request = options.read(**wanted)
    return [step.of_file(file, request) for file in files]


def _read(files: list[SongFile]) -> list[mido.MidiFile]:
    return [mido.MidiFile(file=io.BytesIO(file.data)) for file in files]


def _adjustable(contents: list[bytes]) -> list[SongFile]:
    files = []
    for file in (SongFile("a", "a.mid", data) for data in contents):
        with suppress(MdrError):
            _adjusted(_ALL, [file])
            files.append(file)
    return files


def _converted(files: list[SongFile], extension: str, model: str | None) -> list[SongFile]:
    request = options.read(model=model)
    made = (preparing.for_file(file, extension, request) for file in files)
    return [SongFile("a", f"a{extension}", data) for data in made]


def _against_mido(name: str, files: list[SongFile]) -> None:
    """mido reads neither E-SEQ nor EVT, so there it gets the same events as a MIDI file."""
    cases = {str(*wanted.items()): wanted for wanted in _EACH} | {"all five": _ALL}
    jobs = (partial(_adjusted, wanted, files) for wanted in cases.values())
    theirs, *ours = times(3, partial(_read, files), *jobs)
    for case, seconds in zip(cases, ours, strict=True):
        ratio(f"{case} / mido, {name}", seconds, theirs, 1)
    pairs = (times(3, partial(_adjusted, _ALL, [each]), partial(_read, [each])) for each in files)
    ratio("  all five, the worst song", *max(pairs, key=lambda pair: pair[0] / pair[1]), 1)
    for extension, model in _STORED_FOR.items():
        stored = _converted(files, extension, model)
        jobs = (partial(_adjusted, wanted, stored) for wanted in (_EACH[0], _ALL))
        theirs, one, five = times(3, partial(_read, _converted(stored, ".mid", None)), *jobs)
        ratio(f"  {extension}, transposed", one, theirs, 1)
        ratio(f"  {extension}, all five", five, theirs, 1)


def _waits(page: Page, title: str) -> list[float]:
    """From a slider's move until the changed sound is scheduled, in the middle of the song."""
    page.get_by_role("link", name=f"{title}.img").click()
    page.locator(f'[data-name="{title}.img"] [data-control=more]').click()
    page.locator("[data-control=adjust]").click()
    page.locator("dialog").wait_for()
    waits = [until(page, _SLIDE % ("loudness", 90), _PLAYING_ANEW)]
    page.locator("#player canvas").click()
    for move in _MOVES:
        time.sleep(1)
        waits.append(until(page, _SLIDE % move, _PLAYING_ANEW))
    page.keyboard.press("Escape")
    return waits


def _on_the_page(contents: dict[str, bytes]) -> None:
    shutil.rmtree("tried", ignore_errors=True)
    Path("tried").mkdir()
    for title, data in contents.items():
        Path("song.mid").write_bytes(data)
        process(MDRDISK, "add", f"tried/{title}.img", "song.mid")()
    process(MDRDISK, "models", "--mine", "PSR-8000")()  # or the page would ask
    with support.serving("tried") as address, sync_playwright() as playwright:
        page = support.launch(playwright).new_page(locale="en")
        page.goto(address)
        for title, data in contents.items():
            waits = _waits(page, title)
            usual = f"{len(data) // 1000} KB; the median is {statistics.median(waits):.2f}"
            report(f"{title}, from a change to its sound, longest", max(waits), 1, of=usual)
    process(MDRDISK, "models", "--forget")()


def adjusting() -> None:
    made = _adjustable([songs.band("Song", 22_000, seed) for seed in range(12)])
    real = _adjustable(music.real())
    for name, files in (("22 KB songs", made), (f"{len(real)} real songs", real)):
        if files:
            _against_mido(name, files)
    by_size = sorted((file.data for file in real or made), key=len)
    long = {Path(song).stem: Path(song).read_bytes() for song in music.long_songs()}
    _on_the_page({"usual": by_size[len(by_size) // 2], "largest": by_size[-1]} | long)
