"""Opening an SCP capture, and how much wear its decoding stands."""

import gzip
import os
from collections.abc import Callable, Iterable
from pathlib import Path

import mdrdisk
from benchmarks.measuring import MDRDISK, peak_megabytes, process, ratio, report, times
from benchmarks.music import library
from mdrdisk.floppy import containers
from tests.support import tracks

_REAL = Path(__file__).resolve().parents[2] / "shared/data/arrivals/flux.scp.gz"
_SEEDS = (1, 2, 3)
_USUAL = {"speed": 0.02, "wobble": 0.02, "jitter": 100}

Turns = dict[int, list[object]]


def _full_disk(size: str, turns: int) -> Turns:
    """Its sectors are nearly all songs, which take longer to decode than an empty disk's zeros."""
    mdrdisk.add(f"{size}.img", library("one", 1), size=size, partial=True)
    image, per_track = Path(f"{size}.img").read_bytes(), 9 if size == "720k" else 18
    found: Turns = {}
    for number in range(160):
        sectors = image[number * per_track * 512 :]
        bits = tracks.written_track(*divmod(number, 2), sectors, order=range(1, per_track + 1))
        found[number] = [tracks.flux_of(bits, 720 // per_track)] * turns
    return found


def _open(what: str, turns: Turns, image: str, *, has_target: bool = True) -> None:
    Path("capture.scp").write_bytes(tracks.scp(turns))
    opened, ls = times(7, process(MDRDISK, "ls", "capture.scp"), process(MDRDISK, "ls", image))
    if has_target:
        ratio(f"ls of {what} / ls", opened, ls, 8, aim=3)
    else:
        print(f"{f'ls of {what} / ls':52} {opened / ls:7.2f}  no target  {opened:.3f} s")
    size = f"of {os.path.getsize('capture.scp') / 1e6:.0f} MB"
    report(f"{what}, peak MB", peak_megabytes(MDRDISK, "ls", "capture.scp"), 150, of=size)


def _most(values: Iterable[float], survives: Callable[[float], bool]) -> float:
    most = 0.0
    for value in values:
        if not survives(value):
            break
        most = value
    return most


def _wear(clean: Turns) -> None:
    def survives(**wear: float) -> bool:
        worn = (tracks.scp(tracks.worn(clean, seed, **_USUAL | wear)) for seed in _SEEDS)
        media = (containers.mount(file, by_size_alone=True).medium for file in worn)
        return not any(medium.bad(0, medium.size) for medium in media)

    jitter = _most(range(180, 400, 10), lambda each: survives(jitter=each))
    wobble = _most(range(8, 30), lambda each: survives(wobble=each / 100))
    print(f"Every sector comes back with {jitter:.0f} ns of jitter, or {wobble:.0f}% of wobble.")


def captures() -> None:
    full = _full_disk("720k", turns=2)
    _open("a full 720K capture", full, "720k.img")
    _open("the same, as a drive gives it", tracks.worn(full, 1, **_USUAL), "720k.img")
    worn = tracks.worn(full, 1, **_USUAL | {"jitter": 200})
    _open("the same, with 200 ns of jitter", worn, "720k.img", has_target=False)
    large = tracks.worn(_full_disk("1440k", turns=5), 1, **_USUAL)
    _open("five worn turns of a 1.44M disk", large, "1440k.img", has_target=False)
    if _REAL.exists():
        real = tracks.turns_in(gzip.decompress(_REAL.read_bytes()))
        Path("capture.scp").write_bytes(tracks.scp(real))
        mdrdisk.convert("capture.scp", "real.img")
        _open("Greaseweazle's capture", real, "real.img")
        _wear(real)
