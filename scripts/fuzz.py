"""Fuzz one parser with atheris: python -m scripts.fuzz TARGET [SECONDS]

An input that raises anything but MdrError, takes over 25 s or needs over 1 GB is saved in the
current folder, and the run fails.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

import atheris

# These parse no files, or can be imported only on Windows.
NOT_FUZZED = {"__main__", "cli", "desktop", "filesystem", "opener", "win32", "windows"}

with atheris.instrument_imports(include=["mdrdisk"]):
    import importlib
    import pkgutil

    import mdrdisk

    for module in pkgutil.walk_packages(mdrdisk.__path__, "mdrdisk."):
        if NOT_FUZZED.isdisjoint(module.name.split(".")):
            importlib.import_module(module.name)
    from tests.support import targets


def main() -> None:
    if len(sys.argv) < 2 or sys.argv[1] not in targets.TARGETS:
        raise SystemExit(f"{__doc__}\nTargets: {' '.join(targets.TARGETS)}")
    name, seconds = sys.argv[1], sys.argv[2] if len(sys.argv) > 2 else "300"
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(targets.seeds(name)):
            Path(corpus, str(number)).write_bytes(seed)
        limits = [f"-max_total_time={seconds}", "-timeout=25", "-rss_limit_mb=1024"]
        arguments = [sys.argv[0], corpus, f"-artifact_prefix={name}-", *limits]
        atheris.Setup(arguments, partial(targets.survives, name))
        atheris.Fuzz()


if __name__ == "__main__":
    main()
