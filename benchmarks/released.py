"""An earlier version to compare with, installed from the checkout's history.

MDRDISK_BENCH_BASE names its commit, or its `mdrdisk` command. Usually it is the last release.
"""

import os
import statistics
import subprocess
import sys
from functools import cache
from pathlib import Path

from benchmarks.measuring import MDRDISK, Job, process, report, times

_BASE = os.environ.get("MDRDISK_BENCH_BASE") or "a3519b6"
_CHECKOUT = Path(__file__).resolve().parents[1]


@cache
def _command() -> str:
    if os.path.isfile(_BASE):
        return _BASE
    home, source = Path("base").resolve(), Path("base.zip").resolve()
    for step in (
        ("git", "-C", _CHECKOUT, "archive", "--prefix=mdrdisk/", "-o", source, _BASE),
        (sys.executable, "-m", "venv", home),
        (home / "bin/pip", "install", "-q", "--disable-pip-version-check", f"{source}[sound]"),
    ):
        if (done := subprocess.run(step, capture_output=True, text=True)).returncode:
            raise SystemExit(f"{_BASE} could not be installed: {done.stderr}")
    return str(home / "bin/mdrdisk")


def no_slower(what: str, rounds: int, *arguments: str | Path, between: Job = lambda: None) -> None:
    """The machine's speed drifts by more than this limit, so each round has a ratio of its own."""
    both = [process(each, *arguments) for each in (MDRDISK, _command())]
    pairs = (times(1, *both, between=between) for _ in range(rounds))
    report(f"{what} / before", statistics.median(ours / theirs for ours, theirs in pairs), 1.05)
