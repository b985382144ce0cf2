"""Arranging for a model, against mido's reading of the same file."""

import io
import tracemalloc
from functools import partial

import mido

from benchmarks import music
from benchmarks.measuring import ratio, report, times
from mdrdisk.contracts.request import Request
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import model_names
from mdrdisk.pipeline import preparing
from tests.support import musical, songs

_MODELS = ("EL-90", "MX100B", "Mark III")


def _arranged(model: str, files: list[bytes]) -> list[bytes]:
    """From bytes to bytes, so reading and writing count too."""
    options = Request(model=model_names.named(model))
    return [preparing.for_file(SongFile("a", "a.mid", data), ".mid", options) for data in files]


def _read(files: list[bytes]) -> list[mido.MidiFile]:
    return [mido.MidiFile(file=io.BytesIO(data)) for data in files]


def _peak(model: str, data: bytes) -> int:
    tracemalloc.start()
    _arranged(model, [data])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _extremes() -> dict[str, bytes]:
    """Songs in which every note sounds with thousands of others."""
    chord, drones = [], [(0, b"\xc1\x21")]
    for n in range(8000):
        chord += songs.note(0, 400, 30 + n * 7 % 70, 0, 30 + n % 90)
        drones += songs.note(120 * n, 120 * n + 100, 72 + n % 9, 0)
        drones += songs.note(120 * n, 120 * n + 100, 36 + n % 7, 1)
        drones += songs.note(120 * n + 30, 1_000_000, 40 + n % 11, 2)
    return {"one huge chord": songs.smf(chord), "drones": songs.smf(drones)}


def arranging() -> None:
    sets = {"22 KB songs": [songs.band("Song", 22_000, seed) for seed in range(12)]}
    sets |= {"real songs": music.real()} if music.real() else {}
    if pop909 := music.pop909(range(1, 21)):  # where the tune has to be searched for note by note
        sets["solo pianos"] = [musical.on_channels(data, [0] * 16) for data in pop909]
    for name, files in sets.items():
        jobs = (partial(_arranged, model, files) for model in _MODELS)
        theirs, *ours = times(5, partial(_read, files), *jobs)
        for model, seconds in zip(_MODELS, ours, strict=True):
            ratio(f"for the {model} / mido reading, {name}", seconds, theirs, 3)
    for name, data in _extremes().items():
        pair = times(3, partial(_arranged, "EL-90", [data]), partial(_read, [data]))
        ratio(f"for the EL-90 / mido reading, {name}", *pair, 3)
    small, large = (songs.band("Long", size, 1) for size in (60_000, 600_000))
    for model in _MODELS:
        pair = times(15, partial(_arranged, model, [large]), partial(_arranged, model, [small]))
        ratio(f"ten times the notes for the {model}, time", *pair, 12)
        more, less = _peak(model, large), _peak(model, small)
        what = f"ten times the notes for the {model}, memory"
        report(what, more / less, 12, of=f"{more / 1e6:.1f} MB / {less / 1e6:.1f} MB")
