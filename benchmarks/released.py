"""The release that this one is compared with. It is installed from the checkout's history."""

import os
import subprocess
import sys
from functools import cache
from pathlib import Path

from benchmarks.measuring import MDRDISK, Job, process, ratio, times

COMMIT = "9bb2d64"
_CHECKOUT = Path(__file__).resolve().parents[1]


@cache
def command() -> str:
    if named := os.environ.get("MDRDISK_BENCH_RELEASED"):
        return named
    home, source = Path("released").resolve(), Path("released.zip").resolve()
    for step in (
        ("git", "-C", _CHECKOUT, "archive", "--prefix=mdrdisk/", "-o", source, COMMIT),
        (sys.executable, "-m", "venv", home),
        (home / "bin/pip", "install", "-q", "--disable-pip-version-check", f"{source}[sound]"),
    ):
        if (done := subprocess.run(step, capture_output=True, text=True)).returncode:
            raise SystemExit(f"{COMMIT} could not be installed: {done.stderr}")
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
    both = (process(each, *arguments) for each in (command(), MDRDISK))
    theirs, *seconds = times(rounds, *both, *peers, between=between)
    ratio(f"{what}, speed against {COMMIT}", theirs, seconds[0], must, aim=aim, at_least=True)
    return seconds
