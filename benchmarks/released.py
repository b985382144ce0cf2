"""The releases that this one is compared with. They are installed from the checkout's history."""

import os
import statistics
import subprocess
import sys
from functools import cache
from pathlib import Path

from benchmarks.measuring import MDRDISK, Job, process, ratio, report, times

SECOND, THIRD = "9bb2d64", "a3519b6"
_VARIABLES = {SECOND: "MDRDISK_BENCH_RELEASED", THIRD: "MDRDISK_BENCH_THIRD"}
_CHECKOUT = Path(__file__).resolve().parents[1]


@cache
def command(commit: str) -> str:
    if named := os.environ.get(_VARIABLES[commit]):
        return named
    home, source = Path(commit).resolve(), Path(f"{commit}.zip").resolve()
    for step in (
        ("git", "-C", _CHECKOUT, "archive", "--prefix=mdrdisk/", "-o", source, commit),
        (sys.executable, "-m", "venv", home),
        (home / "bin/pip", "install", "-q", "--disable-pip-version-check", f"{source}[sound]"),
    ):
        if (done := subprocess.run(step, capture_output=True, text=True)).returncode:
            raise SystemExit(f"{commit} could not be installed: {done.stderr}")
    return str(home / "bin/mdrdisk")


def compared(
    what: str,
    rounds: int,
    *arguments: str | Path,
    peers: tuple[Job, ...] = (),
    between: Job = lambda: None,
    must: float = 1,
    aim: float | None = None,
) -> list[float]:
    """Reports how many times as fast it now is. Returns our seconds, and then the peers'."""
    both = (process(each, *arguments) for each in (command(SECOND), MDRDISK))
    theirs, *seconds = times(rounds, *both, *peers, between=between)
    ratio(f"{what}, speed against {SECOND}", theirs, seconds[0], must, aim=aim, at_least=True)
    return seconds


def no_slower(what: str, rounds: int, *arguments: str | Path, between: Job = lambda: None) -> None:
    """The machine's speed drifts by more than this limit, so each round has a ratio of its own."""
    both = [process(each, *arguments) for each in (MDRDISK, command(THIRD))]
    pairs = (times(1, *both, between=between) for _ in range(rounds))
    report(f"{what} / {THIRD}", statistics.median(ours / theirs for ours, theirs in pairs), 1.05)
