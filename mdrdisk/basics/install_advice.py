"""Advice on installing a library that only some commands need."""

import sys
from pathlib import Path

from mdrdisk.basics.messages import Message


def how_to_install(*packages: str) -> Message:
    """For the Python that is running, which under pipx is not the one that `python` starts."""
    names = " ".join(packages)
    if Path(sys.prefix, "pipx_metadata.json").exists():
        return Message("advice.install-with-pipx", packages=names)
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    return Message("advice.install", python=python, packages=names)
