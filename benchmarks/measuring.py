"""Timing whole processes and functions against each other, turn by turn."""

import os
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path

import psutil

Job = Callable[[], object]
MDRDISK = shutil.which("mdrdisk", path=os.path.dirname(sys.executable)) or "mdrdisk"


def process(*command: str | Path) -> Job:
    return lambda: subprocess.run(command, check=True, capture_output=True)


def times(rounds: int, *jobs: Job, between: Job = lambda: None) -> list[float]:
    """The median seconds of each job. Taking turns gives them all the same machine."""
    samples: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds):
        for job, sample in zip(jobs, samples, strict=True):
            between()
            start = time.perf_counter()
            job()
            sample.append(time.perf_counter() - start)
    return [statistics.median(sample) for sample in samples]


def peak_megabytes(
    *command: str | Path, may_refuse: bool = False, of: Callable[[Iterable[int]], int] = sum
) -> float:
    """The resident memory of a process and all its children, sampled every 5 ms."""
    child = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    peak = 0
    while child.poll() is None:
        try:
            peak = max(peak, of(p.memory_info().rss for p in (child, *child.children(True))))
        except psutil.Error:
            continue
        time.sleep(0.005)
    if child.returncode == 1 and may_refuse:
        print("The next result was refused, as too large to open again.")
    elif child.returncode:
        raise SystemExit(f"{command} failed")
    return peak / 1e6


def report(
    what: str,
    value: float,
    must: float,
    *,
    aim: float | None = None,
    at_least: bool = False,
    of: str = "",
) -> None:
    def verdict(target: float) -> str:
        met = value >= target if at_least else value <= target
        return f"{'>=' if at_least else '<='} {target:<5g} {'met ' if met else 'MISS'}"

    aimed = f"aim {verdict(aim)}  " if aim else ""
    print(f"{what:52} {value:7.2f}  {verdict(must)}  {aimed}{of}", flush=True)


def ratio(
    what: str,
    ours: float,
    theirs: float,
    must: float,
    *,
    aim: float | None = None,
    at_least: bool = False,
) -> None:
    seconds = f"{ours:.3f} s / {theirs:.3f} s"
    report(what, ours / theirs, must, aim=aim, at_least=at_least, of=seconds)
