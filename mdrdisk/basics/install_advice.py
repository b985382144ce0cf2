"""Advice on installing a library that only some commands need."""

import sys
from pathlib import Path


def how_to_install(*packages: str) -> str:
    """For the Python that is running, which under pipx is not the one that `python` starts."""
    names = " ".join(packages)
    inject = f"'pipx inject mdrdisk {names}'"
    if Path(sys.prefix, "pipx_metadata.json").exists():
        return f"Install it with {inject}."
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    return f"Install it with '{python} -m pip install {names}', or after pipx with {inject}."
